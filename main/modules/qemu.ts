import { dirname, resolve } from 'node:path';
import { z } from 'zod';
import { Errno } from '../../core/base/errno';
import { filesNamedIn } from '../../core/links/qemu/arguments';
import { splitWords } from '../../core/session/console/words';
import type { Backend } from '../backend/backend';
import { describeFailure, Refusal } from '../backend/failure';
import { endpoint, pathParam, type BackendModule } from '../backend/module';
import { noteInput } from '../files/files-in-use';
import { Guest } from '../qemu/guest';
import { defaultProgram, PROGRAM_NAME } from '../qemu/program';
import { SetupProcess } from '../qemu/setup-process';

const KEPT_CHARACTERS = 256 * 1024;
const LONGEST_TEXT = 65_536;

/** As a shell would take them, but for its expansions. A pasted command may break its lines with a backslash. */
function argumentsIn(text: string): string[] {
  const words = splitWords(text.replace(/\\\r?\n/g, ' '));
  const operator = words.find(({ kind }) => kind === 'operator');
  if (operator) throw new Errno('EINVAL', `QEMU is run without a shell, so quote the "${operator.text}"`);
  return words.map((word) => word.text);
}

/** The QEMU of the running board, and what its console has shown. It ends with the session. */
class AppGuest {
  guest: Guest | undefined;
  /** It outlasts a board. */
  setup: SetupProcess | undefined;
  private starting: Promise<unknown> | undefined;
  private shown = '';
  /** Of all that guests have shown, so that a window can ask for what it lacks. */
  private shownCount = 0;

  constructor(private readonly backend: Backend) {
    backend.stakes.add({
      losses: () => (this.isRunning ? [{ text: 'QEMU ends, and its guest is switched off.' }] : []),
      keep: () => this.stopGuest(),
    });
  }

  get isRunning(): boolean {
    return this.guest !== undefined || this.starting !== undefined;
  }

  async start(program: string | undefined, argumentText: string): Promise<void> {
    if (this.isRunning) throw new Refusal('QEMU is running. Stop it first.');
    await (this.starting = this.launch(program, argumentText)).finally(() => (this.starting = undefined));
  }

  shownSince(count: number): { text: string; count: number } {
    const { shown, shownCount } = this;
    return { text: shown.slice(Math.max(0, shown.length - (shownCount - count))), count: shownCount };
  }

  build(): void {
    if (this.setup) throw new Refusal('QEMU is being built.');
    this.setup = new SetupProcess((text) => this.show(text));
    void this.setup.ended.then((isBuilt) => {
      this.setup = undefined;
      this.say(isBuilt ? 'QEMU is ready to start' : 'QEMU was not built');
    });
  }

  async dispose(): Promise<void> {
    await this.setup?.stop();
    await this.stopGuest();
  }

  private async stopGuest(): Promise<void> {
    await this.starting?.catch(() => undefined);
    await this.guest?.stop();
  }

  private async launch(program: string | undefined, argumentText: string): Promise<void> {
    const { backend } = this;
    const { session, clock } = backend.live();
    const args = argumentsIn(argumentText);
    const cwd = backend.document?.path ? dirname(backend.document.path) : undefined;
    for (const file of filesNamedIn(args)) noteInput(resolve(cwd ?? '', file));
    const guest = (this.guest = await Guest.start(session, {
      program,
      args: ['-nographic', ...args],
      stdio: 'pipe',
      cwd,
      clock,
      warn: (warning) => this.say(`warning: ${warning}`),
      onMachine: (name) => this.say(`The machine is ${name}; -M names another`),
    }));
    const { stdin, stdout, stderr } = guest.process;
    // A key may be pressed just as QEMU ends.
    stdin?.on('error', () => undefined);
    for (const output of [stdout, stderr]) output?.setEncoding('utf8').on('data', (text: string) => this.show(text));
    void guest.ended
      .then((status) => `QEMU ended with status ${status}`, describeFailure)
      .then((outcome) => {
        this.guest = undefined;
        this.say(outcome);
      });
  }

  private say(news: string): void {
    this.show(`${this.shown === '' || this.shown.endsWith('\n') ? '' : '\n'}# ${news}\n`);
  }

  private show(text: string): void {
    this.shown = (this.shown + text).slice(-KEPT_CHARACTERS);
    this.shownCount += text.length;
    this.backend.changed();
  }
}

const appGuest = (backend: Backend): AppGuest => new AppGuest(backend);
const textParam = z.string().max(LONGEST_TEXT);

export const qemuModule = {
  views: {
    'qemu.state': endpoint({}, (backend) => {
      const { isRunning, guest, setup } = backend.use(appGuest);
      const isBuilt = defaultProgram() !== PROGRAM_NAME;
      return { isRunning, isBuilt, isBuilding: setup !== undefined, buses: guest?.buses ?? [] };
    }),
    'qemu.console': endpoint({ since: z.number().int().min(0) }, (backend, { since }) =>
      backend.use(appGuest).shownSince(since),
    ),
  },
  requests: {
    'qemu.start': endpoint({ program: pathParam.optional(), args: textParam }, (backend, { program, args }) =>
      backend.use(appGuest).start(program, args),
    ),
    'qemu.build': endpoint({}, (backend) => backend.use(appGuest).build()),
    'qemu.stop': endpoint({}, (backend) => backend.use(appGuest).dispose()),
    'qemu.type': endpoint({ text: textParam }, (backend, { text }) => {
      backend.use(appGuest).guest?.process.stdin?.write(text);
    }),
  },
} satisfies BackendModule;
