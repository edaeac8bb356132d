import { spawn } from 'node:child_process';
import type { Readable, Writable } from 'node:stream';
import { Turns } from '../../core/base/turns';
import type { Shell, SshDestination } from '../../core/features/adapters/host';
import { LinkError } from '../../core/features/adapters/link';
import { plainText } from '../../core/features/adapters/linux/survey';
import { silenceOf, within } from './native';

/** Time for ssh to ask for a password, or about a new host's key. */
const LOGIN_TIMEOUT_MS = 60_000;
const MOST_OUTPUT_CHARACTERS = 1 << 24;
const KEPT_COMPLAINT_CHARACTERS = 1000;
const END = /\nrailbench-end (\d+) (\d+)\n$/;
const END_CHARACTERS = 64;
/**
 * Ctrl+C goes to all of a terminal's programs, and a sweep needs the connection to put its old value back. ssh cannot
 * leave the terminal, where it may have to ask for a password, but it goes on ignoring what it starts out ignoring.
 */
const SPARING = process.platform === 'win32' ? [] : ['/bin/sh', '-c', 'trap "" INT HUP; exec "$@"', 'ssh'];

type Result = Awaited<ReturnType<Shell['run']>>;

/** Runs scripts in turn, in a shell that reads `input` and writes `output`. */
export class ShellConnection {
  readonly lossListeners = new Set<() => void>();
  loss: LinkError | undefined;
  private heard: string[] = [];
  private heardCharacters = 0;
  private tail = '';
  private count = 0;
  private readonly turns = new Turns();
  private waiting: { resolve(result: Result): void; reject(error: Error): void } | undefined;

  constructor(
    private readonly input: Writable,
    output: Readable,
    private readonly hangUp: () => void,
  ) {
    input.on('error', () => undefined);
    output.setEncoding('latin1').on('data', (text: string) => this.hear(text));
  }

  run(script: string, timeoutMs: number): Promise<Result> {
    return this.turns.take(() => this.exchange(script, timeoutMs));
  }

  end(reason: string): void {
    if (this.loss) return;
    this.loss = new LinkError(reason);
    this.waiting?.reject(this.loss);
    this.hangUp();
    for (const listener of this.lossListeners) listener();
  }

  private async exchange(script: string, timeoutMs: number): Promise<Result> {
    if (this.loss) throw this.loss;
    const answer = new Promise<Result>((resolve, reject) => (this.waiting = { resolve, reject }));
    // A shell runs a last line that was cut short, which could be another write. Without its brace, it is an error.
    this.input.write(`{ ${script}\n} </dev/null 2>&1; printf '\\nrailbench-end %s %s\\n' ${++this.count} $?\n`);
    try {
      return await within(timeoutMs, silenceOf(timeoutMs), answer);
    } catch (error) {
      this.end((error as Error).message);
      throw error;
    } finally {
      this.waiting = undefined;
    }
  }

  private hear(text: string): void {
    this.heard.push(text);
    this.heardCharacters += text.length;
    if (this.heardCharacters > MOST_OUTPUT_CHARACTERS) return this.end('it keeps sending data');
    this.tail = (this.tail + text).slice(-END_CHARACTERS);
    const end = END.exec(this.tail);
    if (Number(end?.[1]) !== this.count || !end) return;
    this.waiting?.resolve({ status: Number(end[2]), output: this.heard.join('').slice(0, -end[0].length) });
    [this.heard, this.heardCharacters, this.tail] = [[], 0, ''];
  }
}

/** The user's own ssh, with their settings. It asks for a password by itself, and we never see one. */
function logIn({ login, port }: SshDestination): ShellConnection {
  const [program, ...args] = [...SPARING, 'ssh', '-T', ...(port ? ['-p', String(port)] : []), '--', login, 'sh'];
  const child = spawn(program, args, { windowsHide: true });
  const connection = new ShellConnection(child.stdin, child.stdout, () => {
    for (const stream of [child.stdin, child.stdout, child.stderr]) stream.destroy();
    child.kill();
  });
  let complaints = '';
  child.stderr.setEncoding('latin1');
  child.stderr.on('data', (text: string) => (complaints = (complaints + text).slice(-KEPT_COMPLAINT_CHARACTERS)));
  child.on('error', ({ message }) => connection.end(`ssh does not start (${message}); install OpenSSH's client`));
  child.on('close', () => {
    const last = plainText(complaints.trim().split('\n').at(-1) ?? '');
    connection.end(last ? `the connection ended: ${last}` : 'the connection ended');
  });
  return connection;
}

/** Gives shells that share one connection for each destination. It ends when the last of them is closed. */
export function sshShells(connect = logIn): (destination: SshDestination) => Promise<Shell> {
  const open = new Map<string, { connection: ShellConnection; userCount: number }>();
  return async (destination) => {
    const key = JSON.stringify(destination);
    const known = open.get(key);
    const shared = known && !known.connection.loss ? known : { connection: connect(destination), userCount: 0 };
    const { connection } = shared;
    open.set(key, shared);
    shared.userCount++;
    // This also takes whatever the login prints.
    await connection.run('true', LOGIN_TIMEOUT_MS);
    const lossListeners = new Set<() => void>();
    const tell = (): void => lossListeners.forEach((listener) => listener());
    connection.lossListeners.add(tell);
    return {
      lossListeners,
      run: (script, timeoutMs) => connection.run(script, timeoutMs),
      async close() {
        if (connection.lossListeners.delete(tell) && --shared.userCount === 0) connection.end('it is closed');
      },
    };
  };
}
