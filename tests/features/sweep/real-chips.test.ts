import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { sweepFeature } from '../../../core/features/sweep/feature';
import { startRecording } from '../../../main/recording/record';
import { bridged, busOf, type Workbench } from '../../support/bench/workbench';
import { folderWith, startRailbench } from '../../support/cli';
import { fileWith } from '../../support/traffic';
import { replayed } from '../../tools/recording/support';

const VR = '- { name: vr, chip: tps544b25, address: 0x24, inputs: { vout: 1.0 } }';
const SWEEP = 'sweep vr.VOUT_COMMAND 0.9375,1.03125,1.0625 vr.READ_VOUT';
/** The chip counts in 2^-12 V. */
const [STEPS, OLD] = [['24 21 00 0f', '24 21 80 10', '24 21 00 11'], '24 21 00 10'];

/** Its wall clock moves only while someone waits for it. */
async function armed(devices = VR, arming = 'bench arm vr --yes') {
  const bench = await bridged(devices);
  const wall = { ms: 0 };
  Object.assign(bench.services, {
    nowMs: () => wall.ms,
    wait: async (ms: number) => void (wall.ms += Math.min(ms, 250)),
  });
  await bench.run('bench reconnect 3');
  if (arming) await bench.run(arming);
  bench.traffic();
  return Object.assign(bench, { wall });
}

/** Without their PECs. */
const setpointWrites = (bench: Workbench) => bench.writes().flatMap((text) => text.match(/^24 21 .. ../) ?? []);
const realVolts = async (bench: Workbench) => Number(await bench.real('reg vr VOUT_COMMAND --value'));
const rowCount = ({ session }: Workbench) => session.use(sweepFeature).table?.rows.length ?? 0;

it('needs the chip armed, asks once for all steps, and keeps a backup that restores', async () => {
  const bench = await armed(VR, '');
  expect(await bench.refusal(`${SWEEP} --yes`)).toMatch(/^EROFS/);
  await bench.run('bench arm vr');
  expect(await bench.refusal(SWEEP)).toMatch(/^EPERM: sweeping VOUT_COMMAND .*0.9375 V.*1.0625 V.* in 3 steps/);
  expect(setpointWrites(bench)).toEqual([]);
  const { stderr } = await bench.session.execute('bench confirm');
  expect(setpointWrites(bench)).toEqual([...STEPS, OLD]);
  expect(await bench.refusal('reg vr VOUT_COMMAND 1.03')).toMatch(/^EPERM/);
  await bench.real('reg vr VOUT_COMMAND 1.03');
  await bench.run(`bench restore vr ${/saved to (.*)/.exec(stderr!)![1]} --yes`);
  expect(await realVolts(bench)).toBe(1);
});

it('writes all of a sweep within the bound or none of it, wherever it is interrupted, and ends at the old value', async () => {
  const bench = await armed();
  const counts = fc.array(fc.integer({ min: 450, max: 575 }), { minLength: 1, maxLength: 4 });
  const outcomes = new Set<string | undefined>();
  const property = fc.asyncProperty(counts, fc.integer({ min: 1, max: 16 }), async (steps, looksLeft) => {
    const line = `sweep vr.VOUT_COMMAND ${steps.map((count) => count / 512).join(',')} vr.READ_VOUT --wait 150ms`;
    const { error } = await bench.session.execute(line, () => looksLeft-- <= 0);
    const isOutside = steps.some((count) => Math.abs(count / 512 - 1) > 0.1);
    const written = setpointWrites(bench);
    outcomes.add(error?.code);
    expect([error?.code === 'ERANGE', isOutside ? written : [], await realVolts(bench)]).toEqual([isOutside, [], 1]);
  });
  await fc.assert(property, { seed: 22, numRuns: 25 });
  expect(outcomes).toEqual(new Set([undefined, 'EINTR', 'ERANGE']));
});

it('does not start where the bound would keep the old value from going back', async () => {
  const bench = await armed(VR.replace('inputs', 'vout-bound: { pages: { 0: [1.02, 1.1] } }, inputs'));
  expect(await bench.refusal('sweep vr.VOUT_COMMAND 1.05 vr.READ_VOUT')).toMatch(
    /^ERANGE: the old value could not be put back/,
  );
  expect(setpointWrites(bench)).toEqual([]);
});

