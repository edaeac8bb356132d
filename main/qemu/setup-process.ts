import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { appPath } from '../app-root';

/** `railbench qemu-setup` in a process group of its own, so that stopping it stops its compilers too. */
export class SetupProcess {
  /** Whether it has built a QEMU. */
  readonly ended: Promise<boolean>;
  private readonly pid: number | undefined;

  constructor(show: (text: string) => void) {
    const child = spawn(process.execPath, [appPath('out', 'main', 'cli.cjs'), 'qemu-setup'], {
      env: { ...process.env, ELECTRON_RUN_AS_NODE: '1' },
      stdio: ['ignore', 'ignore', 'pipe'],
      detached: process.platform !== 'win32',
    });
    child.stderr.setEncoding('utf8').on('data', show);
    this.pid = child.pid;
    this.ended = once(child, 'close').then(
      ([status]) => status === 0,
      (error: Error) => (show(`${error.message}\n`), false),
    );
  }

  async stop(): Promise<void> {
    try {
      if (this.pid !== undefined) process.kill(process.platform === 'win32' ? this.pid : -this.pid);
    } catch {
      // It has just ended.
    }
    await this.ended;
  }
}
