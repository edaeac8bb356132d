// Run with `npx tsx tests/bench/long-recording.ts [TRANSFERS]`. It runs once, as it takes minutes and measures memory.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readFileSync, statSync } from 'node:fs';
import { devNull } from 'node:os';
import path from 'node:path';
import { builtCli, folderWith } from '../support/cli';

const TRANSFERS = Number(process.argv[2] ?? 5_000_000);
const MOST_MEMORY_MB = 300;
const SUPPLIES = 8;

const cli = builtCli();
const supplies = Array.from({ length: SUPPLIES }, (_, index) => `    - { chip: pmbus, address: ${0x58 + index} }\n`);
const cwd = folderWith({
  'board.yaml': `railbench: 1\nbuses:\n  1:\n${supplies.join('')}bmc: {}\n`,
  'usage.cjs':
    "process.on('exit', () => require('fs').writeFileSync('usage', JSON.stringify(process.resourceUsage())));",
});

/** Runs a subcommand, and holds it to the memory limit. */
function measured(args: string[], input = '') {
  const { status, stdout, stderr } = spawnSync(process.execPath, ['-r', './usage.cjs', cli, ...args], {
    cwd,
    input,
    encoding: 'utf8',
  });
  assert.deepEqual([status, stderr], [0, '']);
  const { maxRSS, userCPUTime, systemCPUTime } = JSON.parse(readFileSync(path.join(cwd, 'usage'), 'utf8'));
  const megabytes = (maxRSS * 1024) / 1e6;
  assert(megabytes < MOST_MEMORY_MB, `${args.join(' ')} took ${megabytes} MB`);
  return {
    stdout,
    line: `${args.join(' ')}: ${((userCPUTime + systemCPUTime) / 1e6).toFixed(1)} s of CPU, ${megabytes.toFixed(0)} MB`,
  };
}

function recordAndReplay(seconds: number) {
  const recorded = measured(['run', 'board.yaml', '--record', 'long.rbrec'], `sleep ${Math.ceil(seconds)}\n`);
  const replayed = measured(['replay', 'long.rbrec', '--verify']);
  return { count: Number(/(\d+) transfers/.exec(replayed.stdout)?.[1]), lines: `${recorded.line}\n${replayed.line}` };
}

const transfersPerSecond = (recordAndReplay(30).count - recordAndReplay(10).count) / 20;
const { count, lines } = recordAndReplay(TRANSFERS / transfersPerSecond);
assert(count >= TRANSFERS, `only ${count} transfers`);
console.log(`${count} transfers in ${(statSync(path.join(cwd, 'long.rbrec')).size / 1e6).toFixed(0)} MB\n${lines}`);
for (const format of ['csv', 'vcd', 'html', 'readings', 'script']) {
  console.log(measured(['export', 'long.rbrec', '--format', format, '-o', devNull]).line);
}
console.log(measured(['explain', 'long.rbrec']).line);
