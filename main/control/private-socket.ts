import { createHash, randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { lstatSync } from 'node:fs';
import { connect, type Server } from 'node:net';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { InputError } from '../../core/base/input-error';
import { makeScratchFolder, removeOwn } from '../files/own-files';
import { systemReason } from '../files/system-error';

/** On macOS; Linux takes four more. The system would cut a longer one short in silence. */
const LONGEST_PATH_BYTES = 103;
const OWNER_ONLY_UMASK = 0o177;
const TAKEN = 'another program serves this socket; name another';
const HAS_NAMED_PIPES = process.platform === 'win32';

/** Node has no Unix sockets on Windows. There the path only names a pipe, which other users cannot write to. */
export function socketAddress(path: string): string {
  return HAS_NAMED_PIPES
    ? `\\\\.\\pipe\\railbench-${createHash('sha256').update(resolve(path).toLowerCase()).digest('hex')}`
    : path;
}

async function isServed(path: string): Promise<boolean> {
  const probe = connect(path);
  try {
    await once(probe, 'connect');
    return true;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== 'ECONNREFUSED';
  } finally {
    probe.destroy();
  }
}

/** Takes away the socket of a program that was killed, and nothing else. */
async function clearPlace(path: string): Promise<void> {
  const found = lstatSync(path, { throwIfNoEntry: false });
  if (!found) return;
  if (!found.isSocket()) throw new InputError(path, 'this is there already, and is no socket; name another');
  if (await isServed(path)) throw new InputError(path, TAKEN);
  removeOwn(path);
}

async function listenOnPipe(
  server: Server,
  wanted: string = join(tmpdir(), `railbench-${randomUUID()}`),
): Promise<string> {
  await once(server.listen(socketAddress(wanted)), 'listening').catch((error: unknown) => {
    const isTaken = (error as NodeJS.ErrnoException).code === 'EADDRINUSE';
    throw isTaken ? new InputError(wanted, TAKEN) : error;
  });
  // Without backslashes it needs no quotes, which cmd.exe would not understand.
  return resolve(wanted).replaceAll('\\', '/');
}

/** Listens on a Unix socket that only this user can open, and gives its path. Closing the server removes it. */
export async function listenPrivately(server: Server, wanted?: string): Promise<string> {
  if (HAS_NAMED_PIPES) return listenOnPipe(server, wanted);
  const path = wanted === undefined ? join(makeScratchFolder(), 'socket') : resolve(wanted);
  const tidy = (): void => {
    process.off('exit', tidy);
    removeOwn(wanted === undefined ? dirname(path) : path);
  };
  try {
    if (Buffer.byteLength(path) > LONGEST_PATH_BYTES) {
      throw new InputError(path, `a socket's path has at most ${LONGEST_PATH_BYTES} bytes`);
    }
    await clearPlace(path);
    // The socket is made within the call, so it is never open to others.
    const umask = process.umask(OWNER_ONLY_UMASK);
    server.listen(path);
    process.umask(umask);
    await once(server, 'listening');
  } catch (error) {
    if (wanted === undefined) tidy();
    const reason = systemReason(error);
    throw reason === undefined ? error : new InputError(path, `no socket can be made here: ${reason}`);
  }
  server.once('close', tidy);
  process.once('exit', tidy);
  return path;
}
