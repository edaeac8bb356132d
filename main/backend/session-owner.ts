import type { BoardChange } from '../../core/hardware/board-change';
import type { BoardDescription } from '../../core/hardware/description';
import type { Session } from '../../core/session/session';
import { forgetInputsUntil, inputMark } from '../files/files-in-use';
import { LiveClock } from '../live/live-clock';
import {
  isSameBoard,
  isSameDocument,
  type Ending,
  type Loss,
  type OpenDocument,
  type Sequel,
  type Stake,
  type Successor,
} from './ending';
import { Declined, describeFailure, Refusal } from './failure';
import type { Notice } from './protocol';
import type { Choice, Question, Questions } from './questions';

type Wording = Pick<Ending, 'title' | 'action' | 'alternative'>;
type Answer = 'agree' | 'save' | 'alternative';

function questionOf({ title, action, alternative }: Wording, losses: readonly Loss[]): Question<Answer> {
  const choices: Choice<Answer>[] = alternative ? [{ id: 'alternative', label: alternative }] : [];
  const items = losses.map(({ text }) => text);
  if (!losses.some(({ isUnsavedWork }) => isUnsavedWork))
    return { title, items, choices: [...choices, { id: 'agree', label: action, kind: 'primary' }] };
  const save = { id: 'save', label: `Save and ${action.toLowerCase()}`, kind: 'primary', savesFirst: true } as const;
  return { title, items, choices: [...choices, { id: 'agree', label: 'Discard' }, save] };
}

/**
 * Holds the open document and its session. They can be read by anyone, and changed only through `replace`, which asks
 * every stake what would be lost.
 */
export abstract class SessionOwner {
  readonly stakes = new Set<Stake>();
  /** Told after the session has been replaced, closed or carried on from, with the one before. */
  readonly sessionListeners = new Set<(previous: Session | undefined) => void>();
  /** Told when an edit has changed the board of the session, before anything runs on it. */
  readonly editListeners = new Set<(change: BoardChange, session: Session) => void>();
  abstract readonly questions: Questions;
  private current: Pick<Successor, 'document' | 'session' | 'frozen' | 'isReplay'> = {};
  private liveClock: LiveClock | undefined;
  private documentCount = 0;
  private boardCount = 0;
  private restartCount = 0;
  private interruptionCount = 0;
  private asking: AbortController | undefined;
  private isOver = false;

  abstract changed(): void;
  abstract notify(level: Notice['level'], text: string): void;
  protected abstract clockMoved(): void;

  get document(): Readonly<OpenDocument> | undefined {
    return this.current.document;
  }

  /** Counts the documents that have been opened, so that a window can tell a new one from a changed one. */
  get generation(): number {
    return this.documentCount;
  }

  /** A reload is a new document, but only a restart of the same board. */
  get counts(): { boardCount: number; restartCount: number } {
    return { boardCount: this.boardCount, restartCount: this.restartCount };
  }

  get session(): Session | undefined {
    return this.current.session;
  }

  get clock(): LiveClock | undefined {
    return this.liveClock;
  }

  get frozen(): string | undefined {
    return this.current.frozen;
  }

  /** The session, unless it only shows a moment of a recording. */
  get ownSession(): Session | undefined {
    return this.current.isReplay ? undefined : this.session;
  }

  /** The session and its clock, for a request that will change them. */
  live(): { session: Session; clock: LiveClock } {
    if (!this.session || !this.clock) throw new Refusal('No board is running. Open one first.');
    if (this.frozen !== undefined) throw new Refusal(this.frozen);
    return { session: this.session, clock: this.clock };
  }

  /**
   * The one way to end a session. It throws Declined if the user cancels, and gives false if they take the alternative
   * or nothing was prepared. In each of those cases all is as it was.
   */
  async replace(ending: Ending): Promise<boolean> {
    const agreed = new Set<Stake>();
    const isAgreed = (): boolean => [...this.lossesOf(ending.sequel).keys()].every((stake) => agreed.has(stake));
    let unused: Successor | undefined;
    this.withdrawQuestion();
    try {
      // Work may begin while the question is open or a file is being read, so the stakes are looked at after each wait.
      while (!isAgreed()) if (!(await this.seekAgreement(ending, agreed))) return false;
      // What is read from here on belongs to the successor.
      const mark = inputMark();
      const prepared = ending.prepare();
      const successor = (unused = prepared instanceof Promise ? await prepared : prepared);
      if (!successor) return false;
      while (!isAgreed()) if (!(await this.seekAgreement(ending, agreed))) return false;
      if (this.isOver) throw new Refusal('railbench is closing.');
      unused = undefined;
      for (const stake of agreed) stake.giveUp?.();
      if (!isSameDocument(ending.sequel)) forgetInputsUntil(mark);
      await this.install(ending.sequel, successor);
      return true;
    } finally {
      unused?.discard?.();
    }
  }

  /** Asks in the same way about work that would be lost though the session goes on. It throws as `replace` does. */
  async confirm(wording: Omit<Wording, 'alternative'>, losses: readonly Loss[]): Promise<void> {
    if (losses.length > 0) await this.ask(wording, losses);
  }