it('waits on the wall clock for as long as it was told, though the app cuts single waits short', async () => {
  const bench = await armed();
  const startMs = bench.wall.ms;
  await bench.run(`${SWEEP} --wait 2s`);
  expect(bench.wall.ms - startMs).toBeGreaterThanOrEqual(6000);
  await bench.run('log vr.READ_VOUT --every 1s --count 3');
  expect(bench.session.use(sweepFeature).table!.rows.map(([time]) => Number(time.toFixed(2)))).toEqual([0, 1, 2]);
});

it('puts the old value back after a reading has failed', async () => {
  const bench = await armed(`${VR}\n- { name: inlet, chip: tmp75, address: 0x48 }`);
  await bench.real('fault inlet absent');
  expect(await bench.refusal(`${SWEEP} inlet.TEMP`)).toMatch(
    /^ENXIO: stopped at step 1 of 3: inlet.*\n.*old value again/,
  );
  expect(setpointWrites(bench)).toEqual([STEPS[0], OLD]);
});

it('stops at a write that did not hold', async () => {
  const bench = await armed();
  await bench.real('reg vr WRITE_PROTECT 0x80');
  expect(await bench.refusal(SWEEP)).toMatch(/^EIO: stopped at step 1/);
  expect([rowCount(bench), await realVolts(bench)]).toEqual([0, 1]);
});

it('says first of all that the old value is not back, and how to mend that', async () => {
  const bench = await armed();
  const pullChip = () => (rowCount(bench) === 1 && bench.board.hardware.findDevice('vr')!.setPowered(false), false);
  const { error, output } = await bench.session.execute(SWEEP, pullChip);
  expect(error?.message).toMatch(
    /^vr.VOUT_COMMAND WAS NOT PUT BACK .*"reg vr VOUT_COMMAND 0x1000" does that\nstopped at step 2/,
  );
  expect(output).toContain('0.9375');
});

/** From the `first` transfer of a line, or of a sweep's steps, the physical chip NACKs `count` of them. Gives whether the line got that far. */
async function withNacks(bench: Workbench, line: string, first: number, count: number) {
  const { board } = bench;
  const { callInterceptors } = bench.session;
  let start = board.hardware.trace.total;
  let isBusy = false;
  const interceptor = async (_call, proceed) => {
    if (line.startsWith('sweep') && !bench.session.use(sweepFeature).table?.isRunning)
      start = board.hardware.trace.total;
    else if (!isBusy && (isBusy = board.hardware.trace.total - start >= first))
      await bench.real(`fault vr nack count=${count}`);
    return proceed();
  };
  callInterceptors.add(interceptor);
  const { error } = await bench.session.execute(line);
  callInterceptors.delete(interceptor);
  await bench.real('fault clear');
  return { isBusy, failure: error?.message ?? '' };
}

it.each([
  ['tps544b25', 9, ''],
  ['ltc3880', 2, 'page1.'],
])(
  'puts a %s back from 9.5 percent low wherever it NACKs %i transfers, and keeps its bound',
  async (chip, count, page) => {
    const bench = await armed(`- { name: vr, chip: ${chip}, address: 0x24 }`);
    const setpoint = `reg vr VOUT_COMMAND ${page && '--page 1'}`;
    const [oldRaw, oldVolts] = [await bench.real(`${setpoint} --raw`), await bench.real(`${setpoint} --value`)];
    const line = `sweep vr.${page}VOUT_COMMAND -9.5% vr.${page}READ_VOUT --wait 0`;
    let stopCount = 0;
    for (let first = 0, isBusy = true; isBusy; first++) {
      let failure;
      ({ isBusy, failure } = await withNacks(bench, line, first, count));
      stopCount += Number(failure.includes('old value again'));
      expect([first, failure.match(/.*NOT PUT BACK.*/)?.[0], await bench.real(`${setpoint} --raw`)]).toEqual([
        first,
        undefined,
        oldRaw,
      ]);
    }
    expect(stopCount).toBeGreaterThan(0);
    for (const share of [0.895, 1.105])
      expect(await bench.refusal(`${setpoint} ${share * oldVolts}`)).toMatch(/^ERANGE/);
  },
);

it('does not put the old value into another chip, whose bound it would break', async () => {
  const bench = await armed();
  const swap = () => {
    if (rowCount(bench) === 1) bench.board.executeNow('reg vr VOUT_COMMAND 0.9');
    return rowCount(bench) === 1;
  };
  const { error } = await bench.session.execute('sweep vr.VOUT_COMMAND 0.905,1 vr.READ_VOUT', swap);
  expect(error?.message).toMatch(/WAS NOT PUT BACK .*outside 0.8\d* V to 0.9\d* V/);
  expect(await realVolts(bench)).toBeCloseTo(0.9, 3);
});

