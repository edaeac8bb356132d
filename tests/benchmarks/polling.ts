import assert from 'node:assert/strict';
import path from 'node:path';
import { ROOT } from '../support/cli';
import { figure, median, repeated, type Benchmark } from './benchmark';
import { measuredRun } from './program';
import { BUSES_FOR_300_SENSORS, countHealthy, sensorBoard } from './sensor-board';

const VIRTUAL_SECONDS = 3600;
const TIMES_REAL_TIME = 1000;

function timesRealTime(board: string, sensorCount: number) {
  const runs = repeated(3, () => measuredRun(['run', board], { input: `sleep ${VIRTUAL_SECONDS}\nbmc sensors\n` }));
  for (const { stdout } of runs) assert.equal(countHealthy(stdout), sensorCount);
  return VIRTUAL_SECONDS / median(runs.map(({ seconds }) => seconds));
}

export const polling: Benchmark = () => {
  const sensors = timesRealTime(sensorBoard(BUSES_FOR_300_SENSORS), 300);
  const server = timesRealTime(path.join(ROOT, 'resources/examples/server.yaml'), 30);
  return [
    {
      work: 'An hour of polling 300 sensors each second',
      figure: `${figure(sensors)} times real time`,
      goal: `${figure(TIMES_REAL_TIME)} times`,
      isMet: sensors >= TIMES_REAL_TIME,
    },
    { work: 'An hour of the example server', figure: `${figure(server)} times real time` },
  ];
};
