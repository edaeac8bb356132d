import { readFileSync } from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Random } from '../../../core/base/random';
import { CATALOGUE } from '../../../core/chips/catalogue';
import { Session } from '../../../core/session/session';
import { STANDARD } from '../../../core/standard';
import { catalogueOf, findSeries } from '../../../core/tools/plots/catalogue';
import { csvLines } from '../../../core/tools/plots/csv';
import { pollLines } from '../../../core/tools/plots/registers';
import { Sampler } from '../../../core/tools/plots/sampler';
import { addSample, emptyCurve, MOST_SAMPLES, thinned, WHOLE_SAMPLES } from '../../../core/tools/plots/samples';
import { loadBoard } from '../../../main/files/load-board';
import { Workbench } from '../../support/bench/workbench';
import { ROOT } from '../../support/cli';
import { randomLines } from '../../support/random-lines';
import { boardOf, describeDevice, Rig } from '../../support/rig';
import { yamlSession } from '../../support/yaml-board';

const registers = (...names: string[]) => names.map((name) => ({ kind: 'register', name }) as const);

function sampled(session: Session, names: Parameters<Sampler['follow']>[0], periodNs = 1e8) {
  const sampler = new Sampler(session);
  sampler.follow(names, periodNs);
  return () => [...sampler.curves.values()];
}

/** All that a run leaves behind. */
function outcomeOf(session: Session, lines: readonly string[]) {
  const results = lines.map((line) => session.executeNow(line));
  session.world.scheduler.run('idle');
  return JSON.stringify([results, [...session.hardware.trace.since(0)], session.checkpoint()]);
}

test('sampling all that the example server has changes no byte of a scenario', () => {
  const board = loadBoard(path.join(ROOT, 'resources/examples/server.yaml'));
  const script = readFileSync(path.join(ROOT, 'resources/examples/server/overcurrent.scenario'), 'utf8');
  const lines = script.split('\n');
  const [plain, watched] = [new Session(STANDARD, board), new Session(STANDARD, board)];
  const all = catalogueOf(watched).filter(({ kind, unit }) => kind === 'signal' || unit !== '');
  const curves = sampled(watched, all, 237e6);
  expect(outcomeOf(watched, lines)).toBe(outcomeOf(plain, lines));
  expect(curves().filter(({ values }) => new Set(values).size > 1).length).toBeGreaterThan(20);
});

// tests/chips/determinism.test.ts holds every chip to being looked at. This is about the looks inside a transfer.
const SOME_CHIPS = CATALOGUE.filter((_chip, index) => index % 16 === 0);

test.each(SOME_CHIPS.map((chip) => [chip.name, chip] as const))('sampling a %s changes nothing', (name, chip) => {
  const board = boardOf([describeDevice(name)]);
  const [plain, watched] = [new Session(STANDARD, board), new Session(STANDARD, board)];
  const listed = catalogueOf(watched);
  const some = listed.filter((_series, index) => index % Math.ceil(listed.length / 12) === 0);
  expect(some.map((series) => findSeries(watched, series))).toEqual(some);
  const lines = randomLines(chip, new Rig(plain), new Random(3), 20);
  sampled(watched, some, 137e6);
  expect(outcomeOf(watched, lines)).toBe(outcomeOf(plain, lines));
});

test('a register lags its input by a conversion, is whole across two bytes, and has a gap without power', () => {
  const session = yamlSession('buses: { 1: [{ name: a, chip: tmp421, address: 0x4c, inputs: { temp1: 20.5 } }] }');
  const [{ name }] = catalogueOf(session);
  const curves = sampled(session, [{ kind: 'signal', name: 'a.temp1' }, ...registers(name)]);
  for (const line of ['sleep 1.05', 'set a.temp1 60.25', 'sleep 2']) session.executeNow(line);
  session.hardware.findDevice('a')!.setPowered(false);
  session.executeNow('sleep 1');
  const [inputNs, registerNs] = curves().map(({ timesNs, values }) => timesNs[values.indexOf(60.25)]);
  expect(inputNs).toBe(5.05e9);
  expect(registerNs).toBeGreaterThan(inputNs);
  expect([...new Set(curves()[1].values)]).toEqual([20.5, 60.25, NaN]);
});

test('a wait of a month takes few samples, and its last are a period apart', () => {
  const session = yamlSession('buses: { 1: [{ name: a, chip: tmp75, address: 0x48 }] }');
  let looks = 0;
  session.signals.own.set('count.looks', { name: 'count.looks', unit: '', read: () => ++looks });
  const curves = sampled(session, [{ kind: 'signal', name: 'count.looks' }], 1e6);
  session.executeNow('sleep 30d');
  expect(looks).toBeLessThan(100_000);
  expect(
    curves()[0]
      .timesNs.slice(-3)
      .map((timeNs) => session.nowNs - timeNs),
  ).toEqual([2e6, 1e6, 0]);
});

