import { writeFile, type SysfsNode } from '../../linux/sysfs';
import type { Feature, Subsystem } from '../feature';
import type { Session } from '../session';
import { Edition } from '../../base/edition';
import { Errno } from '../../base/errno';
import { InputError } from '../../base/input-error';
import { attempt, type Task } from '../../base/task';
import type { CommandContext, CommandResult } from './command';
import { CommandTable, type CommandStage, type ParsedLine } from './command-table';
import { checkExpectation } from './expect';
import { saying } from './failure';
import { History, type HistoryState } from './history';
import { textFileService } from './host-files';
import { Paths } from './paths';
import type { Word } from './words';

const LONGEST_OUTPUT = 32 * 2 ** 20;

interface ShellState {
  workingPath: string;
  previousPath?: string;
  history?: HistoryState;
}

/** What one command is given, and what it has said. */
class Invocation implements CommandContext {
  output = '';
  stderr = '';
  hasAsked = false;

  constructor(
    readonly session: Session,
    readonly paths: Paths,
    readonly input: string | undefined,
  ) {}

  readonly print = (text: string): void => {
    if (this.output.length + text.length > LONGEST_OUTPUT)
      throw new Errno('E2BIG', 'the output is past the limit of 32 MiB; ask for less at a time');
    this.output += text;
  };
  readonly noteQuestion = (): void => void (this.hasAsked = true);
  readonly warn = (line: string): void => void (this.stderr += `${line}\n`);
}

function asErrno(thrown: unknown): Errno {
  if (thrown instanceof Errno) return thrown;
  if (thrown instanceof InputError) return new Errno('EINVAL', thrown.message, thrown.reason);
  throw thrown;
}

/** Runs the commands of console lines. */
export class Shell implements Subsystem {
  readonly paths: Paths;
  readonly history = new History();
  private readonly presentCommands: CommandTable;
  private formerCommands: CommandTable | undefined;
  private latest: Invocation | undefined;

  constructor(private readonly session: Session) {
    this.presentCommands = new CommandTable(session.equipment.features);
    this.paths = new Paths(session.kernel.root);
  }

  get commands(): CommandTable {
    if (this.session.edition >= Edition.ShellHabits) return this.presentCommands;
    return (this.formerCommands ??= new CommandTable(this.session.equipment.features, true));
  }

  save(): ShellState {
    const { workingPath, previousPath } = this.paths;
    return { workingPath, previousPath, history: this.history.state };
  }

  restore(state: unknown): void {
    const { workingPath, previousPath, history } = state as ShellState;
    Object.assign(this.paths, { workingPath, previousPath });
    if (history) this.history.state = history;
  }

  /** An older recording's checkpoints have no history, so its replay keeps none: where it starts must not matter. */
  remember(line: ParsedLine): void {
    if (this.session.edition >= Edition.ShellHabits) this.history.add(line);
  }

  /** Adds a line, once, to what the running command says beside its output. It is for code far below the command. */
  remark(line: string): void {
    if (!this.latest?.stderr.includes(line)) this.latest?.warn(line);
  }

  /** Marks the running command's failure as a question for the user. */
  noteQuestion(): void {
    this.latest?.noteQuestion();
  }

  *run(line: ParsedLine, isInterrupted?: () => boolean): Task<CommandResult> {
    const invocation = (this.latest = new Invocation(this.session, this.paths, undefined));
    let error: CommandResult['error'] = null;
    let reason: string | undefined;
    if (line.kind === 'pipe' && line.warning) invocation.warn(line.warning);
    try {
      if (line.kind === 'plain') yield* line.command.run(invocation, line.args);
      else if (line.kind === 'refused') throw line.failure;
      else if (!line.expectation) yield* this.runPipeline(line.stages, invocation);
      else
        error = yield* checkExpectation(
          line.expectation,
          this.session,
          () => this.runQuietly(line.stages),
          isInterrupted,
        );
    } catch (thrown) {
      const failure = asErrno(thrown);
      error = { code: failure.code, message: failure.message };
      reason = failure.reason;
    }
    const { nets } = this.session.hardware;
    for (const text of nets.takeWarnings()) invocation.warn(`warning: ${text}`);
    const loop = nets.takeLoop();
    if (loop && this.session.edition >= Edition.ExactEdges) error = { code: 'ELOOP', message: (reason = loop.reason) };
    const failure = this.session.world.takeFailure();
    if (failure) error = { code: failure.code, message: (reason = failure.reason) };
    const { output, stderr } = invocation;
    const result: CommandResult = { command: line.text, output, error, traits: line.traits };
    if (reason !== undefined) result.reason = reason;
    if (stderr !== '') result.stderr = stderr;
    if (error && invocation.hasAsked) result.awaitsConfirmation = true;
    return result;
  }

  private *runQuietly(stages: readonly CommandStage[]): Task<Pick<CommandResult, 'output' | 'error'>> {
    const invocation = new Invocation(this.session, this.paths, undefined);
    const failure = yield* attempt(this.runPipeline(stages, invocation));
    const error = failure instanceof Errno ? { code: failure.code, message: failure.message } : null;
    return { output: invocation.output, error };
  }

  /** A pipe fails with the first of its commands that does, so that no failed read goes unseen. */
  private *runPipeline(stages: readonly CommandStage[], into: Invocation): Task {
    let failure: Errno | undefined;
    let piped: string | undefined;
    for (const stage of stages) {
      const invocation = new Invocation(this.session, this.paths, piped);
      try {
        yield* this.runStage(stage, invocation);
      } catch (thrown) {
        failure ??= asErrno(thrown);
      }
      if (!stage.warnings) into.stderr += invocation.stderr;
      piped = (stage.warnings === 'merged' ? invocation.stderr : '') + (stage.outputFile ? '' : invocation.output);
    }
    into.print(piped ?? '');
    if (failure) throw failure;
  }

  private *runStage({ command, words: [, ...args], outputFile }: CommandStage, invocation: Invocation): Task {
    const target = outputFile && this.redirectionTo(outputFile);
    yield* command.run(invocation, this.paths.expand(args));
    if (!target || invocation.output === '') return;
    yield* saying((reason) => `${command.name}: write error: ${reason}`, writeFile(target, invocation.output));
  }

  private redirectionTo(word: Word): SysfsNode | undefined {
    const [path, ...others] = this.paths.expand([word]);
    if (others.length > 0) {
      throw new Errno('EINVAL', `${word.text}: ambiguous redirect; it matches ${others.length + 1} files`);
    }
    return this.paths.openForWriting(path);
  }
}

/** Every session has it, ahead of the features that it is handed. */
export const shellFeature: Feature<Shell> = {
  name: 'shell',
  services: [textFileService],
  create: (session) => new Shell(session),
};
