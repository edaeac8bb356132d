import { basename, join, resolve, sep } from 'node:path';
import { withBmc } from '../../core/bmc/section';
import type { BoardDescription } from '../../core/board/description';
import { readBoardText, type BoardText, type Surroundings } from '../../core/edit/board-file';
import { applyEdit, type Edit, type Edited } from '../../core/edit/edits';
import { labelOf } from '../../core/edit/label';
import { emptyBoard } from '../../core/edit/write-yaml';
import type { Session } from '../../core/session/session';
import { InputError } from '../../core/sim/input-error';
import { appPath } from '../app-root';
import { describeFailure, Refusal } from '../host/failure';
import type { Host } from '../host/host';
import { configFolder } from '../host/settings';
import { openSession } from '../open-session';
import { followAdditions } from './additions';
import { loadSource, saveBoard } from './board-source';
import { Drafts } from './drafts';
import { History } from './history';
import { WatchedFiles } from './watched-files';

interface Revision {
  board: BoardDescription;
  /** A devicetree is put into YAML only once that is needed. */
  asYaml(): BoardText & { leftOut?: string[] };
}

interface OpenBoard {
  history: History<Revision>;
  /** What is on disk, or was opened. */
  clean: Revision | undefined;
  /** The file that was opened or last saved. */
  path: string | null;
  /** False for a devicetree, an example, a copy that a browser sent, and a board with no file. */
  savesInPlace: boolean;
  usesCrLf: boolean;
  files: WatchedFiles;
}

export interface EditState {
  isDirty: boolean;
  savesInPlace: boolean;
  suggestedName: string;
  undo: string | null;
  redo: string | null;
  changedOnDisk: string[];
}

const UNTITLED = 'New board';

/** The open board as a document: its edits, its file and its draft. Each edit starts the board afresh. */
export class BoardEditor {
  readonly drafts: Drafts;
  private opened: OpenBoard | undefined;
  private generation = -1;
  /** The user has said that the unsaved work may go, if something takes its place. */
  private mayDiscard = false;

  constructor(private readonly host: Host) {
    const folder = join(host.options.settingsFolder ?? configFolder(), 'unsaved');
    this.drafts = new Drafts(folder, (text) => host.notify('warning', text));
    host.sessionListeners.add(() => {
      if (host.generation !== this.generation) this.leave();
    });
    followAdditions(host, (edit) => this.takeIn(edit));
  }

  /** Null while what is open is not a board that can be edited. */
  get state(): EditState | null {
    if (!this.opened) return null;
    const { history, clean, path, savesInPlace, files } = this.opened;
    return {
      isDirty: history.current !== clean,
      savesInPlace,
      suggestedName: path === null ? 'board.yaml' : basename(path).replace(/\.(?!ya?ml$)\w+$/i, '.yaml'),
      undo: history.undoLabel,
      redo: history.redoLabel,
      changedOnDisk: [...files.changed].map((file) => basename(file)),
    };
  }

  /** With the devices that the bench has added. */
  get board(): BoardDescription | undefined {
    return this.opened?.history.current.board;
  }

  reads(path: string): boolean {
    return this.opened?.files.hashOf(resolve(path)) !== undefined;
  }

  open(path: string): void {
    this.present((files) => {
      const source = loadSource(path, this.around(files));
      const { board, isDevicetree, usesCrLf } = source;
      if (this.host.options.strict && board.warnings.length > 0)
        throw new InputError(path, `--strict refuses its warnings:\n${board.warnings.join('\n')}`);
      const isBorrowed = this.host.uploads.holds(path) || path.startsWith(appPath('resources') + sep);
      return {
        history: new History<Revision>(source),
        clean: source,
        path,
        savesInPlace: !isDevicetree && !isBorrowed,
        usesCrLf,
      };
    });
  }

  create(): void {
    this.present((files) => {
      const first = this.revisionOf({ fileName: resolve('untitled.yaml'), text: emptyBoard(UNTITLED) }, files);
      return { history: new History(first), clean: first, path: null, savesInPlace: false, usesCrLf: false };
    });
  }

  restore(draftPath: string): void {
    const draft = this.drafts.left.get(draftPath);
    if (!draft) throw new Refusal('That unsaved work is no longer there.');
    const { path, savesInPlace, usesCrLf, hash } = draft;
    this.present((files) => {
      if (path !== null && hash !== null) files.expect(path, hash);
      return { history: new History(this.revisionOf(draft, files)), clean: undefined, path, savesInPlace, usesCrLf };
    });
    this.drafts.adopt(draftPath);
    this.keepDraft();
    this.opened?.files.look();
  }

  /** What the edit would take with it. */
  preview(edit: Edit): string[] {
    return this.edited(edit, (board) => this.start(board)).removed;
  }