test('a real chip has a point for each read, sends nothing for the plot, and polls with no write', async () => {
  const vr = (volts: number) => `- { name: vr, chip: pmbus, address: 0x58, inputs: { vout: 1, page1.vout: ${volts} } }`;
  const bench = await new Workbench(vr(1.5), vr(3.25)).connect();
  const names = registers('vr.page1.READ_VOUT');
  const curves = sampled(bench.session, names);
  expect(pollLines(bench.session, names)).toEqual([]);
  await bench.run('bench bridge 3 vr');
  bench.traffic();
  await bench.run('sleep 1');
  expect(bench.traffic()).toEqual([]);
  const before = curves()[0].values.length;

  const [line] = pollLines(bench.session, names);
  await bench.run(line);
  await bench.real('set vr.page1.vout 3');
  await bench.run('sleep 1');
  await bench.run('log vr.page1.READ_VOUT --every 20ms --count 3');
  const { values, series } = curves()[0];
  expect(values.slice(before)).toEqual([3.25, 3, 3, 3]);
  expect(values.slice(0, before)).toEqual(expect.arrayContaining([1.5, NaN]));
  expect(series).toMatchObject({
    unit: 'V',
    isFromWire: true,
    doubt: expect.stringMatching(/^vr is the real chip from 4/),
  });
  const traffic = bench.traffic();
  expect(traffic.filter((wire) => wire.startsWith('S 58 W 8b Sr'))).toHaveLength(4);
  // All else is a read, or selects a page.
  expect(traffic.filter((wire) => !/ Sr |^S 58 W 00 /.test(wire))).toEqual([]);
});

test('a register that a read clears is not polled', async () => {
  const bench = await new Workbench('- { name: m, chip: ina226, address: 0x40 }').connect();
  await bench.run('bench bridge 3 m');
  const { registers: table } = bench.session.hardware.findDevice('m')!.definition!;
  // In the data sheet, reading Mask/Enable (06h) clears the alert, and Bus Voltage is 02h.
  const [mask, volts] = [6, 2].map((code) => table.find(({ address }) => address === code)!.name);
  expect(pollLines(bench.session, registers(`m.${mask}`, `m.${volts}`))).toEqual([`reg m ${volts}`]);
});

test('a curve stays within its limit, and keeps an old spike, an old gap and all of its newest samples', () => {
  const curve = emptyCurve({ kind: 'signal', name: 'a', unit: '' });
  for (let index = 0; index < 300_000; index++)
    addSample(curve, index * 1e6, index === 77 ? 9 : index === 99 ? NaN : Math.sin(index));
  expect(curve.timesNs.length).toBeLessThanOrEqual(MOST_SAMPLES);
  expect(curve.values.filter((value) => !(value <= 1))).toEqual([9, NaN]);
  expect([curve.timesNs[0], curve.timesNs.at(-WHOLE_SAMPLES)]).toEqual([0, (300_000 - WHOLE_SAMPLES) * 1e6]);
});

test('thinning keeps the ends and the extremes, in order, and invents nothing', () => {
  const sample = fc.tuple(fc.integer({ min: -1e9, max: 1e9 }), fc.integer());
  const samples = fc.uniqueArray(sample, { selector: ([timeNs]) => timeNs, minLength: 1, maxLength: 300, size: 'max' });
  const property = fc.property(samples, (pairs) => {
    const all = new Map(pairs.sort(([a], [b]) => a - b));
    const { timesNs, values } = thinned({ timesNs: [...all.keys()], values: [...all.values()] }, 40);
    expect(timesNs.length).toBeLessThanOrEqual(45);
    expect(timesNs).toEqual([...all.keys()].filter((timeNs) => timesNs.includes(timeNs)));
    expect(values).toEqual(timesNs.map((timeNs) => all.get(timeNs)));
    expect([timesNs[0], timesNs.at(-1)]).toEqual([pairs[0][0], pairs.at(-1)![0]]);
    expect(values).toEqual(expect.arrayContaining([Math.min(...all.values()), Math.max(...all.values())]));
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});

test('a CSV keeps names as text, tells two kinds apart, and leaves a cell empty where there is no sample', () => {
  const name = '=SUM(1,2).temp1';
  const curves = [
    { series: { kind: 'sensor', name, unit: '°C' }, timesNs: [-5e8, 1e9, 2e9, 3e9], values: [-1.5, NaN, 3, 4] },
    { series: { kind: 'signal', name, unit: '°C' }, timesNs: [-9e8, 1, 2e9], values: [7, 0.1 + 0.2, 5] },
  ];
  expect([...csvLines(curves, -5e8, 2e9)].join('').split('\r\n')).toEqual([
    `time (s),"'=SUM(1,2).temp1 sensor (°C)","'=SUM(1,2).temp1 signal (°C)"`,
    '-0.500000000,-1.5,',
    '0.000000001,,0.3',
    '2.000000000,3,5',
    '',
  ]);
});
