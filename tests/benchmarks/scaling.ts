import assert from 'node:assert/strict';
import { loadBoard } from '../../main/files/load-board';
import { openSession } from '../../main/open-session';
import { figure, median, type Benchmark, type Row } from './benchmark';
import { atConsole } from './program';
import {
  BUSES_FOR_300_SENSORS,
  countHealthy,
  DEVICES_PER_BUS,
  sensorBoard,
  SENSORS_PER_BUS,
  transfersDuring,
} from './sensor-board';

const FACTOR = 10;
const MOST_TIME_RATIO = 12;
const MOST_MEMORY_RATIO = 1.1;
/** Start-up and the compiler's warming would be most of a small run, and so flatter every ratio. Neither is timed. */
const WARMING_BUS_SECONDS = 12_000;
/** The larger board of a pair polls for a second or two of wall time in each round. */
const ROUND_BUS_SECONDS = 12_000;
const ROUNDS = 5;

/** Gives the wall time of a stretch of polling, which must bring a new temperature from the last bus. */
type Stretch = (virtualSeconds: number) => Promise<number>;

function whilePolling<T>(busCount: number, work: (stretch: Stretch) => Promise<T>) {
  return atConsole(sensorBoard(busCount), async (ask) => {
    const sensor = `inlet${busCount - 1}.temp1`;
    let celsius = 10;
    await ask(`sleep ${WARMING_BUS_SECONDS / busCount}`);
    const result = await work(async (virtualSeconds) => {
      await ask(`set ${sensor} ${++celsius}`);
      const { seconds } = await ask(`sleep ${virtualSeconds}`);
      assert.equal(parseFloat((await ask(`bmc read ${sensor}`)).output), celsius);
      return seconds;
    });
    assert.equal(countHealthy((await ask('bmc sensors')).output), busCount * SENSORS_PER_BUS);
    return result;
  });
}

async function inTurn<T>(count: number, work: () => Promise<T>) {
  const results: T[] = [];
  while (results.length < count) results.push(await work());
  return results;
}

function ratioRow(work: string, small: number, large: number, unit: string, most: number): Row {
  return {
    work,
    figure: `${figure(large / small)} times, ${figure(small)} to ${figure(large)} ${unit}`,
    goal: `at most ${most} times`,
    isMet: large / small <= most,
  };
}

function tenfoldRow(subject: string, busCount: number, rounds: { few: number; many: number }[]) {
  const devices = busCount * DEVICES_PER_BUS;
  const work = `${subject}${figure(devices)} to ${figure(devices * FACTOR)} devices: time`;
  const [few, many] = [median(rounds.map(({ few }) => few)), median(rounds.map(({ many }) => many))];
  return ratioRow(work, few, many, 's', MOST_TIME_RATIO);
}

/** The boards take turns, and for about as long each, so that a change in the machine's speed meets both. */
async function tenfoldDevices(busCount: number) {
  const virtualSeconds = ROUND_BUS_SECONDS / (busCount * FACTOR);
  const { rounds } = await whilePolling(busCount, (small) =>
    whilePolling(busCount * FACTOR, async (large) => ({
      rounds: await inTurn(ROUNDS, async () => ({
        few: median(await inTurn(FACTOR, () => small(virtualSeconds))),
        many: await large(virtualSeconds),
      })),
    })),
  );
  return tenfoldRow('', busCount, rounds);
}

export const moreDevices: Benchmark = async () => [
  await tenfoldDevices(1),
  await tenfoldDevices(BUSES_FOR_300_SENSORS),
  await tenfoldDevices(BUSES_FOR_300_SENSORS * FACTOR),
];

/** Both boards are past the size up to which `sensors` reads every chip in turn. */
const SENSORS_BUSES = 24;
const HWMON_CHIPS_PER_BUS = 5;

/** Gives the wall time of one `sensors`, which must show every chip, and a new temperature from the last bus. */
function withSensors<T>(busCount: number, work: (report: () => Promise<number>) => Promise<T>) {
  return atConsole(sensorBoard(busCount), async (ask) => {
    let celsius = 40;
    const report = async () => {
      await ask(`set inlet${busCount - 1}.temp1 ${++celsius}`);
      await ask('sleep 1');
      const { output, seconds } = await ask('sensors');
      assert.equal(output.match(/^Adapter: /gm)?.length, busCount * HWMON_CHIPS_PER_BUS);
      assert.equal(output.match(new RegExp(`^temp1: +\\+${celsius}\\.0°C`, 'gm'))?.length, 1);
      return seconds;
    };
    await inTurn((3 * SENSORS_BUSES * FACTOR) / busCount, report);
    return work(report);
  });
}

export const sensorsWhilePolling: Benchmark = async () => {
  const { rounds } = await withSensors(SENSORS_BUSES, (small) =>
    withSensors(SENSORS_BUSES * FACTOR, async (large) => ({
      rounds: await inTurn(ROUNDS, async () => ({ few: median(await inTurn(FACTOR, small)), many: await large() })),
    })),
  );
  const [few, many] = [SENSORS_BUSES, SENSORS_BUSES * FACTOR].map((busCount) =>
    transfersDuring(openSession(loadBoard(sensorBoard(busCount))), 'sensors'),
  );
  return [
    tenfoldRow('sensors while a BMC polls, ', SENSORS_BUSES, rounds),
    ratioRow("  its work and the BMC's", few, many, 'transfers', MOST_TIME_RATIO),
  ];
};

function longPoll(virtualSeconds: number) {
  return whilePolling(BUSES_FOR_300_SENSORS, async (stretch) => ({
    seconds: median(await inTurn(3, () => stretch(virtualSeconds))),
  }));
}

export const longerRun: Benchmark = async () => {
  const short = await longPoll(1000);
  const long = await longPoll(1000 * FACTOR);
  return [
    ratioRow('10 times the run length: time', short.seconds, long.seconds, 's', MOST_TIME_RATIO),
    ratioRow('  peak memory', short.megabytes, long.megabytes, 'MB', MOST_MEMORY_RATIO),
  ];
};
