import { basename, resolve } from 'node:path';
import type { BoardDescription } from '../../core/hardware/description';
import { readBoardText, type BoardText, type Surroundings } from '../../core/tools/edit/board-file';
import { withRestOfTree } from '../../core/tools/edit/devicetree-rest';
import { Refusal } from '../backend/failure';
import type { InputFault } from '../backend/protocol';
import { saveBoard } from './board-source';
import type { DraftContents } from './drafts';
import { History } from './history';
import type { WatchedFiles } from './watched-files';

/** Of typed text that does not run. With neither a fault nor upsets, it has yet to be looked at. */
export interface Unapplied {
  /** The text of the board that runs meanwhile. */
  running: BoardText;
  fault?: InputFault;
  /** What applying it would do, which is why it waits for the user. */
  upsets?: string[];
}

export interface Revision {
  /** What runs. */
  board: BoardDescription;
  isDevicetree?: boolean;
  /** Unlike a form, typing can have changed anything. */
  isTyped?: boolean;
  unapplied?: Unapplied;
  /** A devicetree is put into YAML only once that is needed. */
  asYaml(): BoardText & { leftOut?: string[] };
}

export interface WatchedSurroundings extends Surroundings {
  files: WatchedFiles;
}

/** Where a board came from, and how it goes back. */
export interface Origin {
  /** The file that was opened or last saved. */
  path: string | null;
  /** False for a devicetree, an example, a copy that a browser sent, and a board with no file. */
  savesInPlace: boolean;
  usesCrLf: boolean;
}

export interface EditState {
  isDirty: boolean;
  savesInPlace: boolean;
  suggestedName: string;
  /** Of its text, as the places in its board have it. */
  fileName: string;
  undo: string | null;
  redo: string | null;
  changedOnDisk: string[];
  /** Typed text has an error, or waits for the user. */
  isTextHeld: boolean;
}

export function revisionOf({ fileName, text }: BoardText, around: Surroundings): Revision {
  return { board: readBoardText({ fileName, text }, around), asYaml: () => ({ fileName, text }) };
}

/** One board's revisions, and its file. */
export class BoardDocument {
  readonly history: History<Revision>;
  /** What is on disk, or was opened. Restored work has none. */
  private clean: Revision | undefined;
  /** The board as it was opened, if that was a devicetree. */
  private readonly tree: BoardDescription | undefined;
  private readonly ownPaths = new Set<string>();

  constructor(
    first: Revision,
    private origin: Origin,
    readonly around: WatchedSurroundings,
    isRestored: boolean = false,
  ) {
    this.history = new History(first);
    this.tree = first.isDevicetree ? first.board : undefined;
    this.clean = isRestored ? undefined : first;
  }

  get board(): BoardDescription {
    return this.history.current.board;
  }

  get path(): string | null {
    return this.origin.path;
  }

  /** The text of the board that runs. */
  get running(): BoardText {
    const { current } = this.history;
    return current.unapplied?.running ?? current.asYaml();
  }

  get isDirty(): boolean {
    const { current } = this.history;
    if (current === this.clean) return false;
    const [now, clean] = [current.asYaml(), this.clean?.asYaml()];
    return now.text !== clean?.text || now.fileName !== clean.fileName;
  }

  get state(): EditState {
    const { history, path } = this;
    const { fault, upsets } = history.current.unapplied ?? {};
    return {
      isDirty: this.isDirty,
      isTextHeld: (fault ?? upsets) !== undefined,
      savesInPlace: this.origin.savesInPlace,
      suggestedName: path === null ? 'board.yaml' : basename(path).replace(/\.(?!ya?ml$)\w+$/i, '.yaml'),
      fileName: history.current.isDevicetree ? '' : this.running.fileName,
      undo: history.undoLabel,
      redo: history.redoLabel,
      changedOnDisk: [...this.around.files.changed].map((file) => basename(file)),
    };
  }

  /** What a crash would lose, if anything. */
  get unsaved(): DraftContents | undefined {
    if (!this.isDirty) return undefined;
    const { current } = this.history;
    const { path, savesInPlace, usesCrLf } = this.origin;
    const { fileName, text } = this.running;
    const typed = current.unapplied && current.asYaml();
    const hash = (path && this.around.files.hashOf(path)) ?? null;
    return { title: this.board.name, path, savesInPlace, hash, usesCrLf, fileName, text, typed };
  }

  /** What runs for one of its revisions. */
  toRun(board: BoardDescription): BoardDescription {
    const { tree, around } = this;
    return tree && board !== tree ? withRestOfTree(around.equipment, board, tree) : board;
  }

  /** The text as it now stands, for an edit of the device of this name, if of any. */
  textFor(device: string | undefined): BoardText {
    if (this.tree?.platform?.some(({ name }) => name === device)) {
      throw new Refusal(`${device} is part of the BMC chip. To change it, open a board that "extends" the devicetree.`);
    }
    return this.running;
  }

  /**
   * Gives what YAML could not hold. With no path, it goes to its own file, and gives undefined if something else has
   * written to that meanwhile.
   */
  async save(givenPath?: string): Promise<{ path: string; leftOut?: string[] } | undefined> {
    const { files } = this.around;
    const path = givenPath === undefined ? this.origin.savesInPlace && this.path : resolve(givenPath);
    if (!path) throw new Refusal('This board has no file of its own yet. Use Save as.');
    if (givenPath === undefined && files.hasChanged(path)) return undefined;
    const revision = this.history.current;
    const source = revision.asYaml();
    if (this.origin.savesInPlace && this.path) this.ownPaths.add(this.path);
    const saved = await saveBoard(source, path, this.around, this.origin.usesCrLf, [...this.ownPaths]);
    if (this.path !== null) files.forget(this.path);
    files.read(path);
    revision.asYaml = () => saved;
    this.origin = { ...this.origin, path, savesInPlace: true };
    this.clean = revision;
    return { path, leftOut: source.leftOut };
  }
}
