import type { Session } from '../session';
import type { Task } from '../../base/task';
import type { Paths } from './paths';

/** What a command does, for whoever must treat some commands differently. With none, it may change anything. */
export interface Traits {
  /** It only reads, so it can run at a moment of a recording without leaving that. */
  readonly looks?: boolean;
  /** It changes the board's physical side, and so belongs in the story of a fault. */
  readonly meddles?: boolean;
  /** The input that it holds. A later line that holds the same one makes it needless. */
  readonly holds?: string;
  /** It only lets this much time pass. It can be interrupted, and needs no replay. */
  readonly waitsNs?: number;
  /** It is a test, which passes or fails. */
  readonly checks?: boolean;
  /** Its output tells of railbench and not of the board, and changes from release to release. */
  readonly describesProgram?: boolean;
  /** It carries the traffic of something outside. Nobody typed it, so `history` leaves it out. */
  readonly relays?: boolean;
}

export interface CommandResult {
  command: string;
  traits: Traits;
  output: string;
  /** `code` is an errno name, or `EXPECT` for an expectation that did not hold. */
  error: { code: string; message: string } | null;
  /** The error's cause alone, without the command or the file that its message names. */
  reason?: string;
  /** What a real tool would say on standard error and carry on from. Left out if there is nothing. */
  stderr?: string;
  /** The error is a question, which `bench confirm` answers. Left out otherwise. */
  awaitsConfirmation?: true;
}

/** A result as programs get it, from `run --json` and the API. */
export type PublishedResult = Omit<CommandResult, 'traits' | 'reason'>;

export function publishedResult({
  command,
  output,
  error,
  stderr,
  awaitsConfirmation,
}: CommandResult): PublishedResult {
  const published: PublishedResult = { command, output, error };
  if (stderr !== undefined) published.stderr = stderr;
  if (awaitsConfirmation) published.awaitsConfirmation = true;
  return published;
}

export interface CommandContext {
  readonly session: Session;
  /** Adds to the command's output, exactly as given. */
  print(text: string): void;
  /** Adds a line to what the command says beside its output. */
  warn(line: string): void;
  /** Marks the command's failure as a question for the user. */
  noteQuestion(): void;
  readonly paths: Paths;
  /** The output of the command before it in a pipe. */
  readonly input: string | undefined;
}

/** A console command. It fails by throwing an Errno whose message is what the user should read. */
export interface Command {
  name: string;
  /** What follows the name, as in `DEVICE.INPUT VALUE`. */
  usage: string;
  summary: string;
  /** A function gets the arguments after braces, and before wildcards, are expanded. It may throw an Errno for those that `run` refuses. */
  traits?: Traits | ((args: readonly string[]) => Traits);
  run(context: CommandContext, args: readonly string[]): Task;
  /** Candidates for the argument after `args`. The console filters them by what has been typed. */
  complete?(session: Session, args: readonly string[]): string[];
  /** Its arguments complete as paths. */
  takesPaths?: boolean;
  /** Whether `{a,b}` expands in an argument. Left out, it does if the command `takesPaths`: in free text, braces are text. */
  expandsBraces?(arg: string, args: readonly string[]): boolean;
}
