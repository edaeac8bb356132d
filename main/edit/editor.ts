import { join, resolve, sep } from 'node:path';
import type { BoardDescription } from '../../core/hardware/description';
import { hasUndeclaredBmc } from '../../core/features/bmc/feature';
import { withBmc } from '../../core/features/bmc/section';
import { BoardFile, type BoardText } from '../../core/tools/edit/board-file';
import { applyEdit, labelOf, type Edit, type Edited } from '../../core/tools/edit/edits';
import { emptyBoard } from '../../core/tools/edit/write-yaml';
import type { Session } from '../../core/session/session';
import { programEquipment } from '../files/equipment';
import { InputError } from '../../core/base/input-error';
import { appPath } from '../app-root';
import { Declined, describeFailure, Refusal } from '../backend/failure';
import type { Backend } from '../backend/backend';
import { isSameDocument, type Ending, type Loss, type Sequel, type Successor } from '../backend/ending';
import { configFolder } from '../backend/settings';
import { startBoard } from '../open-session';
import type { BoardOptions } from '../options';
import { betweenTransfers } from '../live/between-transfers';
import { copyScenarios } from '../scenarios/script';
import { followAdditions } from './additions';
import { BoardDocument, revisionOf, type EditState, type WatchedSurroundings } from './board-document';
import { loadSource } from './board-source';
import { Drafts } from './drafts';
import { WatchedFiles } from './watched-files';

/** A step to another revision of the board. */
interface Change {
  board: BoardDescription;
  /** `adding inlet`. */
  label: string;
  device?: string;
  /** Puts it into the history. */
  note(): void;
}

const UNTITLED = 'New board';

/** Keeps the running board and the crash draft in step with the open document. */
export class BoardEditor {
  readonly drafts: Drafts;
  private opened: BoardDocument | undefined;
  private generation = -1;
  /** `--entity-manager` and `--pid-config` are for the first board alone, and the stand-in files that extend it. */
  private optionPaths: Set<string> | undefined;
  private queueTail: Promise<unknown> = Promise.resolve();
  /** The user has said that the unsaved work may go, if something takes its place. */
  private mayDiscard = false;

  constructor(private readonly backend: Backend) {
    const folder = join(backend.options.settingsFolder ?? configFolder(), 'unsaved');
    this.drafts = new Drafts(folder, (text) => backend.notify('warning', text));
    backend.sessionListeners.add(() => {
      if (backend.generation !== this.generation) this.leave();
    });
    backend.stakes.add({ losses: (sequel) => this.losses(sequel), giveUp: () => this.allowDiscard() });
    followAdditions(backend, (edit) => this.takeIn(edit, 'The added device'));
  }

  /** Null while what is open is not a board that can be edited. */
  get state(): EditState | null {
    return this.opened?.state ?? null;
  }

  /** With the devices that the bench has added. */
  get board(): BoardDescription | undefined {
    return this.opened?.board;
  }

  /** For looking at what the text says of a device. */
  fileFor(device: string): BoardFile {
    const opened = this.current();
    return new BoardFile(opened.textFor(device), opened.around);
  }

  get filesRead(): string[] {
    return this.opened?.around.files.paths ?? [];
  }

  optionsFor(path: string): Pick<BoardOptions, 'entityManager' | 'pidConfig'> {
    return this.optionPaths?.has(path) ? this.backend.options : {};
  }

  async open(path: string): Promise<void> {
    await this.backend.replace({ ...this.backend.opening(path), prepare: () => this.loaded(path) });
  }

  /** Starts again from a file that extends the open board. `write` makes it, once the user has agreed. */
  async openExtension(path: string, write: () => void): Promise<void> {
    const prepare = (): Successor => {
      write();
      if (this.optionPaths?.has(this.opened?.path ?? '')) this.optionPaths.add(path);
      return this.loaded(path);
    };
    await this.backend.replace({ sequel: 'reload', title: 'Restart with the stand-in?', action: 'Restart', prepare });
    this.backend.settings.rememberFile(path);
  }

  create(bus?: number): Promise<void> {
    const source = { fileName: resolve('untitled.yaml'), text: emptyBoard(UNTITLED, bus) };
    return this.openText(source, { sequel: 'other', title: 'Start a new board?', action: 'Start' });
  }

  /** A board that has no file of its own. */
  async openText(source: BoardText, ending: Omit<Ending, 'prepare'>, isDirty: boolean = false): Promise<void> {
    const origin = { path: null, savesInPlace: false, usesCrLf: false };
    const prepare = (): Successor =>
      this.successor((around) => new BoardDocument(revisionOf(source, around), origin, around, isDirty));
    await this.backend.replace({ ...ending, prepare });
  }

