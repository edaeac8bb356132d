import path from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { Backend } from '../../main/backend/backend';
import { MODULES } from '../../main/modules';
import type { BackendMessage } from '../../main/backend/protocol';
import type { BoardOptions } from '../../main/options';
import { folderWith, ROOT } from './cli';

export const FIRST_STEPS = path.join(ROOT, 'resources/examples/first-steps.yaml');

/** A backend with settings of its own, for the length of the calling test. */
export function newBackend(settingsFolder = folderWith(), options: BoardOptions = {}) {
  const backend = new Backend(MODULES, { ...options, settingsFolder });
  onTestFinished(() => backend.dispose());
  return backend;
}

/** Talks to a backend as a window does, with no window. */
export function connectTo(backend: Backend) {
  const received: BackendMessage[] = [];
  const connection = backend.connect({ send: (text) => received.push(JSON.parse(text)) });
  let nextId = 0;

  /** Gives the result, or throws the backend's message. */
  async function request(name: string, params: unknown = {}) {
    const id = nextId++;
    await connection.receive(JSON.stringify({ type: 'request', id, name, params }));
    const answer = received.find((message) => 'id' in message && message.id === id);
    if (answer?.type === 'result') return answer.result;
    throw new Error(answer?.type === 'error' ? answer.message : 'no answer');
  }

  /** Gives the function that lists every value sent so far. */
  function subscribe(name: string, params: unknown = {}) {
    const id = nextId++;
    void connection.receive(JSON.stringify({ type: 'subscribe', id, name, params }));
    const values = () =>
      received
        .flatMap((message) => (message.type === 'views' ? message.changes : []))
        .flatMap(([changed, value]) => (changed === id ? [value] : []));
    return Object.assign(values, { end: () => connection.receive(JSON.stringify({ type: 'unsubscribe', id })) });
  }

  return { connection, received, request, subscribe };
}

/** As `connectTo`, for a window that shows the backend's questions. A request that asks waits for `answer`. */
export function askedWindow(backend: Backend) {
  const client = connectTo(backend);
  const { request, subscribe } = client;
  subscribe('question');

  function view(name: string, params: unknown = {}) {
    const values = subscribe(name, params);
    void values.end();
    return values().at(-1);
  }

  /** Gives the question. */
  async function answer(choice: string) {
    await expect.poll(() => view('question')).not.toBeNull();
    const question = view('question');
    await request('question.answer', { number: question.number, choice: choice === 'Cancel' ? null : choice });
    return question;
  }

  /** Makes a request that must ask exactly once, and gives its question. */
  async function answering(choice: string, name: string, params?: unknown) {
    const outcome = request(name, params).then(
      () => 'done',
      ({ message }) => message,
    );
    const question = await answer(choice);
    expect(await outcome).toMatch(choice === 'Cancel' ? /^Cancelled/ : /^done$/);
    return question;
  }

  /** Gives the outputs of lines that must work. */
  async function run(...lines: string[]) {
    const results = await request('console.run', { lines });
    expect(results.filter(({ error }) => error)).toEqual([]);
    return results.map(({ output }) => output);
  }

  return { ...client, view, answer, answering, run };
}
