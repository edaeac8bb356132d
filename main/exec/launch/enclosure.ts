import { spawn, type ChildProcess } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import type { Duplex, Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { InputError } from '../../../core/base/input-error';
import { appPath } from '../../app-root';
import { statusOfSignal } from '../../signal-status';
import { knownObstacle, refusalText } from './obstacles';
import { endOccupants } from './occupants';

/** What enter.sh says last, if all went well. */
const ENTERED = 'entered\n';

/** This machine cannot run programs on a board. The message has the remedy. */
class Obstacle extends InputError {
  constructor(reason: string) {
    super('railbench', reason);
  }
}

export function refuseKnownObstacle(): void {
  const obstacle = knownObstacle();
  if (obstacle) throw new Obstacle(obstacle);
}

/** A command in namespaces of its own, whose /sys and /dev come from whoever serves `stream`. It has our terminal. */
export class Enclosure {
  /** FUSE's requests, and the replies. */
  readonly stream: Duplex;
  /** The command's status, as a shell gives it. It throws an Obstacle if the command never started. */
  readonly ended: Promise<number>;
  private readonly mountName = `railbench-${randomUUID()}`;
  private readonly child: ChildProcess;

  constructor(command: readonly string[]) {
    const [script, relay] = [appPath('resources', 'exec', 'enter.sh'), appPath('out', 'main', 'exec-relay.cjs')];
    const args = ['--map-root-user', '--mount', 'sh', script, 'mount', this.mountName, process.execPath, relay];
    // Until the command starts, standard error is ours to read, and the user's waits as descriptor 4.
    this.child = spawn('unshare', [...args, ...command], { stdio: ['inherit', 'inherit', 'pipe', 'pipe', 2] });
    this.stream = this.child.stdio[3] as Duplex;
    this.ended = this.outcome();
  }

  signal(signal: NodeJS.Signals): void {
    this.child.kill(signal);
  }

  /** Ends whatever the command has left running, while the board still answers it, and then the mounts. */
  async close(): Promise<void> {
    await endOccupants(this.mountName, 'SIGTERM');
    this.stream.destroy();
  }

  private async outcome(): Promise<number> {
    const { child } = this;
    const [said, [status, signal]] = await Promise.all([
      text(child.stderr as Readable),
      once(child, 'exit') as Promise<[number | null, NodeJS.Signals | null]>,
    ]).catch((error: Error) => {
      throw new Obstacle(refusalText(error.message));
    });
    if (signal) return statusOfSignal(signal);
    if (!said.endsWith(ENTERED)) throw new Obstacle(refusalText(said));
    return status as number;
  }
}
