import { Errno } from '../../base/errno';
import { attempt, type Task } from '../../base/task';
import type { Command, CommandContext } from './command';
import { shellFeature } from './shell';

const NOT_FOR_OTHERS = ['cd', 'find', 'xargs'];

/**
 * A command for `xargs` or `find -exec` to run. A line's traits are settled before any file is found, so it must be
 * one that only looks, whatever its arguments.
 */
export function lookingCommand({ session }: CommandContext, caller: string, name: string): Command {
  const { byName } = session.use(shellFeature).commands;
  const allowed = [...byName.values()].filter(
    ({ name, takesPaths, traits }) =>
      name === 'echo' || (takesPaths && typeof traits === 'object' && traits.looks && !NOT_FOR_OTHERS.includes(name)),
  );
  const command = allowed.find((each) => each.name === name);
  if (command) return command;
  const names = allowed.map((each) => each.name).join(', ');
  throw new Errno('EINVAL', `${caller} runs only ${names}; to write several files, use "echo VALUE | tee FILE..."`);
}

/** Gives its failure, if any. */
export function* runLooking(context: CommandContext, command: Command, args: string[]): Task<Errno | undefined> {
  return (yield* attempt(command.run({ ...context, input: undefined }, args))) || undefined;
}
