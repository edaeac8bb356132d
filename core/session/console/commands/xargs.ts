import type { Errno } from '../../../base/errno';
import { usageError } from '../arguments';
import type { Command } from '../command';
import { failIfAny } from '../failure';
import { lookingCommand, runLooking } from '../looking';
import { integerArgument, parseOptions } from '../options';

export const xargs: Command = {
  name: 'xargs',
  usage: '[-0r] [-n COUNT | -I MARK] [COMMAND [ARGUMENT...]]',
  summary: "Runs a command that only looks, with a pipe's words as its last arguments",
  traits: { looks: true },
  takesPaths: true,
  *run(context, args) {
    const { flags, values, operands } = parseOptions(xargs, args, { letters: '0rn:I:', endsAtOperand: true });
    if (context.input === undefined) throw usageError(xargs);
    const [name = 'echo', ...first] = operands;
    const command = lookingCommand(context, 'xargs', name);
    const { I: mark, n: count = mark && '1' } = values;
    const items = context.input.split(flags.includes('0') ? '\0' : mark ? /\n[ \t]*/ : /\s+/).filter(Boolean);
    const size = count ? integerArgument(xargs, count, [1, Infinity], 'xargs: -n takes a number from 1') : Infinity;
    const runsOnce = items.length === 0 && !mark && !flags.includes('r');
    const failures: Errno[] = [];
    for (let at = 0; at < items.length + Number(runsOnce); at += mark ? 1 : size) {
      const filled = mark
        ? first.map((arg) => arg.split(mark).join(items[at]))
        : first.concat(items.slice(at, at + size));
      const failure = yield* runLooking(context, command, filled);
      if (failure) failures.push(failure);
    }
    failIfAny(failures);
  },
};
