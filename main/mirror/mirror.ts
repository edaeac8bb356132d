import { watch, type FSWatcher } from 'node:fs';
import { commandLine, quoteWord } from '../../core/session/console/words';
import type { SysfsDirectory, SysfsFile, SysfsNode } from '../../core/linux/sysfs';
import type { Session } from '../../core/session/session';
import { isPlainName } from '../files/plain-name';
import { MirrorFolder, TOP_FOLDERS } from '../files/mirror-folder';
import { MirroredFile } from '../files/mirrored-file';
import { describeSystemError } from '../files/system-error';

const DEFAULT_INTERVAL_MS = 500;

interface Copy {
  node: SysfsNode;
  file?: MirroredFile;
  watcher?: FSWatcher;
}

/** Everything below /sys by its path, each folder before its contents. */
function* walk(directory: SysfsDirectory): Generator<[path: string, node: SysfsNode, parent: SysfsDirectory]> {
  for (const [name, node] of directory.entries) {
    if (!isPlainName(name) || (directory.path === '/sys' && !TOP_FOLDERS.includes(name))) continue;
    yield [`${directory.path}/${name}`, node, directory];
    if (node.kind === 'directory') yield* walk(node);
  }
}

function belowSys(path: string): string {
  return path.slice('/sys'.length);
}

function isAlike(one: SysfsNode, other: SysfsNode): boolean {
  return one.kind === 'link' && other.kind === 'link' ? one.target.path === other.target.path : one.kind === other.kind;
}

function retire({ watcher, file }: Copy): void {
  watcher?.close();
  file?.blank();
}

/** A real folder laid out like /sys. Its reads and writes are console commands, so they are logged and recorded. */
export class Mirror {
  /** By path in the session. */
  private readonly copies = new Map<string, Copy>();
  private readonly disk: MirrorFolder;
  private isLive = false;
  private timer: NodeJS.Timeout | undefined;
  private readonly pending = new Set<Promise<void>>();

  /** `tell` hears of writes that a driver refuses, since the writer cannot. */
  constructor(
    private readonly session: Session,
    readonly folder: string,
    private readonly tell: (news: string) => void,
  ) {
    this.disk = new MirrorFolder(folder);
  }

  /** Fills the folder once, and leaves it so. */
  async snapshot(): Promise<void> {
    await this.refresh();
    this.disk.leave();
  }

  /** Fills the folder, and keeps it current until `close`. */
  async keepCurrent(intervalMs: number = DEFAULT_INTERVAL_MS): Promise<void> {
    const later = (): void => {
      if (this.isLive) this.timer = setTimeout(() => this.inBackground(this.refresh().finally(later)), intervalMs);
    };
    this.isLive = true;
    this.session.editListeners.add(this.followEdit);
    await this.refresh();
    later();
  }

  /** Takes the files away, so that no daemon goes on trusting readings that have stopped. */
  async close(): Promise<void> {
    this.isLive = false;
    this.session.editListeners.delete(this.followEdit);
    clearTimeout(this.timer);
    await Promise.all(this.pending);
    for (const copy of this.copies.values()) retire(copy);
    this.disk.empty();
  }

  /** An edit makes all of sysfs anew. A file that is there again keeps its copy, which a daemon may hold open. */
  private readonly followEdit = (): void => {
    for (const [path, node] of walk(this.session.kernel.subsystems.sys)) {
      const copy = this.copies.get(path);
      if (copy && isAlike(copy.node, node)) copy.node = node;
    }
  };

  private readonly tellOf = (error: Error): void => this.tell(describeSystemError(error) ?? error.message);

  private inBackground(work: Promise<void>): void {
    const guarded = work.catch(this.tellOf).finally(() => this.pending.delete(guarded));
    this.pending.add(guarded);
  }

  private realPath(path: string): string {
    return this.disk.pathOf(belowSys(path));
  }

  private async refresh(): Promise<void> {
    this.layOut();
    for (const [path, { node, file }] of [...this.copies]) {
      if (node.kind !== 'file' || !file) continue;
      if (node.fixedText !== undefined) file.show(node.fixedText, node.mode);
      // An EEPROM takes up to seconds of bus time, so it is read once.
      else if (node.sizeBytes === undefined || !file.isShown) await this.update(path, node, file);
    }
  }

  private layOut(): void {
    const wanted = [...walk(this.session.kernel.subsystems.sys)];
    const nodes = new Map(wanted.map(([path, node]) => [path, node]));
    for (const [path, copy] of [...this.copies].reverse()) {
      if (nodes.get(path) === copy.node) continue;
      retire(copy);
      this.copies.delete(path);
      this.disk.remove(belowSys(path));
    }
    for (const [path, node, parent] of wanted) {
      if (this.copies.has(path)) continue;
      const real = this.realPath(path);
      if (node.kind === 'directory') this.disk.addFolder(belowSys(path));
      if (node.kind === 'link') this.disk.addLink(belowSys(path), parent.linkText(node));
      this.copies.set(path, { node, file: node.kind === 'file' ? new MirroredFile(real, node.mode) : undefined });
      if (node.kind === 'file' && node.write && this.isLive) this.watch(parent.path);
    }
  }

  /** Writes are passed on as they happen, and so in their order: `pwm1_enable` before `pwm1`. */
  private watch(directory: string): void {
    const copy = this.copies.get(directory);
    if (!copy || copy.watcher) return;
    const onChange = async (path: string): Promise<void> => {
      const { node, file } = this.copies.get(path) ?? {};
      if (node?.kind === 'file' && file && (await this.passOnWrite(path, file))) await this.update(path, node, file);
    };
    copy.watcher = watch(this.realPath(directory), (_event, name) => {
      if (this.isLive) this.inBackground(onChange(`${directory}/${name}`));
    }).on('error', this.tellOf);
  }

  private async passOnWrite(path: string, file: MirroredFile): Promise<boolean> {
    const text = file.takeWrite();
    if (!text) return false;
    // A writer that does not truncate leaves the end of the old text behind its line.
    const [value] = text.split('\n');
    const { error } = await this.session.execute(`${commandLine('echo', value)} > ${quoteWord(path)}`);
    if (error) this.tell(`${this.realPath(path)}: the driver refused ${JSON.stringify(value)} with ${error.code}`);
    return true;
  }

  /** A read that fails leaves the file empty. */
  private async update(path: string, node: SysfsFile, file: MirroredFile): Promise<void> {
    let text: string;
    do text = node.mode & 0o444 ? (await this.session.execute(commandLine('cat', path))).output : '';
    while (await this.passOnWrite(path, file));
    if (this.copies.get(path)?.file === file) file.show(text, node.sizeBytes ? node.mode & 0o444 : node.mode);
  }
}
