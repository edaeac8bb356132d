import { InvalidArgumentError, type Command } from 'commander';

const HIGHEST_SEED = 2 ** 32 - 1;

/** What `withBoardOptions` adds to a subcommand's options. */
export interface BoardOptions {
  include?: string[];
  strict?: boolean;
  seed?: number;
  bmc?: boolean;
}

/** A parser for an option that takes a whole number, in decimal or as 0x... */
export function integerBetween(lowest: number, highest: number): (text: string) => number {
  return (text) => {
    const value = /^(\d+|0x[\da-f]+)$/i.test(text) ? Number(text) : NaN;
    if (value >= lowest && value <= highest) return value;
    throw new InvalidArgumentError(`Give a whole number from ${lowest} to ${highest}.`);
  };
}

export function withIncludeOption(command: Command): Command {
  const help = 'look for devicetree includes in DIR too';
  return command.option('-I, --include <DIR>', help, (folder, earlier: string[] = []) => [...earlier, folder]);
}

/** Adds the options of every subcommand that opens a board. */
export function withBoardOptions(command: Command): Command {
  return withIncludeOption(command)
    .option('--strict', "treat the board's warnings as errors")
    .option('--bmc', 'give a board that has no BMC one that polls all of its sensors')
    .option('--seed <N>', 'seed for everything random (default: 0)', integerBetween(0, HIGHEST_SEED));
}
