import { z } from 'zod';
import { holdsTooManyValues } from '../../core/base/json-weight';
import { Declined, describeFailure, inputFaultOf, Refusal } from './failure';
import type { Backend } from './backend';
import type { Endpoint } from './module';
import { LONGEST_MESSAGE_BYTES, windowMessage, type BackendMessage, type WindowMessage } from './protocol';

/** The way to one window. */
export interface Outlet {
  send(text: string): void;
  /** Whether earlier messages are still waiting to go. Views are held back meanwhile. */
  isBacklogged?(): boolean;
}

interface Subscription {
  view: Endpoint | undefined;
  compute(): unknown;
  text?: string;
  /** A view that gives the same frozen object again has not changed. */
  frozen?: unknown;
  tookMs: number;
  restsUntilMs: number;
}

const MOST_SUBSCRIPTIONS = 1000;
/** Requests wait behind a long command. A short one counts as `LEAST_REQUEST_BYTES`, for all that hangs on it. */
const MOST_WAITING_BYTES = 64 * 2 ** 20;
const LEAST_REQUEST_BYTES = 8192;
/** A view rests for this many times what it took, so that a huge board slows its own panes and nothing else. */
const REST_FACTOR = 8;
const CHEAP_VIEW_MS = 2;
/** A user who waits for an answer cuts short the rest of any view that takes less than a frame. */
const FRAME_MS = 16;

function parseMessage(text: unknown): WindowMessage | undefined {
  if (typeof text !== 'string' || text.length > LONGEST_MESSAGE_BYTES || holdsTooManyValues(text)) return undefined;
  try {
    return windowMessage.parse(JSON.parse(text));
  } catch {
    return undefined;
  }
}

/** The one gate between a window and the backend: it checks every message, and sends the views that have changed. */
export class Connection {
  private readonly subscriptions = new Map<number, Subscription>();
  private waitingBytes = 0;

  constructor(
    private readonly backend: Backend,
    private readonly outlet: Outlet,
  ) {}

  async receive(text: unknown): Promise<void> {
    const message = parseMessage(text);
    if (!message) return this.send({ type: 'error', id: null, message: 'not a railbench message' });
    const { id } = message;
    const sizeBytes = Math.max(String(text).length, LEAST_REQUEST_BYTES);
    this.waitingBytes += sizeBytes;
    try {
      if (this.waitingBytes > MOST_WAITING_BYTES)
        throw new Refusal('The requests that wait are past the limit of 8,192, or of 64 MiB. Let them finish first.');
      if (message.type === 'unsubscribe') this.subscriptions.delete(id);
      else if (message.type === 'subscribe') this.subscribe(id, message);
      else await this.answer(id, this.prepare(this.backend.requests, message));
    } catch (error) {
      const isDeclined = error instanceof Declined || undefined;
      this.send({ type: 'error', id, message: describeFailure(error), fault: inputFaultOf(error), isDeclined });
    } finally {
      this.waitingBytes -= sizeBytes;
    }
  }

  shows(view: Endpoint): boolean {
    return [...this.subscriptions.values()].some((subscription) => subscription.view === view);
  }

  send(message: BackendMessage): void {
    this.outlet.send(JSON.stringify(message));
  }

  /** Sends what has changed, in one message. False if something was held back for a later call. */
  refresh(isAwaited: boolean = false): boolean {
    if (this.outlet.isBacklogged?.()) return false;
    const nowMs = performance.now();
    const rested = [...this.subscriptions].filter(
      ([, { restsUntilMs, tookMs }]) => restsUntilMs <= nowMs || (isAwaited && tookMs < FRAME_MS),
    );
    const isComplete = rested.length === this.subscriptions.size;
    this.sendChanges(rested);
    return isComplete;
  }

  private prepare(
    endpoints: Map<string, Endpoint>,
    { name, params }: { name: string; params: unknown },
  ): () => unknown {
    const endpoint = endpoints.get(name);
    if (!endpoint) throw new Refusal(`the backend offers no "${name}"`);
    const parsed = endpoint.params.safeParse(params);
    if (!parsed.success) throw new Refusal(`${name}: ${z.prettifyError(parsed.error)}`);
    return () => endpoint.run(this.backend, parsed.data);
  }

  /** The views go first, so that a window that has its answer also shows what came of it. */
  private async answer(id: number, run: () => unknown): Promise<void> {
    const result = await this.backend.whileBusy(run);
    this.refresh(true);
    this.send({ type: 'result', id, result });
  }

  private subscribe(id: number, message: { name: string; params: unknown }): void {
    const { views } = this.backend;
    const compute = this.prepare(views, message);
    if (this.subscriptions.size >= MOST_SUBSCRIPTIONS) throw new Refusal(`more than ${MOST_SUBSCRIPTIONS} views`);
    const subscription = { view: views.get(message.name), compute, tookMs: 0, restsUntilMs: 0 };
    this.subscriptions.set(id, subscription);
    this.sendChanges([[id, subscription]]);
  }

  private sendChanges(subscriptions: [number, Subscription][]): void {
    const changes: string[] = [];
    for (const [id, subscription] of subscriptions) {
      try {
        if (this.update(subscription)) changes.push(`[${id},${subscription.text}]`);
      } catch (error) {
        this.subscriptions.delete(id);
        this.send({ type: 'error', id, message: describeFailure(error), fault: inputFaultOf(error) });
      }
    }
    // Joined by hand, because each value has already been made into text to be compared.
    if (changes.length > 0) this.outlet.send(`{"type":"views","changes":[${changes.join()}]}`);
  }

  private update(subscription: Subscription): boolean {
    const startMs = performance.now();
    const value = subscription.compute() ?? null;
    const text = value === subscription.frozen ? subscription.text : JSON.stringify(value);
    subscription.frozen = Object.isFrozen(value) ? value : undefined;
    const tookMs = performance.now() - startMs;
    subscription.tookMs = tookMs;
    if (tookMs > CHEAP_VIEW_MS) subscription.restsUntilMs = startMs + tookMs * REST_FACTOR;
    if (text === subscription.text) return false;
    subscription.text = text;
    return true;
  }
}
