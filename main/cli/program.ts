import { Command } from 'commander';
import { description, version } from '../../package.json';
import { addChipsCommand } from './commands/chips';
import { addRunCommand } from './commands/run';
import { addTreeCommand } from './commands/tree';

/** In the order of `--help`. Each file declares its arguments, and imports what does the work only when it runs. */
const SUBCOMMANDS: readonly ((program: Command) => void)[] = [
  // One a line.
  addTreeCommand,
  addChipsCommand,
  addRunCommand,
];

export function createProgram(): Command {
  const program = new Command('railbench')
    .description(description)
    .version(version)
    .showHelpAfterError('(add --help for the usage)')
    .exitOverride();
  for (const addSubcommand of SUBCOMMANDS) addSubcommand(program);
  return program;
}