  /** Gives the name of the device that it bears on. */
  apply(edit: Edit): string | null {
    this.host.live();
    const edited = this.edited(edit, (board) => ({ board, session: this.start(board) }));
    this.record(edit, edited, edited.started.board);
    this.show(edited.started.session);
    return edited.device ?? null;
  }

  step(direction: -1 | 1): void {
    this.host.live();
    const { history } = this.current();
    if (!history.step(direction)) return;
    this.keepDraft();
    this.show(this.start(history.current.board));
  }

  /** With no path, it goes to its own file, and gives false if something else has written to that meanwhile. */
  async save(givenPath?: string): Promise<boolean> {
    const opened = this.current();
    const { history, files } = opened;
    const path = givenPath === undefined ? opened.savesInPlace && opened.path : resolve(givenPath);
    if (!path) throw new Refusal('This board has no file of its own yet. Use Save as.');
    if (givenPath === undefined && files.hasChanged(path)) return false;
    const revision = history.current;
    const source = revision.asYaml();
    const saved = await saveBoard(source, path, this.around(files), opened.usesCrLf);
    if (opened !== this.opened) return true;
    this.warnOf(source.leftOut);
    if (opened.path !== null) files.forget(opened.path);
    files.read(path);
    revision.asYaml = () => saved;
    Object.assign(opened, { path, savesInPlace: true, clean: revision });
    this.host.document = { kind: 'board', title: history.current.board.name, path };
    this.host.settings.rememberFile(path);
    this.keepDraft();
    return true;
  }

  allowDiscard(): void {
    this.mayDiscard = true;
  }

  ignoreDiskChanges(): void {
    this.opened?.files.changed.clear();
  }

  /** Unsaved work is offered again at the next start. */
  dispose(): Promise<void> {
    this.mayDiscard = false;
    this.leave();
    return this.drafts.written();
  }

  private current(): OpenBoard {
    if (!this.opened) throw new Refusal('No board file is open. Open one, or start a new board.');
    return this.opened;
  }

  private around(files: WatchedFiles): Surroundings {
    return { files, includeFolders: this.host.options.include };
  }

  private revisionOf({ fileName, text }: BoardText, files: WatchedFiles): Revision {
    return { board: readBoardText({ fileName, text }, this.around(files)), asYaml: () => ({ fileName, text }) };
  }

  private start(board: BoardDescription): Session {
    const { seed, bmc } = this.host.options;
    return openSession(bmc ? withBmc(board) : board, { seed });
  }

  /** If `load` or the board fails, what was open stays open. */
  private present(load: (files: WatchedFiles) => Omit<OpenBoard, 'files'>): void {
    const files = new WatchedFiles(() => this.host.changed());
    try {
      const opened = { ...load(files), files };
      const { board } = opened.history.current;
      this.host.present({ kind: 'board', title: board.name, path: opened.path }, this.start(board));
      this.opened = opened;
      this.generation = this.host.generation;
    } catch (error) {
      files.close();
      this.mayDiscard = false;
      throw error;
    }
  }

  private leave(): void {
    if (this.mayDiscard) this.drafts.drop();
    this.drafts.setAside();
    void this.drafts.written().then(() => this.host.changed());
    this.opened?.files.close();
    this.opened = undefined;
    this.mayDiscard = false;
  }

  private edited<Started>(edit: Edit, start: (board: BoardDescription) => Started): Edited<Started> {
    const { history, files } = this.current();
    return applyEdit(history.current.asYaml(), edit, this.around(files), start);
  }

  private record(edit: Edit, { fileName, text, device }: Edited<unknown>, board: BoardDescription): void {
    const { history } = this.current();
    this.warnOf(history.current.asYaml().leftOut);
    history.push({ board, asYaml: () => ({ fileName, text }) }, labelOf(edit, device));
    this.keepDraft();
  }

  private warnOf(leftOut: readonly string[] = []): void {
    if (leftOut.length > 0) this.host.notify('warning', leftOut.join('\n'));
  }

  private show(session: Session): void {
    this.host.document = { kind: 'board', title: session.board.name, path: this.current().path };
    this.host.replaceSession(session);
  }

  private keepDraft(): void {
    const { history, clean, path, savesInPlace, usesCrLf, files } = this.current();
    this.mayDiscard = false;
    if (history.current === clean) return this.drafts.drop();
    const { fileName, text } = history.current.asYaml();
    const hash = (path && files.hashOf(path)) ?? null;
    this.drafts.keep({ title: history.current.board.name, path, savesInPlace, hash, usesCrLf, fileName, text });
  }

  /** A device that the bench adds is running already, so it joins the text with no restart. */
  private takeIn(edit: Edit): void {
    if (!this.opened) return;
    try {
      const edited = this.edited(edit, (board) => board);
      this.record(edit, edited, edited.started);
    } catch (error) {
      this.host.notify('warning', `The added device will not be saved with the board: ${describeFailure(error)}`);
    }
  }
}

export const boardEditor = (host: Host): BoardEditor => new BoardEditor(host);
