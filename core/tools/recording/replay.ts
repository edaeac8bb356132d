import type { Transfer } from '../../hardware/transfer';
import type { CommandResult } from '../../session/console/command';
import { shellFeature } from '../../session/console/shell';
import { CURRENT_EDITION, Edition } from '../../base/edition';
import type { Checkpoint, Pacer, Session } from '../../session/session';
import type { SessionEquipment } from '../../session/feature';
import { Errno, isErrnoCode } from '../../base/errno';
import { InputError } from '../../base/input-error';
import { commandOrigin } from '../../base/origin';
import type { HardwareCall } from '../../base/task';
import { Comparer, type Difference } from './comparer';
import { endOf, type Entry, type EntryOf, type Header } from './entries';
import type { Recording } from './recording';
import { restoreSession } from './restore';
import { keepRecordedWording } from './wording';

export interface ReplayOptions {
  /** Where a checkpoint's block begins. Left out, the replay starts where the recording did. */
  fromOffset?: number;
  untilNs?: number;
  stopsAtDifference?: boolean;
  pacer?: Pacer;
  /** Given the session before anything has run on it. */
  onStart?(session: Session): void;
  onResult?(result: CommandResult): void;
}

export interface ReplayOutcome {
  /** As the replay left it. Its calls to the outside are real again, but it has no services to make them with. */
  session: Session;
  transferCount: number;
  commandCount: number;
  difference: Difference | undefined;
  /** It stopped at a damaged part, as commands may be missing there. */
  metDamage: boolean;
}

/** Unwinds a run from within its pacer. */
class Stopped extends Error {}

function outcomeText({ output, error }: Pick<CommandResult, 'output' | 'error'>): string {
  return `${JSON.stringify(output)}${error ? `, failing with ${error.code}` : ''}`;
}

export function firstCheckpoint(recording: Recording, fromOffset: number): { offset: number; state: Checkpoint } {
  for (const entry of recording.entries(fromOffset, false)) {
    if (entry.type === 'checkpoint') return { offset: entry.offset ?? fromOffset, state: entry.state };
  }
  throw new InputError(recording.source.name, 'the recording has no checkpoint left, so it cannot be replayed');
}

/** Gives what the call gave, or throws what it threw. */
export function answerIn({ answer, error }: EntryOf<'outside'>): unknown {
  if (!error) return answer;
  throw isErrnoCode(error.code) ? new Errno(error.code, error.message) : new Error(error.message);
}

class Replay {
  private readonly session: Session;
  private readonly comparer: Comparer;
  private readonly answers: Iterator<Entry, unknown>;
  private readonly offset: number;
  private difference: Difference | undefined;
  private commandCount = 0;
  private hasRunOut = false;

  constructor(
    equipment: SessionEquipment,
    private readonly recording: Recording,
    private readonly options: ReplayOptions,
  ) {
    const { header, source } = recording;
    if (!header)
      throw new InputError(source.name, 'the start is damaged and the board with it, so it cannot be replayed');
    const boots = header.fromBoot && options.fromOffset === undefined;
    const start = boots ? undefined : firstCheckpoint(recording, options.fromOffset ?? 0);
    this.offset = start?.offset ?? 0;
    this.session = restoreSession(equipment, source.name, header, start?.state, header.edition ?? Edition.First);
    this.comparer = new Comparer(recording.transferLines(this.offset));
    this.answers = recording.entries(this.offset, false);
    for (const transfer of this.session.hardware.trace.since(0)) this.onTransfer(transfer);
  }

  async run(): Promise<ReplayOutcome> {
    const { session } = this;
    const answer = async (call: HardwareCall): Promise<unknown> => this.answer(call);
    session.callInterceptors.add(answer);
    session.hardware.trace.listeners.add(this.onTransfer);
    session.pacer = {
      isSliceOver: () => this.mustStop || (this.options.pacer?.isSliceOver() ?? false),
      nextSlice: async () => this.pause(),
    };
    const stopRewording = keepRecordedWording(
      session.world.log,
      this.recording.entries(this.offset, false),
      session.hasBooted,
    );
    let metDamage = false;
    this.options.onStart?.(session);
    try {
      metDamage = await this.runEntries();
    } catch (error) {
      if (!(error instanceof Stopped)) throw error;
    }
    stopRewording();
    session.hardware.trace.listeners.delete(this.onTransfer);
    session.callInterceptors.delete(answer);
    session.pacer = undefined;
    session.world.edition = CURRENT_EDITION;
    const { commandCount, difference } = this;
    return { session, transferCount: this.comparer.count, commandCount, difference, metDamage };
  }

  private get mustStop(): boolean {
    return this.options.stopsAtDifference === true && this.difference !== undefined;
  }