  editLosses(change: BoardChange, session: Session): Loss[] {
    return [...this.stakes].flatMap((stake) => stake.editLosses?.(change, session) ?? []);
  }

  /** Asks about what an edit of the running board would lose, and about `more`. It throws as `replace` does. */
  async confirmEdit(wording: Omit<Wording, 'alternative'>, board: BoardDescription, more: Loss[] = []): Promise<void> {
    const { session } = this.live();
    const agreed = new Set<string>();
    for (;;) {
      const own = this.editLosses(session.changeTo(board), session);
      const losses = [...own, ...more.filter(({ text }) => !own.some((loss) => loss.text === text))];
      if (losses.every(({ text }) => agreed.has(text))) return;
      await this.ask(wording, losses);
      for (const { text } of losses) agreed.add(text);
    }
  }

  /** Makes the replay on show a board of its own. No session ends, so there is nothing to ask. */
  carryOn(running: boolean): void {
    this.current = { ...this.current, isReplay: false };
    if (running) this.live().clock.run();
    this.tell(this.session);
  }

  /** The document has been saved under this name. */
  rename(name: Pick<OpenDocument, 'title' | 'path'>): void {
    if (this.document) this.current = { ...this.current, document: { ...this.document, ...name } };
  }

  /** Cuts short the wait that is under way, and drops the lines that are queued behind it. */
  interrupt(): void {
    this.interruptionCount++;
  }

  /** Gives the test of whether the user has interrupted, or the session has ended, since now. */
  watchInterruptions(): () => boolean {
    const countAtStart = this.interruptionCount;
    return () => this.interruptionCount > countAtStart;
  }

  /** Cancels the ending that waits for an answer, if any. */
  protected withdrawQuestion(): void {
    this.asking?.abort();
  }

  /** For a process that must end, and cannot ask. Each stake still ends its work in good order. */
  protected async shutDown(): Promise<void> {
    await this.install('quit', {});
  }

  private lossesOf(sequel: Sequel): Map<Stake, Loss[]> {
    const canAsk = this.questions.hasAudience();
    const all = [...this.stakes].map((stake): [Stake, Loss[]] => {
      const losses = stake.losses?.(sequel, this.ownSession) ?? [];
      return [stake, losses.filter(({ isUnsavedWork }) => canAsk || !isUnsavedWork)];
    });
    return new Map(all.filter(([, losses]) => losses.length > 0));
  }

  /** False if the user takes the alternative. Work that they chose to save is not given up. */
  private async seekAgreement(ending: Ending, agreed: Set<Stake>): Promise<boolean> {
    const losses = this.lossesOf(ending.sequel);
    const answer = await this.ask(ending, [...losses.values()].flat());
    for (const [stake, lost] of losses) {
      if (answer === 'agree' || !lost.some(({ isUnsavedWork }) => isUnsavedWork)) agreed.add(stake);
    }
    return answer !== 'alternative';
  }

  private async ask(wording: Wording, losses: readonly Loss[]): Promise<Answer> {
    if (!this.questions.hasAudience()) {
      const list = losses.map(({ text }) => `\n- ${text}`).join('');
      throw new Refusal(`Nothing was done, because work would be lost and no window is there to ask:${list}`);
    }
    this.withdrawQuestion();
    const { signal } = (this.asking = new AbortController());
    const answer = await this.questions.ask(questionOf(wording, losses), signal);
    if (answer === null) throw new Declined();
    return answer;
  }

  private async install(sequel: Sequel, successor: Successor): Promise<void> {
    const { session, frozen, isReplay, running = this.clock?.running } = successor;
    const previous = this.session;
    const handover = { sequel, previous: this.ownSession, next: session };
    const document = successor.document ?? (isSameDocument(sequel) ? this.document : undefined);
    const speed = this.clock?.speed ?? 1;
    this.clock?.pause();
    this.interrupt();
    this.questions.withdrawAll();
    this.isOver ||= sequel === 'quit';
    if (!isSameDocument(sequel)) this.documentCount++;
    if (isSameBoard(sequel)) this.restartCount++;
    else if (sequel !== 'moment') this.boardCount++;
    this.current = { document, session, frozen, isReplay };
    this.liveClock = session && new LiveClock(session, (error) => this.notify('error', describeFailure(error)));
    if (this.liveClock) {
      this.liveClock.speed = speed;
      this.liveClock.listeners.add(() => this.clockMoved());
      if (running && frozen === undefined) this.liveClock.run();
    }
    session?.editListeners.add((change) => {
      if (session === this.session) for (const listener of this.editListeners) listener(change, session);
    });
    this.tell(previous);
    // One that fails must not keep the others from their turn.
    const steps = [
      async () => successor.adopt?.(),
      ...[...this.stakes].map((stake) => async () => stake.keep?.(handover)),
    ];
    await Promise.all(
      steps.map((step) => step().catch((error: unknown) => this.notify('error', describeFailure(error)))),
    );
  }

  private tell(previous: Session | undefined): void {
    for (const listener of this.sessionListeners) listener(previous);
    this.changed();
  }
}