  /** For such a board, once a file that it names has changed. */
  reloadText(): Promise<void> {
    const { history, state } = this.current();
    const ending = { sequel: 'reload', title: 'Reload and restart?', action: 'Restart' } as const;
    return this.openText(history.current.asYaml(), ending, state.isDirty);
  }

  async restore(draftPath: string): Promise<void> {
    const draft = this.drafts.left.get(draftPath);
    if (!draft) throw new Refusal('That unsaved work is no longer there.');
    const { path, savesInPlace, usesCrLf, hash, title } = draft;
    const load = (around: WatchedSurroundings): BoardDocument => {
      if (path !== null && hash !== null) around.files.expect(path, hash);
      return new BoardDocument(revisionOf(draft, around), { path, savesInPlace, usesCrLf }, around, true);
    };
    const carryOn = ({ around }: BoardDocument): void => {
      this.drafts.adopt(draftPath);
      this.keepDraft();
      around.files.look();
    };
    const prepare = (): Successor => this.successor(load, carryOn);
    await this.backend.replace({
      sequel: 'other',
      title: `Restore the changes to ${title}?`,
      action: 'Restore',
      prepare,
    });
  }

  /** What the edit would take with it. */
  preview(edit: Edit): string[] {
    return this.edited(edit, (board) => this.tried(board)).removed;
  }

  /** Gives the name of the device that it bears on. */
  apply(edit: Edit): Promise<string | null> {
    return this.inTurn(async () => {
      const make = (): Change => {
        const edited = this.edited(edit, (board) => this.tried(board));
        const { started: board, device } = edited;
        return { board, device, label: labelOf(edit, device), note: () => this.record(edit, edited, board) };
      };
      return (await this.changeBoard(make))?.device ?? null;
    });
  }

  async step(direction: -1 | 1): Promise<void> {
    await this.inTurn(() => {
      const { history } = this.current();
      const note = (): void => {
        history.step(direction);
        this.keepDraft();
      };
      return this.changeBoard(() => {
        const board = history.peek(direction)?.board;
        const label = direction < 0 ? `undoing ${history.undoLabel}` : `redoing ${history.redoLabel}`;
        return board && { board, label, note };
      });
    });
  }

  /** With no path, it goes to its own file, and gives false if something else has written to that meanwhile. */
  async save(givenPath?: string): Promise<boolean> {
    const opened = this.current();
    const { path: pathBefore } = opened;
    const { session } = this.backend;
    if (session && hasUndeclaredBmc(session, opened.board)) this.takeIn({ kind: 'add-bmc' }, 'The BMC');
    const saved = await opened.save(givenPath);
    if (!saved) return false;
    if (pathBefore !== null) this.warnOf(copyScenarios(pathBefore, saved.path));
    if (opened !== this.opened) return true;
    this.warnOf(saved.leftOut);
    this.backend.rename({ title: opened.board.name, path: saved.path });
    this.backend.settings.rememberFile(saved.path);
    this.keepDraft();
    return true;
  }

  allowDiscard(): void {
    this.mayDiscard = true;
  }

  ignoreDiskChanges(): void {
    this.opened?.around.files.changed.clear();
  }

  /** Unsaved work is offered again at the next start. */
  dispose(): Promise<void> {
    this.mayDiscard = false;
    this.leave();
    return this.drafts.written();
  }

  private current(): BoardDocument {
    if (!this.opened) throw new Refusal('No board file is open. Open one, or start a new board.');
    return this.opened;
  }

  private start(board: BoardDescription): Session {
    return startBoard(board, this.backend.options);
  }

  /** Throws if a revision with this board could not start. */
  private tried(board: BoardDescription): BoardDescription {
    this.start(this.current().toRun(board));
    return board;
  }

  private losses(sequel: Sequel): Loss[] {
    if (isSameDocument(sequel) || this.mayDiscard || !this.opened?.state.isDirty) return [];
    return [
      { text: `${this.opened.board.name} has changes that are not saved. Save the changes?`, isUnsavedWork: true },
    ];
  }

  private loaded(path: string): Successor {
    this.optionPaths ??= new Set([path]);
    const { entityManager, pidConfig } = this.optionsFor(path);
    return this.successor((around) => {
      const source = loadSource(path, around, entityManager, pidConfig);
      const { board, isOwnText, usesCrLf } = source;
      if (this.backend.options.strict && board.warnings.length > 0)
        throw new InputError(path, `--strict refuses its warnings:\n${board.warnings.join('\n')}`);
      const isBorrowed = this.backend.uploads.holds(path) || path.startsWith(appPath('resources') + sep);
      return new BoardDocument(source, { path, savesInPlace: isOwnText && !isBorrowed, usesCrLf }, around);
    });
  }