it('never judges a write by the bound of another page, whenever the chip NACKs', async () => {
  const bench = await armed('- { name: vr, chip: ltc3880, address: 0x24 }');
  await bench.real('reg vr VOUT_COMMAND 0.7 --page 1');
  const [wanted, old] = [
    await bench.real('reg vr VOUT_COMMAND --raw'),
    await bench.real('reg vr VOUT_COMMAND --page 1'),
  ];
  for (let first = 0, isBusy = true; isBusy; first++) {
    await bench.real('reg vr PAGE 1');
    ({ isBusy } = await withNacks(bench, `i2cset -f -y 3 0x24 0x21 ${wanted} w`, first, 1));
    expect([first, await bench.real('reg vr VOUT_COMMAND --page 1')]).toEqual([first, old]);
  }
});

it('does not take a generic part that NACKs its PAGE for one without pages, with a fresh bound', async () => {
  const bench = await armed('- { name: vr, chip: pmbus, address: 0x24, inputs: { vout: 1.8, page1.vout: 1.0 } }');
  await bench.real('reg vr VOUT_COMMAND 0.85 --page 1');
  const tooLow = await bench.real('reg vr VOUT_COMMAND --raw --page 1');
  await bench.real('reg vr VOUT_COMMAND 1 --page 1');
  await bench.run('reg vr VOUT_COMMAND 0.92 --page 1');
  await bench.real('reg vr PAGE 1');
  expect(await withNacks(bench, `i2cset -f -y 3 0x24 0x21 ${tooLow} w`, 0, 2)).toMatchObject({
    failure: expect.stringContaining('did not answer for PAGE'),
  });
  expect(Number(await bench.real('reg vr VOUT_COMMAND --value --page 1'))).toBeCloseTo(0.92, 2);
});

it('gives a busy chip time on the wall clock, between its tries to put the old value back', async () => {
  const bench = await armed();
  let lostAtMs;
  const pullChip = () => {
    if (rowCount(bench) === 1) bench.board.hardware.findDevice('vr')!.setPowered(false);
    lostAtMs = bench.wall.ms;
    return false;
  };
  await bench.session.execute(SWEEP, pullChip);
  expect(bench.wall.ms - lostAtMs).toBeCloseTo(80);
});

it('replays an interrupted sweep and a log to the same step, with no hardware and no clock', async () => {
  const bench = await armed();
  const file = fileWith('', 'sweep.rbrec');
  const recording = await startRecording(bench.session, file, { fromBoot: false, onFailure: expect.fail });
  const { error } = await bench.session.execute(SWEEP, () => rowCount(bench) === 2);
  expect([error?.code, setpointWrites(bench)]).toEqual(['EINTR', [STEPS[0], STEPS[1], OLD]]);
  await bench.run('log vr.READ_VOUT --count 2');
  await recording.stop();
  expect(await replayed(file)).toMatchObject({ difference: undefined, commandCount: 2 });
});

it.skipIf(process.platform === 'win32')('puts the old value back before Ctrl+C ends a script', async () => {
  const script = `bench connect 3 demo\nbench bridge 3 vr\nbench arm vr\n${SWEEP.replace(/0\.9375\S+/, '0.95:1.05:0.0001')} --yes --csv t.csv\nnote too late\n`;
  const cwd = folderWith({ 'b.yaml': `railbench: 1\n${busOf(VR)}`, script });
  const child = startRailbench(['run', 'b.yaml', 'script', '--keep-going', '--record', 'r.rbrec'], { cwd });
  const ended = once(child, 'exit');
  child.stdout.resume();
  await expect.poll(() => readdirSync(cwd), { timeout: 60_000, interval: 20 }).toContain('railbench-backups');
  await new Promise((resolve) => setTimeout(resolve, 300));
  child.kill('SIGINT');
  expect(await ended).toEqual([1, null]);
  const { session, commandCount, difference } = await replayed(path.join(cwd, 'r.rbrec'));
  const { failure, rows } = session.use(sweepFeature).table!;
  expect([commandCount, difference, failure]).toEqual([
    4,
    undefined,
    expect.stringMatching(/interrupted\n.*old value again/),
  ]);
  expect(session.hardware.findDevice('vr')!.peek(0x21, 0)).toBe(0x1000);
  if (rows.length > 0) expect(readFileSync(path.join(cwd, 't.csv'), 'utf8').split('\n')).toHaveLength(rows.length + 2);
});
