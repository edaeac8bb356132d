import { setTimeout as delay } from 'node:timers/promises';
import { errno, isErrnoCode } from '../../../core/base/errno';
import { Turns } from '../../../core/base/turns';
import { programLine, type VerbName } from '../../../core/features/programs/feature';
import type { CommandResult } from '../../../core/session/console/command';
import type { ParsedLine } from '../../../core/session/console/command-table';
import type { Session } from '../../../core/session/session';
import type { LiveClock } from '../../live/live-clock';

/** A timer is no finer than this, so a program may be so far ahead of its wire before it has to wait. */
const TOLERATED_LEAD_MS = 4;
/** A longer gap between two calls may be a program's own wait for a chip. */
const LONGEST_TURNAROUND_MS = 0.25;
const MOST_REMARKS = 100;

export type ProgramClock = Pick<LiveClock, 'catchUp' | 'allowFor' | 'skipAhead'>;

/** Takes programs' calls to the session as console lines, in the order in which they came, and at the wire's pace. */
export class ProgramDoor {
  private readonly turns = new Turns();
  private current: ParsedLine | undefined;
  private startNs = 0;
  /** By the wall: when the wire will have finished the last call, and when that call returned. */
  private wireEndMs = 0;
  private returnedMs = 0;
  private readonly remarks = new Set<string>();
  private readonly closing = new AbortController();

  /** `tell` hears, once each, of what a program cannot learn from an errno, such as why the bench refused a write. */
  constructor(
    readonly session: Session,
    private readonly clock: ProgramClock,
    private readonly tell: (news: string) => void,
  ) {
    session.commandListeners.add(this.onCommand);
    session.resultListeners.add(this.onResult);
  }

  /** Gives the call's output, or throws its Errno. */
  async call(name: string, verb: VerbName, ...args: readonly (string | number)[]): Promise<string> {
    const { output, error, stderr } = await this.run(programLine(name, verb, args));
    if (stderr !== undefined) this.remark(`${name}: ${stderr.trimEnd()}`);
    if (error) throw errno(isErrnoCode(error.code) ? error.code : 'EIO');
    return output;
  }

  async run(line: string): Promise<CommandResult> {
    const result = await this.turns.take(() => this.execute(line));
    const leadMs = this.wireEndMs - performance.now();
    if (leadMs > TOLERATED_LEAD_MS) {
      const { signal } = this.closing;
      await delay(leadMs - TOLERATED_LEAD_MS / 2, undefined, { signal }).catch(() => undefined);
    }
    this.returnedMs = performance.now();
    return result;
  }

  /** Resolves once the calls that have come are done. */
  async close(): Promise<void> {
    this.closing.abort();
    await this.turns.done();
    this.session.commandListeners.delete(this.onCommand);
    this.session.resultListeners.delete(this.onResult);
  }

  private async execute(line: string): Promise<CommandResult> {
    const gapMs = performance.now() - this.returnedMs;
    await this.clock.catchUp();
    // The board stood still while the wall made up the lead, and a wait for a write cycle must not come out shorter.
    const stillMs = Math.min(gapMs, this.wireEndMs - this.returnedMs);
    if (gapMs > LONGEST_TURNAROUND_MS && stillMs > 0) await this.clock.skipAhead(Math.min(stillMs, TOLERATED_LEAD_MS));
    return this.session.execute((this.current = this.session.parse(line)));
  }

  private remark(news: string): void {
    if (this.remarks.has(news)) return;
    if (this.remarks.size >= MOST_REMARKS) this.remarks.clear();
    this.remarks.add(news);
    this.tell(news);
  }

  /** Others' commands, such as a `sleep`, may come between ours, and their time is not the program's. */
  private readonly onCommand = (line: ParsedLine): void => {
    this.startNs = line === this.current ? this.session.nowNs : NaN;
  };

  private readonly onResult = (): void => {
    if (Number.isNaN(this.startNs)) return;
    this.wireEndMs = performance.now() + this.clock.allowFor(this.session.nowNs - this.startNs);
  };
}
