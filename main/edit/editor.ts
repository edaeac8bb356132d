import { join, resolve, sep } from 'node:path';
import type { BoardDescription } from '../../core/hardware/description';
import { hasUndeclaredBmc } from '../../core/features/bmc/feature';
import { BoardFile, type BoardText } from '../../core/tools/edit/board-file';
import { applyEdit, labelOf, type Edit, type Edited } from '../../core/tools/edit/edits';
import { emptyBoard } from '../../core/tools/edit/write-yaml';
import { programEquipment } from '../files/equipment';
import { InputError } from '../../core/base/input-error';
import { appPath } from '../app-root';
import { describeFailure, Refusal } from '../backend/failure';
import type { Backend } from '../backend/backend';
import { isSameDocument, type Ending, type Loss, type Sequel, type Successor } from '../backend/ending';
import { configFolder } from '../backend/settings';
import { startBoard } from '../open-session';
import type { BoardOptions } from '../options';
import { copyScenarios } from '../scenarios/script';
import { followAdditions } from './additions';
import { BoardDocument, revisionOf, type EditState, type WatchedSurroundings } from './board-document';
import { loadSource } from './board-source';
import { Drafts } from './drafts';
import { RunningBoard, type Change } from './running-board';
import { Typing } from './typing';
import { WatchedFiles } from './watched-files';

const UNTITLED = 'New board';

/** The open document, and the ways to change it. */
interface Working {
  document: BoardDocument;
  running: RunningBoard;
  typing: Typing;
}

/** Keeps the running board and the crash draft in step with the open document. */
export class BoardEditor {
  readonly drafts: Drafts;
  private working: Working | undefined;
  private generation = -1;
  /** `--entity-manager` and `--pid-config` are for the first board alone, and the stand-in files that extend it. */
  private optionPaths: Set<string> | undefined;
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

  /** Undefined while what is open is not a board that can be edited. */
  get typing(): Typing | undefined {
    return this.working?.typing;
  }

  current(): Working {
    if (!this.working) throw new Refusal('No board file is open. Open one, or start a new board.');
    return this.working;
  }

  /** For looking at what the text says of a device. */
  fileFor(device: string): BoardFile {
    const opened = this.current().document;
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
    const { history, state } = this.current().document;
    this.typing?.refuseFault('Nothing was reloaded');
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
      if (draft.typed) this.typing?.put(draft.typed);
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
    this.current().typing.refuseUnapplied();
    return this.edited(edit, (board) => this.tried(board)).removed;
  }

  /** Gives the name of the device that it bears on. */
  async apply(edit: Edit): Promise<string | null> {
    const { running, typing } = this.current();
    typing.settle();
    const change = await running.change((): Change => {
      typing.refuseUnapplied();
      const edited = this.edited(edit, (board) => this.tried(board));
      const { started: board, device } = edited;
      return { board, device, label: labelOf(edit, device), note: () => this.record(edit, edited, board) };
    });
    return change?.device ?? null;
  }

  async step(direction: -1 | 1): Promise<void> {
    const { document, running, typing } = this.current();
    const { history } = document;
    const note = (): void => {
      history.step(direction);
      this.keepDraft();
      typing.lookAgain();
    };
    await running.change(() => {
      const next = history.peek(direction);
      const label = direction < 0 ? `undoing ${history.undoLabel}` : `redoing ${history.redoLabel}`;
      return next && { board: next.board, label, note, isTyped: (direction < 0 ? history.current : next).isTyped };
    });
  }

  /** With no path, it goes to its own file, and gives false if something else has written to that meanwhile. */
  async save(givenPath?: string): Promise<boolean> {
    const opened = this.current().document;
    const { path: pathBefore } = opened;
    const { session } = this.backend;
    this.typing?.refuseFault('Nothing was saved');
    const isRunning = !opened.history.current.unapplied;
    if (session && isRunning && hasUndeclaredBmc(session, opened.board)) this.takeIn({ kind: 'add-bmc' }, 'The BMC');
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

  private get opened(): BoardDocument | undefined {
    return this.working?.document;
  }

  /** Throws if a revision with this board could not start. */
  private tried(board: BoardDescription): BoardDescription {
    this.current().running.trial(board);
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
        session: startBoard(opened.board, this.backend.options),
        running: true,
        adopt: () => {
          const running = new RunningBoard(this.backend, opened);
          const typing = new Typing(this.backend, opened, running, () => this.keepDraft());
          this.working = { document: opened, running, typing };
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
    else if (this.opened) this.keepDraft();
    this.typing?.close();
    this.working?.running.close();
    this.drafts.setAside();
    void this.drafts.written().then(() => this.backend.changed());
    this.opened?.around.files.close();
    this.working = undefined;
    this.mayDiscard = false;
  }

  private edited<T>(edit: Edit, start: (board: BoardDescription) => T): Edited<T> {
    const opened = this.current().document;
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
    const { history } = this.current().document;
    this.warnOf(history.current.asYaml().leftOut);
    history.push({ board, asYaml: () => ({ fileName, text }) }, labelOf(edit, device));
    this.keepDraft();
  }

  private warnOf(leftOut: readonly string[] = []): void {
    if (leftOut.length > 0) this.backend.notify('warning', leftOut.join('\n'));
  }

  private keepDraft(): void {
    const { unsaved } = this.current().document;
    this.mayDiscard = false;
    if (unsaved) this.drafts.keep(unsaved);
    else this.drafts.drop();
  }

  /** What a command has added is running already, so it joins the text with no restart. */
  private takeIn(edit: Edit, what: string): void {
    if (!this.opened) return;
    try {
      const { current } = this.opened.history;
      const edited = this.edited(edit, (board) => board);
      this.record(edit, edited, edited.started);
      if (!current.unapplied) return;
      this.typing?.put(current.asYaml());
      this.backend.notify(
        'warning',
        `${what} is not in the text that you are typing in Source. Add it there to keep it.`,
      );
    } catch (error) {
      this.backend.notify('warning', `${what} will not be saved with the board: ${describeFailure(error)}`);
    }
  }
}

export const boardEditor = (backend: Backend): BoardEditor => new BoardEditor(backend);
