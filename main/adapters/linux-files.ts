import { readdir, readFile, readlink } from 'node:fs/promises';
import type { IoctlData, LinuxFiles } from '../../core/features/adapters/host';
import { LinkError } from '../../core/features/adapters/link';
import { openBusDevice } from '../files/bus-device';
import { loadKoffi, silenceOf, within } from './native';

/** The kernel may itself wait a second for a stuck bus. */
const IOCTL_TIMEOUT_MS = 5000;
const POINTER_BYTES = ['arm', 'ia32'].includes(process.arch) ? 4 : 8;
const NOT_LINUX = 'only Linux has i2c-dev; from here, reach a Linux machine with the kind "ssh"';
const OPEN_FAILURES: Record<string, string | undefined> = {
  ENOENT: 'is not there; load the i2c-dev module',
  EACCES: 'is not yours to use; join the group that owns it (usually i2c) and log in again',
};

type Ioctl = (descriptor: number, request: number, argument: number | IoctlData) => Promise<number>;

async function loadIoctl(): Promise<Ioctl> {
  const koffi = await loadKoffi('Linux I2C buses');
  const ioctl = koffi.load(null).func('int ioctl(int, unsigned long, uintptr_t)');
  const call = (descriptor: number, request: number, argument: number | bigint): Promise<number> =>
    new Promise((resolve, reject) =>
      ioctl.async(descriptor, request, argument, (error: Error | null, result: number) =>
        error ? reject(error) : resolve(result < 0 ? koffi.errno() : 0),
      ),
    );
  return async (descriptor, request, argument) => {
    if (typeof argument === 'number') return call(descriptor, request, argument);
    // Memory of its own, which stays where it is for as long as the kernel may write to it.
    const memory = Buffer.allocUnsafeSlow(argument.bytes.length);
    const base = koffi.address(memory);
    memory.set(argument.bytes);
    for (const at of argument.pointers) {
      const address = base + BigInt(memory.readUInt32LE(at));
      if (POINTER_BYTES === 8) memory.writeBigUInt64LE(address, at);
      else memory.writeUInt32LE(Number(address), at);
    }
    const error = await call(descriptor, request, base);
    argument.bytes.set(memory);
    return error;
  };
}

let loading: Promise<Ioctl> | undefined;

export const linuxFiles: LinuxFiles = {
  obstacle: process.platform === 'linux' ? undefined : NOT_LINUX,
  pointerBytes: POINTER_BYTES,
  names: (folder) => readdir(folder).catch(() => []),
  text: (path) => readFile(path, 'utf8').catch(() => ''),
  target: (link) => readlink(link).catch(() => ''),

  async open(path) {
    const ioctl = await (loading ??= loadIoctl());
    const file = await openBusDevice(path).catch(({ code, message }: NodeJS.ErrnoException) => {
      throw new LinkError(`${path} ${OPEN_FAILURES[code ?? ''] ?? `does not open (${message})`}`);
    });
    return {
      ioctl: (request, argument) =>
        within(IOCTL_TIMEOUT_MS, silenceOf(IOCTL_TIMEOUT_MS), ioctl(file.fd, request, argument)),
      close: () => file.close(),
    };
  },
};
