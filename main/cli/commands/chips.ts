import type { Command } from 'commander';

export function addChipsCommand(program: Command): void {
  program
    .command('chips')
    .description('list the catalogue')
    .option('--json', 'print JSON, with the inputs of each chip and what it was checked against')
    .action(async ({ json }: { json?: boolean }) => {
      const { chipsAsJson, chipsAsText } = await import('../chip-list');
      process.stdout.write(json ? chipsAsJson() : chipsAsText());
    });
}
