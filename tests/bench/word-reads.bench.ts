import { bench, describe, expect } from 'vitest';
import { builtCli, folderWith, railbench } from '../support/cli';

const READS = 500_000;
const BOARD = 'railbench: 1\nbuses: { 3: [{ chip: tmp105, address: 0x49, driver: none }] }\n';

builtCli();
const cwd = folderWith({ 'board.yaml': BOARD });
const input = 'i2cget -y 3 0x49 3 w\n'.repeat(READS);
const few = { iterations: 3, time: 0, warmupIterations: 0, warmupTime: 0 };

// Reads a second are READS times the `hz` of the second row. Start-up is included.
describe('railbench run', () => {
  bench('start and stop', () => expect(railbench(['run', 'board.yaml'], { cwd }).status).toBe(0), few);
  bench(
    `${READS} TMP105 word reads through a pipe`,
    () => expect(railbench(['run', 'board.yaml'], { cwd, input }).stdout).toBe('0x0050\n'.repeat(READS)),
    few,
  );
});
