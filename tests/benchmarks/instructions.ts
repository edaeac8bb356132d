import assert from 'node:assert/strict';
import { execFile, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import { builtCli, folderWith } from '../support/cli';
import { figure, notMeasured, type Benchmark } from './benchmark';
import { BUSES_FOR_300_SENSORS, countHealthy, DEVICES_PER_BUS, sensorBoard, SENSORS_PER_BUS } from './sensor-board';

const FACTOR = 10;
const MOST_RATIO = 12;
const GOAL = `at most ${MOST_RATIO} times`;
const WARMING_BUS_SECONDS = 6000;
const COUNTED_BUS_SECONDS = 6000;

/** Of a whole run. V8 compiles and collects on the one thread, and at the same points each time. */
async function instructionsOf(board: string, sensorCount: number, virtualSeconds: number) {
  const folder = folderWith({ script: `sleep ${virtualSeconds}\nbmc sensors\n` });
  const counts = path.join(folder, 'counts');
  const tool = ['--tool=cachegrind', '--cache-sim=no', `--cachegrind-out-file=${counts}`];
  const run = [process.execPath, '--predictable', builtCli(), 'run', board, path.join(folder, 'script')];
  const env = { PATH: process.env.PATH, NODE_DISABLE_COMPILE_CACHE: '1' };
  const { stdout } = await promisify(execFile)('valgrind', [...tool, ...run], { env });
  assert.equal(countHealthy(stdout), sensorCount);
  return Number(/^summary: (\d+)/m.exec(readFileSync(counts, 'utf8'))![1]);
}

/** The difference of two runs leaves out the start-up and the compiler's warming. */
async function instructionsPerSecond(busCount: number) {
  const board = sensorBoard(busCount);
  const [short, long] = await Promise.all(
    [WARMING_BUS_SECONDS, WARMING_BUS_SECONDS + COUNTED_BUS_SECONDS].map((busSeconds) =>
      instructionsOf(board, busCount * SENSORS_PER_BUS, busSeconds / busCount),
    ),
  );
  return (long - short) / (COUNTED_BUS_SECONDS / busCount);
}

export const moreInstructions: Benchmark = async () => {
  const devices = BUSES_FOR_300_SENSORS * DEVICES_PER_BUS;
  const work = `${devices} to ${devices * FACTOR} devices: instructions`;
  if (spawnSync('valgrind', ['--version']).status !== 0) return [notMeasured(work, 'valgrind is missing', GOAL)];
  const few = await instructionsPerSecond(BUSES_FOR_300_SENSORS);
  const many = await instructionsPerSecond(BUSES_FOR_300_SENSORS * FACTOR);
  return [
    {
      work,
      figure: `${figure(many / few)} times, ${figure(few / 1e6)} to ${figure(many / 1e6)} million a virtual second`,
      goal: GOAL,
      isMet: many / few <= MOST_RATIO,
    },
  ];
};
