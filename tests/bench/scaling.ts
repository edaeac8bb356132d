import assert from 'node:assert/strict';
import { figure, median, type Benchmark, type Row } from './benchmark';
import { atConsole } from './program';
import { BUSES_FOR_300_SENSORS, countHealthy, sensorBoard, SENSORS_PER_BUS } from './sensor-board';

const FACTOR = 10;
const MOST_TIME_RATIO = 12;
const MOST_MEMORY_RATIO = 1.1;
/** Start-up and the compiler's warming would be most of a small run, and so flatter every ratio. Neither is timed. */
const WARMING_BUS_SECONDS = 2400;

/** The median wall time of `rounds` stretches of polling. Each must bring a new temperature from the last bus. */
function poll(busCount: number, virtualSeconds: number, rounds: number) {
  return atConsole(sensorBoard(busCount), async (ask) => {
    const sensor = `inlet${busCount - 1}.temp1`;
    const times: number[] = [];
    await ask(`sleep ${WARMING_BUS_SECONDS / busCount}`);
    for (let celsius = 50; times.length < rounds; celsius++) {
      await ask(`set ${sensor} ${celsius}`);
      times.push((await ask(`sleep ${virtualSeconds}`)).seconds);
      assert.equal(parseFloat((await ask(`bmc read ${sensor}`)).output), celsius);
    }
    assert.equal(countHealthy((await ask('bmc sensors')).output), busCount * SENSORS_PER_BUS);
    return { seconds: median(times) };
  });
}

function ratioRow(work: string, small: number, large: number, unit: string, most: number): Row {
  return {
    work,
    figure: `${figure(large / small)} times, ${figure(small)} to ${figure(large)} ${unit}`,
    goal: `at most ${most} times`,
    isMet: large / small <= most,
  };
}

export const moreDevices: Benchmark = async () => {
  const few = await poll(BUSES_FOR_300_SENSORS, 100, 5);
  const many = await poll(BUSES_FOR_300_SENSORS * FACTOR, 100, 5);
  return [ratioRow('10 times the devices: time', few.seconds, many.seconds, 's', MOST_TIME_RATIO)];
};

export const longerRun: Benchmark = async () => {
  const short = await poll(BUSES_FOR_300_SENSORS, 200, 3);
  const long = await poll(BUSES_FOR_300_SENSORS, 200 * FACTOR, 3);
  return [
    ratioRow('10 times the run length: time', short.seconds, long.seconds, 's', MOST_TIME_RATIO),
    ratioRow('  peak memory', short.megabytes, long.megabytes, 'MB', MOST_MEMORY_RATIO),
  ];
};
