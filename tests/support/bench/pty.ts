import { spawn, spawnSync, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { SerialPort } from 'serialport';
import { Random } from '../../../core/base/random';
import { folderWith } from '../cli';
import type { FarEnd } from './far-ends';

/** Only on Linux is a pty known to pass for a serial port. */
export const hasSocat = process.platform === 'linux' && spawnSync('socat', ['-V']).status === 0;

/** Two serial ports joined back to back. */
export class PtyPair {
  readonly near: string;
  readonly far: string;
  private socat: ChildProcess | undefined;

  constructor() {
    const folder = folderWith();
    [this.near, this.far] = [path.join(folder, 'near'), path.join(folder, 'far')];
  }

  async plug() {
    const ends = [this.near, this.far];
    this.socat = spawn(
      'socat',
      ends.map((end) => `pty,raw,echo=0,link=${end}`),
      { stdio: 'ignore' },
    );
    while (!ends.every((end) => existsSync(end))) await sleep(5);
    return this;
  }

  async unplug() {
    const { socat } = this;
    this.socat = undefined;
    if (socat?.kill()) await once(socat, 'exit');
  }
}

/** An emulated adapter on a pty. Its replies come in pieces, and some of them late. */
export class PtyAdapter {
  readonly pair = new PtyPair();
  /** Every byte from the host. */
  readonly heard: number[] = [];
  /** Gives what is sent in place of a reply. */
  tamper: (reply: number[], request: number[]) => number[] | Promise<number[]> = (reply) => reply;
  port: SerialPort | undefined;
  private readonly random = new Random(1);

  constructor(private readonly makeEnd: () => FarEnd) {}

  get path() {
    return this.pair.near;
  }

  async plug() {
    await this.pair.plug();
    const port = (this.port = new SerialPort({ path: this.pair.far, baudRate: 1_000_000 }));
    await once(port, 'open');
    const end = this.makeEnd();
    let turn = Promise.resolve();
    port.on('error', () => undefined);
    port.on('data', (data: Buffer) => {
      this.heard.push(...data);
      turn = turn.then(async () => this.reply(port, await this.tamper(await end.feed(data), [...data])));
    });
    return this;
  }

  async unplug() {
    await this.pair.unplug();
    const { port } = this;
    if (port?.isOpen) await new Promise((resolve) => port.close(resolve));
  }

  private async reply(port: SerialPort, bytes: number[]) {
    while (bytes.length > 0 && port.isOpen) {
      if (this.random.below(40) === 0) await sleep(1 + this.random.below(8));
      const piece = Buffer.from(bytes.splice(0, 1 + this.random.below(bytes.length)));
      await new Promise((resolve) => port.write(piece, resolve));
    }
  }
}
