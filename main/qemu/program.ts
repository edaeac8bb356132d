import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { InputError } from '../../core/base/input-error';
import { userCacheFolder } from '../files/cache-folder';
import { systemReason } from '../files/system-error';

export const DEVICE_NAME = 'railbench-i2c';
export const GPIO_DEVICE_NAME = 'railbench-gpio';
export const PROGRAM_NAME = 'qemu-system-arm';

const HELP_TIMEOUT_MS = 20_000;
const SETUP_HINT = 'run "railbench qemu-setup" to build one';

/** Our devices reach the board through Unix sockets, which Node lacks on Windows. */
export function refuseWindows(): void {
  if (process.platform !== 'win32') return;
  throw new InputError('QEMU', 'it cannot reach a board on Windows; install railbench inside WSL 2, and run it there');
}

/** Where `qemu-setup` builds. It keeps a link there to the QEMU that it made last. */
export function cacheFolder(): string {
  return userCacheFolder('qemu');
}

export function defaultProgram(): string {
  const built = join(cacheFolder(), PROGRAM_NAME);
  return existsSync(built) ? built : PROGRAM_NAME;
}

async function askForHelp(program: string, option: string): Promise<string> {
  try {
    return (await promisify(execFile)(program, [option, 'help'], { timeout: HELP_TIMEOUT_MS })).stdout;
  } catch (error) {
    const reason = systemReason(error);
    const cause =
      reason === undefined ? `it does not answer "${option} help" as QEMU does` : `cannot be run: ${reason}`;
    throw new InputError(program, `${cause}; name a QEMU with the ${DEVICE_NAME} device, or ${SETUP_HINT}`);
  }
}

/** Gives the names of our devices that it has. Without the one for I2C, throws an InputError that says what to run. */
export async function requireDevice(program: string): Promise<Set<string>> {
  refuseWindows();
  const help = await askForHelp(program, '-device');
  const devices = new Set([DEVICE_NAME, GPIO_DEVICE_NAME].filter((name) => help.includes(`"${name}"`)));
  if (devices.has(DEVICE_NAME)) return devices;
  throw new InputError(program, `this QEMU lacks the ${DEVICE_NAME} device; ${SETUP_HINT} that has it`);
}

export async function machinesOf(program: string): Promise<Set<string>> {
  return new Set((await askForHelp(program, '-machine')).match(/^\S+/gm));
}