  /** If `load` or the board fails, what was open stays open. */
  private successor(
    load: (around: WatchedSurroundings) => BoardDocument,
    onAdopted?: (opened: BoardDocument) => void,
  ): Successor {
    const files = new WatchedFiles(() => this.backend.changed());
    try {
      const opened = load({ equipment: programEquipment(), files, includeFolders: this.backend.options.include });
      return {
        document: { kind: 'board', title: opened.board.name, path: opened.path },
        session: this.start(opened.board),
        running: true,
        adopt: () => {
          this.opened = opened;
          this.generation = this.backend.generation;
          onAdopted?.(opened);
        },
        discard: () => files.close(),
      };
    } catch (error) {
      files.close();
      this.mayDiscard = false;
      throw error;
    }
  }

  private leave(): void {
    if (this.mayDiscard) this.drafts.drop();
    this.drafts.setAside();
    void this.drafts.written().then(() => this.backend.changed());
    this.opened?.around.files.close();
    this.opened = undefined;
    this.mayDiscard = false;
  }

  private edited<T>(edit: Edit, start: (board: BoardDescription) => T): Edited<T> {
    const opened = this.current();
    return applyEdit(
      opened.textFor('device' in edit ? edit.device : undefined),
      this.asPlanned(edit),
      opened.around,
      start,
    );
  }

  /** The window shows the number that a channel has now, and the file knows it by its planned one. */
  private asPlanned(edit: Edit): Edit {
    if ((edit.kind !== 'add' && edit.kind !== 'move') || edit.bus === 'isa') return edit;
    return { ...edit, bus: this.backend.session?.hardware.segment(edit.bus)?.plannedNumber ?? edit.bus };
  }

  private record(edit: Edit, { fileName, text, device }: Edited<unknown>, board: BoardDescription): void {
    const { history } = this.current();
    this.warnOf(history.current.asYaml().leftOut);
    history.push({ board, asYaml: () => ({ fileName, text }) }, labelOf(edit, device));
    this.keepDraft();
  }

  private warnOf(leftOut: readonly string[] = []): void {
    if (leftOut.length > 0) this.backend.notify('warning', leftOut.join('\n'));
  }

  /** One at a time, since each edit is made from the text that the one before has left. */
  private inTurn<T>(work: () => Promise<T>): Promise<T> {
    const opened = this.current();
    const result = this.queueTail.then(() => (opened === this.opened ? work() : Promise.reject(new Declined())));
    this.queueTail = result.catch(() => undefined);
    return result;
  }

  /** `make` comes first, so that no one is asked about an edit that will be refused. */
  private async changeBoard(make: () => Change | undefined): Promise<Change | undefined> {
    const { backend } = this;
    const { session } = backend.live();
    const { history } = this.current();
    // The commands before the edit may add a device, or put more at stake.
    await session.whenIdle(() => undefined);
    const [madeFrom, change] = [history.current, session === backend.session ? make() : undefined];
    if (!change) return undefined;
    const whole = this.current().toRun(change.board);
    const board = backend.options.bmc ? withBmc(whole) : whole;
    const lent = session.hardware.buses.find(
      ({ isLent, number }) => isLent && !board.buses.some((bus) => bus.number === number),
    );
    if (lent) throw new Refusal(`Bus ${lent.number} is lent to QEMU or another controller. Take it back first.`);
    await backend.confirmEdit({ title: `Go ahead with ${change.label}?`, action: 'Go ahead' }, board);
    if (session !== backend.session) throw new Declined();
    if (history.current !== madeFrom) return this.changeBoard(make);
    change.note();
    backend.rename({ title: board.name, path: this.current().path });
    await betweenTransfers(session, (mustWait) => session.edit(board, mustWait));
    return change;
  }

  private keepDraft(): void {
    const { unsaved } = this.current();
    this.mayDiscard = false;
    if (unsaved) this.drafts.keep(unsaved);
    else this.drafts.drop();
  }

  /** What a command has added is running already, so it joins the text with no restart. */
  private takeIn(edit: Edit, what: string): void {
    if (!this.opened) return;
    try {
      const edited = this.edited(edit, (board) => board);
      this.record(edit, edited, edited.started);
    } catch (error) {
      this.backend.notify('warning', `${what} will not be saved with the board: ${describeFailure(error)}`);
    }
  }
}

export const boardEditor = (backend: Backend): BoardEditor => new BoardEditor(backend);
