import { execFileSync, spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { userInfo } from 'node:os';
import path from 'node:path';
import { folderWith } from '../cli';

const [SSHD, SSH] = ['/usr/sbin/sshd', '/usr/bin/ssh'];

/** The far end has to be Linux. */
export const hasSshd = process.platform === 'linux' && existsSync(SSHD) && existsSync(SSH);

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await new Promise((resolve) => server.close(resolve));
  return port;
}

/** OpenSSH's server on loopback, as the host `bmc`. Both ends have keys and settings of their own, and read no user's. */
export class Sshd {
  readonly folder = folderWith();
  /** With this, `ssh` knows the host. */
  readonly path = `${this.folder}${path.delimiter}${process.env.PATH}`;
  private server: ChildProcess | undefined;
  private log = '';

  get loginCount() {
    return this.log.match(/^Accepted publickey/gm)?.length ?? 0;
  }

  /** Each login runs `command`, in place of what was asked for. */
  async start(command: string) {
    const file = (name: string) => path.join(this.folder, name);
    const write = (name: string, lines: string[]) =>
      writeFileSync(file(name), `${lines.join('\n')}\n`, { mode: 0o700 });
    const port = await freePort();
    for (const key of ['host', 'user']) execFileSync('ssh-keygen', ['-q', '-t', 'ed25519', '-N', '', '-f', file(key)]);
    write('known', [`bmc ${readFileSync(file('host.pub'), 'utf8')}`]);
    write('server', [
      ...[`ListenAddress 127.0.0.1:${port}`, `HostKey ${file('host')}`, `AuthorizedKeysFile ${file('user.pub')}`],
      ...['StrictModes no', 'PermitUserRC no', 'PasswordAuthentication no', 'PidFile none'],
      ...[`SetEnv HOME=${this.folder}`, `ForceCommand ${command}`],
    ]);
    write('client', [
      ...['HostName 127.0.0.1', `Port ${port}`, `User ${userInfo().username}`, 'HostKeyAlias bmc', 'BatchMode yes'],
      ...[`IdentityFile ${file('user')}`, 'IdentityAgent none', `UserKnownHostsFile ${file('known')}`],
      'KexAlgorithms curve25519-sha256',
    ]);
    write('ssh', ['#!/bin/sh', `exec ${SSH} -F ${file('client')} "$@"`]);
    // Run by root, it wants the folder that its service would have made.
    if (process.getuid?.() === 0) mkdirSync('/run/sshd', { recursive: true });
    const server = (this.server = spawn(SSHD, ['-D', '-e', '-f', file('server')]));
    await new Promise<void>((resolve, reject) => {
      server.stderr.on('data', (text) => (this.log += text).includes('Server listening') && resolve());
      server.on('exit', () => reject(new Error(this.log)));
    });
    return this;
  }

  stop() {
    this.server?.kill();
  }
}
