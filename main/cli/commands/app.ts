import type { Command } from 'commander';
import { printError } from '../exit';
import { withBoardOptions, type BoardOptions } from '../../options';

export function addAppCommand(program: Command): void {
  withBoardOptions(program.command('app', { isDefault: true }))
    .description('open the desktop app, or serve it where that cannot be done')
    .argument('[FILE]', 'a file to open')
    // So that a mistyped subcommand with arguments is named as such.
    .allowExcessArguments()
    .action(async (file: string | undefined, options: BoardOptions, command: Command) => {
      const { refuseMissingFile, runDesktopApp } = await import('../desktop-app');
      if (file !== undefined) refuseMissingFile(file, program);
      if (command.args.length > 1) command.error('error: the app opens one file at a time');
      const obstacle = await runDesktopApp(file, options);
      if (obstacle === undefined) return;
      printError(`railbench: ${obstacle.cause}; serving the app to a browser instead`);
      if (obstacle.remedy) printError(obstacle.remedy);
      const { serveUntilStopped } = await import('../../serve');
      await serveUntilStopped(file, options);
    });
}
