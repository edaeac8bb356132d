import { InputError } from '../../core/base/input-error';
import { isSameData } from '../../core/base/plain-data';
import { readingWith } from '../../core/board/files';
import type { BoardDescription } from '../../core/hardware/description';
import type { Session } from '../../core/session/session';
import { readBoardText, type BoardText } from '../../core/tools/edit/board-file';
import { upsetsOf } from '../../core/tools/edit/upsets';
import type { Backend } from '../backend/backend';
import { Declined, describeFailure, inputFaultOf, Refusal } from '../backend/failure';
import type { InputFault } from '../backend/protocol';
import { statusOf } from '../files/files-in-use';
import type { BoardDocument, Revision } from './board-document';
import type { Change, RunningBoard } from './running-board';
import { workedOn } from './worked-on';

const PAUSE_MS = 700;
const LABEL = 'the typed text';

export interface SourceState extends BoardText {
  /** It rises with each change of the text. */
  version: number;
  isApplied: boolean;
  fault: InputFault | null;
  upsets: string[];
}

/** Text that can run, and a start of its board unless that is the one that runs. */
interface Candidate {
  revision: Revision;
  board: BoardDescription;
  trial?: Session;
}

/** Text that is typed into a document. It is a revision from its first key, and runs once it safely can. */
export class Typing {
  /** The revision that further keys go into, until a pause. */
  private burst: Revision | undefined;
  private timer: NodeJS.Timeout | undefined;
  private last: { text?: string; version: number; typist?: string } = { version: 0 };

  constructor(
    private readonly backend: Backend,
    private readonly opened: BoardDocument,
    private readonly running: RunningBoard,
    private readonly keepDraft: () => void,
  ) {}

  get state(): SourceState {
    const { current } = this.opened.history;
    const { fileName, text } = current.asYaml();
    const { fault = null, upsets = [] } = current.unapplied ?? {};
    if (text !== this.last.text) this.last = { text, version: this.last.version + 1 };
    return { fileName, text, version: this.last.version, isApplied: !current.unapplied, fault, upsets };
  }

  /** `seenVersion` is the last that this typist has shown. Gives the new one. */
  type(text: string, typist: string, seenVersion: number): number {
    const { fileName, version } = this.state;
    if (version > seenVersion && this.last.typist !== typist) {
      this.burst = undefined;
      this.backend.notify(
        'warning',
        'The text changed while you typed, and yours has replaced it. Undo brings it back.',
      );
    }
    this.put({ fileName, text });
    const { version: newVersion } = this.state;
    this.last.typist = typist;
    return newVersion;
  }

  put(typed: BoardText): void {
    const { history, board, running } = this.opened;
    if (this.burst === history.current) this.burst.asYaml = () => typed;
    else {
      const { leftOut = [] } = history.current.asYaml();
      if (leftOut.length > 0) this.backend.notify('warning', leftOut.join('\n'));
      history.push({ board, asYaml: () => typed, isTyped: true, unapplied: { running } }, LABEL);
      this.burst = history.current;
      this.keepDraft();
    }
    this.lookAgain();
  }

  lookAgain(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.settle(), PAUSE_MS).unref();
  }

  /** Marks the text's fault, or else applies it in its turn if that upsets nothing. It never asks. */
  settle(): void {
    const candidate = this.check();
    if (!candidate) return;
    const { revision } = candidate;
    const make = (): Change | undefined => {
      if (revision !== this.opened.history.current || !revision.unapplied) return undefined;
      const upsets = this.upsetsOf(candidate);
      if (upsets.length === 0) return this.changeTo(candidate);
      revision.unapplied.upsets = upsets;
      return undefined;
    };
    void this.backend.whileBusy(() => this.running.change(make)).catch((error) => this.noteFault(revision, error));
  }

  /** The user wants it, so this asks what an edit by a form would. */
  async apply(): Promise<void> {
    await this.running.change(() => {
      const candidate = this.check();
      return candidate && this.changeTo(candidate);
    });
  }

  /** Goes back to the text that runs, in a step that can be undone. */
  discard(): void {
    const { history, board, running } = this.opened;
    if (!history.current.unapplied) return;
    const { fileName, text } = running;
    history.push({ board, asYaml: () => ({ fileName, text }), isTyped: true }, `discarding ${LABEL}`);
    this.keepDraft();
  }

  refuseFault(outcome: string): void {
    this.settle();
    const { fault } = this.state;
    if (!fault) return;
    const { message } = new InputError(fault, fault.reason);
    throw new Refusal(`${outcome}, since the text in Source has an error. Mend or discard it.\n${message}`);
  }

  refuseUnapplied(): void {
    const { isApplied, fault } = this.state;
    const mend = fault ? 'has an error. Mend' : 'is not applied yet. Apply';
    if (!isApplied) throw new Refusal(`Nothing was changed, since the text in Source ${mend} or discard it first.`);
  }

  close(): void {
    clearTimeout(this.timer);
  }

  private check(): Candidate | undefined {
    const { history, board: runningBoard, running } = this.opened;
    const { current: revision } = history;
    clearTimeout(this.timer);
    this.burst = undefined;
    if (!revision.unapplied) return undefined;
    this.keepDraft();
    this.backend.changed();
    delete revision.unapplied.fault;
    try {
      const typed = revision.asYaml();
      const board = typed.text === running.text ? runningBoard : this.read(typed);
      if (isSameData(board, runningBoard)) return { revision, board: runningBoard };
      return { revision, board, trial: this.running.trial(board) };
    } catch (error) {
      this.noteFault(revision, error);
      return undefined;
    }
  }

  /** Half of a path may name a port or a pipe, and even to open that has effects. */
  private read(typed: BoardText): BoardDescription {
    const { around } = this.opened;
    const read = (path: string): Uint8Array | undefined => {
      const status = statusOf(path);
      if (status && !status.isFile() && !status.isDirectory()) throw new InputError(path, 'this is not a plain file');
      return around.files.read(path);
    };
    return readBoardText(typed, { ...around, files: readingWith(around.files, read) });
  }

  private noteFault({ unapplied, asYaml }: Revision, error: unknown): void {
    if (error instanceof Declined) return;
    if (!unapplied) return this.backend.notify('error', describeFailure(error));
    unapplied.fault = inputFaultOf(error) ?? { file: asYaml().fileName, reason: describeFailure(error) };
    delete unapplied.upsets;
  }

  private upsetsOf({ trial }: Candidate): string[] {
    if (!trial) return [];
    const { session } = this.backend.live();
    const change = session.changeTo(trial.board);
    const restarted = (): Session => this.running.trial(this.opened.board);
    return [
      ...upsetsOf({ session, change, trial, restarted, workedOn: this.backend.use(workedOn).names }),
      ...this.backend.editLosses(change, session).map(({ text }) => text),
    ];
  }

  private changeTo({ revision, board }: Candidate): Change {
    const note = (): void => {
      revision.board = board;
      delete revision.unapplied;
      this.keepDraft();
    };
    return { board, label: LABEL, isTyped: true, note };
  }
}