  private async pause(): Promise<void> {
    if (this.mustStop) throw new Stopped();
    await this.options.pacer?.nextSlice();
  }

  /** True if it met damage. */
  private async runEntries(): Promise<boolean> {
    const { session } = this;
    const { untilNs = Infinity } = this.options;
    let command: EntryOf<'command'> | undefined;
    let last: Entry | undefined;
    for (last of this.recording.entries(this.offset, false)) {
      if (last.type === 'gap' || endOf(last) > untilNs) break;
      if (last.type === 'command') command = last;
      if (last.type === 'edit') await this.edit(last);
      if (last.type !== 'result' || !command) continue;
      await this.runCommand(command, last);
      command = undefined;
      if (session.pacer?.isSliceOver()) await this.pause();
    }
    const isWhole = last?.type === 'end' && last.timeNs <= untilNs;
    const endNs = Math.min(untilNs, isWhole ? endOf(last as Entry) : this.lastReadableNs(untilNs));
    // A command that was under way at the end stays so.
    const unfinished = command && session.parse(command.line);
    if (unfinished) session.use(shellFeature).remember(unfinished);
    if (command && unfinished && unfinished.traits.waitsNs === undefined) {
      await session.advanceTo(command.timeNs);
      session.world.scheduler.start(session.use(shellFeature).run(unfinished), commandOrigin(command.line));
    }
    await session.advanceTo(endNs);
    if (isWhole) this.difference ??= this.comparer.conclude(endNs, session.hardware.trace.total);
    return last?.type === 'gap' && endNs < untilNs;
  }

  private lastReadableNs(enoughNs: number): number {
    let lastNs = 0;
    for (const entry of this.recording.entries(this.offset)) {
      if (entry.type === 'gap' || lastNs >= enoughNs) break;
      // The next command may come at the end of a transfer, and that command may be what is missing.
      lastNs = Math.max(lastNs, entry.type === 'transfer' ? entry.transfer.timeNs : entry.timeNs);
    }
    return lastNs;
  }

  private async edit({ askedNs, board }: EntryOf<'edit'>): Promise<void> {
    const { session, recording } = this;
    // As the editor does, since a session takes only a board that can start.
    restoreSession(session.equipment, recording.source.name, { ...(recording.header as Header), board }, undefined);
    await session.advanceTo(askedNs);
    await session.edit(board);
  }

  private async runCommand({ timeNs, line }: EntryOf<'command'>, recorded: EntryOf<'result'>): Promise<void> {
    const parsed = this.session.parse(line);
    const { traits } = parsed;
    const isSleep = traits.waitsNs !== undefined;
    if (isSleep) this.session.use(shellFeature).remember(parsed);
    await this.session.advanceTo(isSleep ? recorded.timeNs : timeNs);
    const wasInterrupted = recorded.error?.code === 'EINTR' && recorded.timeNs > timeNs;
    const isInterrupted = (): boolean => wasInterrupted && this.session.nowNs >= recorded.timeNs;
    const result = isSleep
      ? { command: line, output: '', error: recorded.error, traits }
      : await this.session.execute(parsed, isInterrupted);
    this.commandCount++;
    this.options.onResult?.(result);
    const isAlike = result.output === recorded.output || parsed.traits.describesProgram;
    if (isAlike && result.error?.code === recorded.error?.code) return;
    this.difference ??= {
      timeNs,
      subject: `the output of \`${line}\``,
      recorded: outcomeText(recorded),
      replayed: outcomeText(result),
    };
  }

  private readonly onTransfer = (transfer: Transfer): void => {
    this.difference ??= this.comparer.compare(transfer);
  };

  private nextAnswer(): EntryOf<'outside'> | undefined {
    while (!this.hasRunOut) {
      const { done, value } = this.answers.next();
      if (done || value.type === 'gap') this.hasRunOut = true;
      else if (value.type === 'outside') return value;
    }
    return undefined;
  }

  private answer({ label }: HardwareCall): unknown {
    const stored = this.nextAnswer();
    if (stored?.label !== label) {
      const subject = 'a call to real hardware or a file';
      if (stored) this.difference ??= { timeNs: this.session.nowNs, subject, recorded: stored.label, replayed: label };
      throw new Errno('EIO', `the recording holds no answer to "${label}"`);
    }
    return answerIn(stored);
  }
}

/** Runs a recording again. Nothing outside is touched: every answer from there comes from the file. */
export async function replay(
  equipment: SessionEquipment,
  recording: Recording,
  options: ReplayOptions = {},
): Promise<ReplayOutcome> {
  return new Replay(equipment, recording, options).run();
}
