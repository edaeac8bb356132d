import { usageError } from './arguments';
import type { Command } from './command';
import { integerArgument, parseOptions, type OptionSpec } from './options';

/** A replay must refuse what was refused when its recording was made. These are the rules before `ShellHabits`. */

type FormerReading = (command: Command, args: readonly string[]) => readonly string[];

const taking =
  (spec: OptionSpec): FormerReading =>
  (command, args) => (parseOptions(command, args, spec), args);

const withPlainCount: FormerReading = (command, args) => {
  const spelledOut = args.map((arg, index) => (index === 0 ? arg.replace(/^-(\d+)$/, '-n$1') : arg));
  const { values, operands } = parseOptions(command, spelledOut, { letters: 'n:', long: { lines: 'n' } });
  const count = integerArgument(command, values.n ?? '10', [0, Infinity], `${command.name}: bad number of lines`);
  return [`-n${count}`, '--', ...operands];
};

const FORMER_READINGS: Record<string, FormerReading | undefined> = {
  cd: (_command, args) => args.map((arg) => (arg === '-' ? './-' : arg)),
  ls: taking({ letters: 'ladA1h' }),
  cat: taking({ letters: '' }),
  head: withPlainCount,
  tail: withPlainCount,
  hexdump: taking({ letters: 'Cvs:n:' }),
  dmesg: taking({ letters: 'tcC', long: { notime: 't', 'read-clear': 'c', clear: 'C' } }),
  grep(command, args) {
    if (parseOptions(command, args, { letters: 'EFHhcilnoqrsvwe:' }).flags.split('e').length > 2)
      throw usageError(command);
    return args;
  },
};

const LATER_COMMANDS = ['cut', 'find', 'history', 'sort', 'sudo', 'tee', 'uniq', 'wc', 'xargs'];

export function formerCommands(commands: readonly Command[]): Command[] {
  return commands
    .filter(({ name }) => !LATER_COMMANDS.includes(name))
    .map((command) => {
      const read = FORMER_READINGS[command.name];
      return read ? { ...command, run: (context, args) => command.run(context, read(command, args)) } : command;
    });
}
