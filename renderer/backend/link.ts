import { ref, shallowReactive } from 'vue';
import type { ParamsOf, Requests, ResultOf } from '../../main/modules/contract';
import type { BackendMessage, WindowMessage, InputFault } from '../../main/backend/protocol';
import type { Bridge } from '../../preload/bridge';

/** The backend has turned a request down, and says why in words for the user. */
export class BackendError extends Error {
  constructor(
    message: string,
    readonly fault?: InputFault,
  ) {
    super(message);
  }
}

/** The backend asked, and the user cancelled. What was to follow the request is dropped, and nothing is shown. */
export class Declined extends BackendError {}

export interface Asked {
  name: keyof Requests;
  params: unknown;
}

/** Undefined in a browser. */
export const desktop = (window as { railbench?: Bridge }).railbench;
export const isConnected = ref(true);
/** Told of notices and menu commands. */
export const backendListeners = new Set<(message: BackendMessage) => void>();

const LOST = 'The connection to railbench is lost.';
const pending = shallowReactive(
  new Map<number, Asked & { resolve(result: unknown): void; reject(error: Error): void }>(),
);
/** The requests that wait for their answers, the oldest first. */
export const unanswered: ReadonlyMap<number, Asked> = pending;
const subscribers = new Map<number, (value: unknown) => void>();
let nextId = 0;
let transmit: (text: string) => void;

function send(message: WindowMessage): void {
  if (isConnected.value) transmit(JSON.stringify(message));
}

function receive(text: string): void {
  const message = JSON.parse(text) as BackendMessage;
  if (message.type === 'views') {
    for (const [id, value] of message.changes) subscribers.get(id)?.(value);
  } else if (
    (message.type === 'result' || message.type === 'error') &&
    message.id !== null &&
    pending.has(message.id)
  ) {
    if (message.type === 'result') pending.get(message.id)?.resolve(message.result);
    else
      pending
        .get(message.id)
        ?.reject(new (message.isDeclined ? Declined : BackendError)(message.message, message.fault));
    pending.delete(message.id);
  } else {
    // A view that has failed has no value.
    if (message.type === 'error' && message.id !== null) subscribers.get(message.id)?.(null);
    for (const listener of backendListeners) listener(message);
  }
}

function openSocket(): (text: string) => void {
  const socket = new WebSocket(`ws://${location.host}/socket${location.search}`);
  const waiting: string[] = [];
  socket.onopen = () => waiting.splice(0).forEach((text) => socket.send(text));
  socket.onmessage = ({ data }) => receive(data as string);
  socket.onclose = () => {
    isConnected.value = false;
    for (const { reject } of pending.values()) reject(new BackendError(LOST));
    pending.clear();
  };
  return (text) => void (socket.readyState === WebSocket.OPEN ? socket.send(text) : waiting.push(text));
}

export function connect(): void {
  desktop?.onMessage(receive);
  transmit = desktop?.send ?? openSocket();
}

export function request<Name extends keyof Requests>(
  name: Name,
  params: ParamsOf<Requests[Name]>,
): Promise<ResultOf<Requests[Name]>> {
  if (!isConnected.value) return Promise.reject(new BackendError(LOST));
  return new Promise((resolve, reject) => {
    const id = nextId++;
    pending.set(id, { name, params, resolve, reject });
    send({ type: 'request', id, name, params });
  });
}

/** Gives the function that ends it. Components use `useView`. */
export function subscribe(name: string, params: unknown, onValue: (value: unknown) => void): () => void {
  const id = nextId++;
  subscribers.set(id, onValue);
  send({ type: 'subscribe', id, name, params });
  return () => {
    subscribers.delete(id);
    send({ type: 'unsubscribe', id });
  };
}
