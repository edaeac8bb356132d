import { basename, extname, join, resolve } from 'node:path';
import type { BoardOptions } from '../options';
import { ScratchSpace } from '../files/own-files';
import { Connection, type Outlet } from './connection';
import type { Desktop } from './desktop';
import type { Ending } from './ending';
import { endpoint, type BackendModule, type Endpoint, type FileOpener } from './module';
import type { BackendMessage, Notice } from './protocol';
import { Questions } from './questions';
import { SessionOwner } from './session-owner';
import { configFolder, Settings } from './settings';
import { Uploads } from './uploads';

/** The board options apply to every board that is opened. */
export interface BackendOptions extends BoardOptions {
  desktop?: Desktop;
  settingsFolder?: string;
}

/** A feature's own state in a backend. */
export type BackendService<T extends object> = (backend: Backend) => T & { dispose?(): void | Promise<void> };

const REFRESH_MS = 50;
/** Every fourth tick of a running clock. Most of the window's work is done for each refresh, and a change must show in 100 ms. */
const RUNNING_REFRESH_MS = 70;
const LATEST_REFRESH_MS = 90;

/** A client that shows this view is one that can be asked. */
export const questionView = endpoint({}, (backend) => backend.questions.shown);

/** Holds what is open, runs its clock and serves its windows. Electron and `serve` each wrap one. */
export class Backend extends SessionOwner {
  readonly requests = new Map<string, Endpoint>();
  readonly views = new Map<string, Endpoint>();
  readonly openers: FileOpener[] = [];
  readonly settings: Settings;
  /** It goes last, when every service has closed its files. */
  readonly scratch = new ScratchSpace();
  readonly uploads = new Uploads();
  readonly questions: Questions = new Questions(
    () => [...this.connections].some((connection) => connection.shows(questionView)),
    () => this.changed(),
  );
  private readonly connections = new Set<Connection>();
  private readonly services = new Map<BackendService<object>, ReturnType<BackendService<object>>>();
  private readonly unseenNotices: Notice[] = [];
  private refreshTimer: NodeJS.Timeout | undefined;
  private refreshedMs = 0;
  private busyCount = 0;

  constructor(
    modules: readonly BackendModule[],
    readonly options: BackendOptions = {},
  ) {
    super();
    const settingsPath = join(options.settingsFolder ?? configFolder(), 'settings.json');
    this.settings = new Settings(settingsPath, (text) => this.notify('warning', text));
    for (const { requests = {}, views = {}, openers = [] } of modules) {
      for (const [name, request] of Object.entries(requests)) this.requests.set(name, request);
      for (const [name, view] of Object.entries(views)) this.views.set(name, view);
      this.openers.push(...openers);
    }
    for (const module of modules) module.setUp?.(this);
  }

  /** The one instance of a service in this backend, made at its first use. */
  use<T extends object>(service: BackendService<T>): T {
    if (!this.services.has(service)) this.services.set(service, service(this));
    return this.services.get(service) as T;
  }

  /** Hands a file to its opener. If that fails, what was open stays open. */
  async open(givenPath: string): Promise<void> {
    const path = resolve(givenPath);
    await (await this.openerFor(path)).open(this, path);
    if (!this.uploads.holds(path)) this.settings.rememberFile(path);
  }

  async close(): Promise<void> {
    await this.replace({
      sequel: 'other',
      title: `Close ${this.document?.title}?`,
      action: 'Close',
      prepare: () => ({}),
    });
  }

  /** The question and the sequel of opening this file. */
  opening(path: string): Omit<Ending, 'prepare'> {
    return path === this.document?.path
      ? { sequel: 'reload', title: `Reload ${basename(path)} and restart?`, action: 'Restart' }
      : { sequel: 'other', title: `Open ${basename(path)}?`, action: 'Open' };
  }

  /** Has the views worked out again soon. Requests and the clock do this by themselves. */
  changed(delayMs: number = REFRESH_MS): void {
    if (this.connections.size > 0) this.refreshTimer ??= setTimeout(() => this.refresh(), delayMs);
  }

  /** Keeps the views fresh during work that takes a while, and after it. */
  async whileBusy<T>(work: () => T): Promise<Awaited<T>> {
    this.busyCount++;
    this.changed();
    try {
      return await work();
    } finally {
      this.busyCount--;
      this.changed();
    }
  }

  /** Shows a message in every window, or in the first that connects. */
  notify(level: Notice['level'], text: string): void {
    if (this.connections.size === 0) this.unseenNotices.push({ level, text });
    this.broadcast({ type: 'notice', notice: { level, text } });
    this.changed();
  }

  broadcast(message: BackendMessage): void {
    for (const connection of this.connections) connection.send(message);
  }

  connect(outlet: Outlet): Connection {
    const connection = new Connection(this, outlet);
    this.connections.add(connection);
    for (const notice of this.unseenNotices.splice(0)) connection.send({ type: 'notice', notice });
    return connection;
  }

  disconnect(connection: Connection): void {
    this.connections.delete(connection);
    if (!this.questions.hasAudience()) this.withdrawQuestion();
  }

  /** It asks nothing. Where the user can be asked, an ending with the sequel `quit` comes first. */
  async dispose(): Promise<void> {
    this.interrupt();
    this.connections.clear();
    clearTimeout(this.refreshTimer);
    this.settings.flush();
    for (const service of this.services.values()) await service.dispose?.();
    await this.shutDown();
    await this.uploads.dispose();
    this.scratch.remove();
  }

  /** A refresh that comes right after a tick shows no stale time, so it can come less often. */
  protected clockMoved(): void {
    const sinceMs = performance.now() - this.refreshedMs;
    if (sinceMs >= RUNNING_REFRESH_MS) this.refresh();
    else this.changed(LATEST_REFRESH_MS - sinceMs);
  }

  private refresh(): void {
    clearTimeout(this.refreshTimer);
    this.refreshTimer = undefined;
    this.refreshedMs = performance.now();
    const heldBack = [...this.connections].filter((connection) => !connection.refresh());
    if (heldBack.length > 0 || this.busyCount > 0) this.changed();
  }

  /** The first opener has the files that none claims, since it knows best how to say what is wrong with them. */
  private async openerFor(path: string): Promise<FileOpener> {
    const extension = extname(path).slice(1).toLowerCase();
    for (const opener of this.openers) {
      if (opener.extensions.includes(extension) && ((await opener.accepts?.(path)) ?? true)) return opener;
    }
    return this.openers.find((opener) => opener.recognises?.(path)) ?? this.openers[0];
  }
}
