// `npm run bench [-- NAME...]`. docs/reference/speed.md has the method.
import { availableParallelism, cpus, loadavg } from 'node:os';
import { Argument, program } from 'commander';
import { formatTable } from '../../core/session/console/table';
import { builtCli } from '../support/cli';
import type { Benchmark, Row } from './benchmark';
import { fanStep } from './fans';
import { moreInstructions } from './instructions';
import { loggedReadings } from './log';
import { longRecording } from './long-recording';
import { openBoard } from './open-board';
import { openPlatform } from './open-platform';
import { polling } from './polling';
import { pythonReads } from './python-reads';
import { guestReads } from './qemu-guest';
import { rack, sensorGets } from './redfish';
import { longerRun, moreDevices, sensorsWhilePolling } from './scaling';
import { busyWindow } from './window';
import { pipedReads, readsInProcess } from './word-reads';

const USUAL = {
  pipe: pipedReads,
  wire: readsInProcess,
  guest: guestReads,
  exec: pythonReads,
  devices: moreDevices,
  instructions: moreInstructions,
  sensors: sensorsWhilePolling,
  length: longerRun,
  polling,
  log: loggedReadings,
  open: openBoard,
  platform: openPlatform,
  window: busyWindow,
  fans: fanStep,
  redfish: sensorGets,
};
const BENCHMARKS: Record<string, Benchmark> = { ...USUAL, recording: longRecording, rack };

function cells(name: string, { work, figure, goal = '', isMet }: Row) {
  return [name, work, figure, goal, isMet === undefined ? '' : isMet ? 'met' : 'MISSED'];
}

async function rowsOf(name: string): Promise<Row[]> {
  console.error(`measuring ${name}`);
  try {
    return await BENCHMARKS[name]();
  } catch (error) {
    console.error(error);
    process.exitCode = 1;
    return [{ work: 'FAILED; the cause is above', figure: '' }];
  }
}

const choice = new Argument('[names...]', 'what to measure; recording and rack take minutes')
  .choices(Object.keys(BENCHMARKS))
  .default(Object.keys(USUAL));
const [names]: string[][] = program.name('npm run bench --').addArgument(choice).parse().processedArgs;

const loadBefore = loadavg()[0];
builtCli();
const table = [['NAME', 'WORK', 'FIGURE', 'GOAL', '']];
for (const name of names) table.push(...(await rowsOf(name)).map((row, index) => cells(index ? '' : name, row)));
console.log(`\n${formatTable(table)}`);
console.log(`${availableParallelism()} cores of ${cpus()[0].model}, ${process.platform}, Node ${process.version}`);
console.log(`Load average ${loadBefore.toFixed(1)} before and ${loadavg()[0].toFixed(1)} after`);
