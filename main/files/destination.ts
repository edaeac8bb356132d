import { accessSync, constants, existsSync, type BigIntStats } from 'node:fs';
import { resolve, sep } from 'node:path';
import { InputError } from '../../core/base/input-error';
import { files as shippedParts } from '../../package.json';
import { appPath } from '../app-root';
import { isClaimed, isInput, isSameNode, statusOf } from './files-in-use';
import { isWithin, linkChain, realPathOf } from './real-path';

export interface OutputRules {
  /**
   * What becomes of a file that is there. It is replaced by default, unless it is an input. `update` is for a file
   * that was read in order to be written back, as the open board is.
   */
  existing?: 'replace' | 'update' | 'refuse';
  makesFolder?: boolean;
}

export type Destination =
  /** One that the process was started with. It is written where it stands, since the shell may be appending. */
  | { kind: 'descriptor'; descriptor: number }
  /** A pipe or a device, which cannot be replaced. */
  | { kind: 'stream' }
  | { kind: 'file'; realPath: string; old: BigIntStats | undefined };

const STANDARD_STREAMS = ['/dev/stdin', '/dev/stdout', '/dev/stderr'];
const OUTPUT_STREAMS = [
  { descriptor: 1, name: 'standard output' },
  { descriptor: 2, name: 'standard error' },
];
const NUMBERED_DESCRIPTOR = /^\/(?:dev|proc\/self)\/fd\/(\d+)$/;
/** Any other device may be an adapter's port, a bus or a disk. */
const HARMLESS_DEVICES = ['/dev/null', '/dev/zero', '/dev/full', '/dev/tty', 1, 2];
const WINDOWS_NULL_DEVICE = /^(\\\\\.\\)?nul$/i;
const WRITE_BITS = 0o222n;

export class FileExists extends InputError {
  constructor(path: string) {
    super(path, 'the file exists; choose another name');
  }
}

/** The file that a save dialog last asked "Replace?" about, as it then was. */
let agreed: BigIntStats | undefined;

/** Lets an output that would refuse an old file take this one's place, once. Only the user's own answer calls it. */
export function agreeToReplace(path: string): void {
  agreed = statusOf(path);
}

function isAgreed(old: BigIntStats): boolean {
  return isSameNode(old, agreed) && old.ctimeNs === agreed?.ctimeNs;
}

/** A checkout is also where its user works, so only the parts that get shipped are the app's there. */
export function belongsToApp(realPath: string): boolean {
  const isCheckout = existsSync(appPath('electron.vite.config.ts'));
  const parts = isCheckout ? [...shippedParts, 'package.json'] : ['.'];
  return parts.some((part) => isWithin(realPathOf(appPath(part)), realPath));
}

export function refuseAppFolder(path: string, realPath: string): void {
  if (belongsToApp(realPath))
    throw new InputError(path, "this is in railbench's own folder, which an update replaces; name a place of your own");
}

/** What holds for a folder as for a file. */
export function checkPlace(path: string, realPath: string): void {
  refuseAppFolder(path, realPath);
  if (isClaimed(realPath)) throw new InputError(path, 'another output is being written there; name another place');
}

function descriptorOf(path: string): number | undefined {
  if (path === '-') return 1;
  for (const step of linkChain(path).map((each) => resolve(each))) {
    const number = Number(NUMBERED_DESCRIPTOR.exec(step)?.[1] ?? STANDARD_STREAMS.indexOf(step));
    if (number >= 0) return number;
  }
  return undefined;
}

function refuseInput(name: string, file: BigIntStats | undefined): void {
  if (file?.isFile() && isInput(file))
    throw new InputError(name, 'this file is an input too, and would be lost; name another for the output');
}

function checkOldFile(path: string, old: BigIntStats, { existing }: OutputRules): void {
  if (existing !== 'update') refuseInput(path, old);
  const stream = OUTPUT_STREAMS.find(({ descriptor }) => isSameNode(old, statusOf(descriptor)));
  if (stream) throw new InputError(path, `${stream.name} goes to this file too; name another`);
  // A rename needs no leave from the file itself, and root needs none at all.
  if ((old.mode & WRITE_BITS) === 0n)
    throw new InputError(path, 'the file is read-only; make it writable, or name another');
  accessSync(path, constants.W_OK);
}

/** Where an output would go. Throws if it may not go there. `-` is standard output. */
export function destinationOf(path: string, rules: OutputRules = {}): Destination {
  if (path === '') throw new InputError('""', 'the name of an output is empty');
  if (process.platform === 'win32' && WINDOWS_NULL_DEVICE.test(path)) return { kind: 'stream' };
  const descriptor = descriptorOf(path);
  if (descriptor !== undefined) {
    refuseInput(path === '-' ? 'standard output' : path, statusOf(descriptor));
    return { kind: 'descriptor', descriptor };
  }
  const old = statusOf(path);
  if (old?.isDirectory() || path.endsWith('/') || path.endsWith(sep))
    throw new InputError(path, 'this is a folder; name a file in it');
  if (old && rules.existing === 'refuse' && !isAgreed(old)) throw new FileExists(path);
  if (old && !old.isFile()) {
    if (old.isFIFO() || HARMLESS_DEVICES.some((device) => isSameNode(old, statusOf(device)))) return { kind: 'stream' };
    throw new InputError(path, 'this is a device, and the output could reach real hardware; name a file');
  }
  const realPath = realPathOf(path);
  checkPlace(path, realPath);
  if (old) checkOldFile(path, old, rules);
  return { kind: 'file', realPath, old };
}
