import { readFile } from '../../linux/sysfs';
import { Errno } from '../../base/errno';
import { attempt, type Task } from '../../base/task';
import { usageError } from './arguments';
import type { Command, CommandContext } from './command';
import type { Paths } from './paths';

function* readPath(paths: Paths, path: string): Task<string> {
  return yield* readFile(paths.resolve(path));
}

/** A failure with a file, worded as the file tools do, and with a hint at a misspelt name. */
export function fileFailure(prefix: string, paths: Paths, path: string, { code, message }: Errno): Errno {
  const reason = message + (code === 'ENOENT' ? paths.hintFor(path) : '');
  return new Errno(code, `${prefix}: ${reason}`, reason);
}

/** Hands each file's text to `use`, or the pipe's if no file is named. It carries on past failures, and gives them. */
export function* readFiles(
  command: Command,
  { paths, input }: CommandContext,
  files: readonly string[],
  use: (text: string, path: string) => void,
): Task<Errno[]> {
  if (files.length === 0) {
    if (input === undefined) throw usageError(command);
    use(input, '(standard input)');
  }
  const failures: Errno[] = [];
  for (const path of files) {
    const text = yield* attempt(readPath(paths, path));
    if (text instanceof Errno) failures.push(fileFailure(`${command.name}: ${path}`, paths, path, text));
    else use(text, path);
  }
  return failures;
}

/** The same, for the lines of all the files together. */
export function* readLines(
  command: Command,
  context: CommandContext,
  files: readonly string[],
): Task<{ lines: string[]; failures: Errno[] }> {
  const texts: string[] = [];
  const failures = yield* readFiles(command, context, files, (text) => void texts.push(text));
  return { lines: texts.flatMap(linesOf), failures };
}

/** Without their newlines. */
export function linesOf(text: string): string[] {
  return text === '' ? [] : text.replace(/\n$/, '').split('\n');
}
