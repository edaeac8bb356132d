import type { Device } from '../../bus/device';
import type { Session } from '../../session/session';
import { Errno } from '../../sim/errno';
import { didYouMean } from '../../sim/suggest';
import { deviceArgument, durationArgumentNs, numberArgument, usageError } from '../arguments';
import type { Command } from '../command';

const SHOWN_DIGITS = 10;

function signalNames({ definition }: Device, withOutputs: boolean): string[] {
  return [...(definition?.inputs ?? []), ...((withOutputs && definition?.outputs) || [])].map(({ name }) => name);
}

/** Splits `psu0.page1.vout`. Either half may hold dots, so the longest start that names a device wins. */
export function signalArgument(session: Session, text: string, withOutputs: boolean): { device: Device; name: string } {
  let dot = text.lastIndexOf('.');
  if (dot < 0) throw new Errno('EINVAL', `"${text}" names no input; write DEVICE.INPUT, as in inlet.temp1`);
  while (dot > text.indexOf('.') && !session.hardware.findDevice(text.slice(0, dot)))
    dot = text.lastIndexOf('.', dot - 1);
  const device = deviceArgument(session, text.slice(0, dot));
  const name = text.slice(dot + 1);
  if (!device.chip) throw new Errno('ENODEV', `${device.name} is not modelled, so it has no inputs`);
  if (device.description.image) throw new Errno('EINVAL', `${device.name} is a register image, so it has no inputs`);
  const names = signalNames(device, withOutputs);
  if (names.includes(name)) return { device, name };
  const hint = didYouMean(name, names) || (names.length > 0 ? `; it has ${names.join(', ')}` : '');
  throw new Errno('EINVAL', `${device.name} has no input "${name}"${hint}`);
}

function completeSignals(withOutputs: boolean): Command['complete'] {
  return ({ hardware }, args) =>
    args.length > 0
      ? []
      : hardware.devices.flatMap((device) => signalNames(device, withOutputs).map((name) => `${device.name}.${name}`));
}

const set: Command = {
  name: 'set',
  usage: 'DEVICE.INPUT VALUE',
  summary: 'Sets a physical input, and holds it until release',
  complete: completeSignals(false),
  *run({ session }, args) {
    if (args.length !== 2) throw usageError(set);
    const { device, name } = signalArgument(session, args[0], false);
    device.override(name, numberArgument(args[1]));
  },
};

const get: Command = {
  name: 'get',
  usage: 'DEVICE.INPUT',
  summary: 'Prints a physical input, or an output pin',
  complete: completeSignals(true),
  *run({ session, print }, args) {
    if (args.length !== 1) throw usageError(get);
    const { device, name } = signalArgument(session, args[0], true);
    const chip = device.current();
    const value = signalNames(device, false).includes(name) ? chip?.input(name) : chip?.output?.(name);
    print(`${Number(value?.toPrecision(SHOWN_DIGITS))}\n`);
  },
};

const release: Command = {
  name: 'release',
  usage: 'DEVICE.INPUT',
  summary: 'Gives an input back to the plant or the board file',
  complete: completeSignals(false),
  *run({ session }, args) {
    if (args.length !== 1) throw usageError(release);
    const { device, name } = signalArgument(session, args[0], false);
    device.override(name, undefined);
  },
};

const sleep: Command = {
  name: 'sleep',
  usage: 'TIME',
  summary: 'Advances virtual time: 1.5, 20ms, 10m, 1h',
  *run(_context, args) {
    if (args.length !== 1) throw usageError(sleep);
    yield durationArgumentNs(args[0]);
  },
};

export const simulationCommands: readonly Command[] = [set, get, release, sleep];
