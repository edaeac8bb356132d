import { InvalidArgumentError, type Command } from 'commander';

const HIGHEST_SEED = 2 ** 32 - 1;
const HIGHEST_BUS = 2 ** 31 - 1;

/** What `withBoardOptions` adds to a subcommand's options. */
export interface BoardOptions {
  include?: string[];
  chipModule?: string[];
  entityManager?: string[];
  pidConfig?: string;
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

export const busNumber = integerBetween(0, HIGHEST_BUS);

/** A parser for an option that may be repeated. */
export function another(text: string, earlier: string[] = []): string[] {
  return [...earlier, text];
}

/** The program loads them before any subcommand runs. */
export function withChipModuleOption(command: Command): Command {
  return command.option('--chip-module <FILE>', 'run this JavaScript module, for the chips that it defines', another);
}

/** Adds the options that reading a board needs. */
export function withIncludeOption(command: Command): Command {
  return withChipModuleOption(command).option(
    '-I, --include <DIR>',
    'look for devicetree includes in DIR too',
    another,
  );
}

/** Adds the options of every subcommand that opens a board. */
export function withBoardOptions(command: Command): Command {
  return withIncludeOption(command)
    .option(
      '--entity-manager <PATH>',
      "fit this file of OpenBMC's (FILE@BUS:ADDRESS places it), or those of this folder whose Probe matches",
      another,
    )
    .option('--pid-config <FILE>', "control the fans by phosphor-pid-control's own JSON")
    .option('--strict', "treat the board's warnings as errors")
    .option('--bmc', 'give a board that has no BMC one that polls all of its sensors')
    .option('--seed <N>', 'seed for everything random (default: 0)', integerBetween(0, HIGHEST_SEED));
}

/** The words that give these options on a command line. */
export function flagsOf(options: Omit<BoardOptions, 'seed' | 'strict'>): string[] {
  const each = (flag: string, values: string | string[] = []): string[] =>
    [values].flat().flatMap((one) => [flag, one]);
  return [
    ...each('--include', options.include),
    ...each('--chip-module', options.chipModule),
    ...each('--entity-manager', options.entityManager),
    ...each('--pid-config', options.pidConfig),
    ...(options.bmc ? ['--bmc'] : []),
  ];
}
