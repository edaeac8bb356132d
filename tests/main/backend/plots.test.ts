import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { askedWindow, FIRST_STEPS, newBackend } from '../../support/backend';
import { folderWith, ROOT } from '../../support/cli';
import { exported, fileWith, record } from '../../support/traffic';
import { yamlSession } from '../../support/yaml-board';

const POLLED = 'buses: { 1: [{ name: a, chip: tmp75, address: 0x48, inputs: { temp1: 20 } }] }\nbmc:';

async function windowOn(file: string) {
  const backend = newBackend();
  const window = askedWindow(backend);
  await backend.open(file);
  backend.clock?.pause();
  const { view, request } = window;
  const names = () => view('plots').names.map(({ name }) => name);
  const found = (search: string) => view('plots.catalogue', { search, from: 0, count: 500 }).rows;
  const levels = () => view('plots.drawing').curves.map(({ values }) => [...new Set(values)]);
  async function plot(...keys: string[]) {
    await request('plots.clear');
    for (const [kind, name] of keys.map((key) => key.split(':'))) await request('plots.add', { kind, name });
  }
  async function loaded() {
    view('plots.drawing');
    await expect.poll(() => view('plots').file.progress, { timeout: 30_000 }).toBeNull();
    return view('plots.drawing');
  }
  async function csv() {
    const file = path.join(folderWith(), 'plots.csv');
    await request('plots.export', { path: file });
    return parse(readFileSync(file), { columns: true });
  }
  return { ...window, backend, names, found, levels, plot, loaded, csv };
}

test('a board with no BMC plots readings from its start, and any page, field or input, with no transfer', async () => {
  const { backend, run, names, found, levels, plot, csv, request } = await windowOn(FIRST_STEPS);
  expect(names().slice(0, 3)).toEqual(['inlet.TEMP', 'outlet.TEMP', 'hotspot.TEMP']);
  expect(found('core-vr page1 read_vout')).toEqual([{ kind: 'register', name: 'core-vr.page1.READ_VOUT', unit: 'V' }]);
  await plot('register:core-vr.page1.READ_IOUT', 'signal:core-vr.page1.iout', 'register:core-vr.STATUS_WORD.OFF');
  const transfers = backend.session!.hardware.trace.total;
  await run('sleep 1', 'set core-vr.page1.iout 4.5', 'sleep 1');
  expect(backend.session!.hardware.trace.total).toBe(transfers);
  await run('reg core-vr OPERATION 0x00', 'sleep 1');
  expect(levels()).toEqual([
    [3, 4.5],
    [3, 4.5],
    [0, 1],
  ]);
  expect(Object.entries((await csv()).at(-1)).slice(1)).toEqual([
    ['core-vr.page1.READ_IOUT (A)', '4.5'],
    ['core-vr.page1.iout (A)', '4.5'],
    ['core-vr.STATUS_WORD.OFF', '1'],
  ]);
  await expect(request('plots.add', { kind: 'register', name: 'core-vr.MFR_ID' })).rejects.toThrow('no number to plot');
  await expect(request('plots.export', { path: FIRST_STEPS })).rejects.toThrow('first-steps.yaml');
});

test('the 25th series is refused, and an export of nothing writes nothing', async () => {
  const { found, plot, names, request } = await windowOn(FIRST_STEPS);
  const keys = found('register').map(({ name }) => `register:${name}`);
  await expect(plot(...keys.slice(0, 25))).rejects.toThrow('At most 24');
  expect(names()).toHaveLength(24);
  await request('plots.change', { zoomNs: [100e9, 200e9] });
  const file = path.join(folderWith(), 'plots.csv');
  await expect(request('plots.export', { path: file })).rejects.toThrow('no samples');
  expect(existsSync(file)).toBe(false);
});

test('the choice outlasts an edit, a reload and a new page; the zoom and the samples end with their run', async () => {
  const file = fileWith(`railbench: 1\n${POLLED}`, 'board.yaml');
  const { backend, run, plot, names, levels, view, request } = await windowOn(file);
  await plot('sensor:a.temp1', 'register:a.TEMP');
  await run('sleep 3');
  const { board } = yamlSession(POLLED.replace('20', '30'));
  await backend.session!.edit(board);
  await run('sleep 3');
  expect(levels()).toEqual([
    [20, 30],
    [20, 30],
  ]);
  await request('plots.change', { zoomNs: [5e9, 6e9] });
  expect(askedWindow(backend).view('plots')).toMatchObject({ names: [{}, {}], zoomNs: [5e9, 6e9] });

  await backend.open(file);
  await run('sleep 3');
  expect([names(), view('plots').zoomNs, levels()]).toEqual([['a.temp1', 'a.TEMP'], null, [[20], [20]]]);
  await backend.open(FIRST_STEPS);
  expect(names()).toContain('inlet.TEMP');
});

test('a recording shows its whole run at any moment, and its sensor has the values of its stored transfers', async () => {
  const file = await record(yamlSession(POLLED), [
    'sleep 5',
    'set a.temp1 41.5',
    'sleep 5',
    'set a.temp1 30',
    'sleep 5.7',
  ]);
  const { request, names, plot, loaded, levels, view, csv } = await windowOn(file);
  expect(names()).toEqual(['a.temp1']);
  await plot('sensor:a.temp1', 'signal:a.temp1', 'register:a.TEMP');
  const whole = await loaded();
  expect(levels()).toEqual(Array(3).fill([20, 41.5, 30]));
  expect(whole.curves.map(({ series }) => series.unit)).toEqual(['°C', '°C', '°C']);
  expect(view('plots').file.remarks).toEqual([]);
  await request('recording.seek', { timeNs: 6e9 });
  expect(view('plots.drawing')).toEqual(whole);

  const stored = parse(await exported(file, 'readings'), { columns: true }).map(({ value }) => value);
  const plotted = (await csv()).map((row) => row['a.temp1 sensor (°C)']).filter(Boolean);
  expect(plotted.slice(-14)).toEqual(stored.slice(-14));

  await request('recording.carryOn');
  await request('clock.pause');
  await request('console.run', { lines: ['sleep 2'] });
  expect([view('plots').file, levels()]).toEqual([null, [[20], [20], [20]]]);
});

test('a recording that began late has its registers from the transfers before that', async () => {
  const session = yamlSession(POLLED);
  for (const line of ['sleep 20', 'set a.temp1 50', 'sleep 20']) await session.execute(line);
  const { plot, loaded, levels, view } = await windowOn(await record(session, ['sleep 5'], { fromBoot: false }));
  await plot('register:a.TEMP', 'signal:a.temp1');
  await loaded();
  expect(levels()).toEqual([[20, 50], [50]]);
  expect(view('plots').file.remarks).toEqual([expect.stringMatching(/^Recording began at 44\./)]);
});

test('a recording of an armed real chip plots what the live board did, with no adapter', async () => {
  const live = await windowOn(FIRST_STEPS);
  const file = path.join(folderWith(), 'bench.rbrec');
  await live.run('bench connect 1 demo', 'bench bridge 1 inlet', 'bench arm inlet');
  await live.request('recording.start', { path: file });
  await live.plot('register:inlet.T_HIGH');
  await live.run('reg inlet T_HIGH', 'reg inlet T_HIGH 61', 'sleep 100ms', 'reg inlet T_HIGH 62.5', 'reg inlet T_HIGH');
  await live.request('recording.stop');
  const [{ timesNs, values }] = live.view('plots.drawing').curves;
  expect([...new Set(values)].slice(-2)).toEqual([61, 62.5]);

  const opened = await windowOn(file);
  await opened.plot('register:inlet.T_HIGH');
  const [curve] = (await opened.loaded()).curves;
  expect([curve.timesNs.slice(-3), curve.values.slice(-3)]).toEqual([timesNs.slice(-3), values.slice(-3)]);
});

test('a recording of an earlier release is plotted', async () => {
  const { loaded, view } = await windowOn(path.join(ROOT, 'tests/tools/recording/fixtures/old-polling.rbrec'));
  const { curves } = await loaded();
  expect(curves[0].values.filter(Number.isFinite).length).toBeGreaterThan(1);
  expect(view('plots').file.remarks.join()).not.toMatch(/cannot|otherwise/);
});

test("a kernel's trace is plotted once its chip is named", async () => {
  const { request, found, loaded, plot } = await windowOn(path.join(ROOT, 'tests/tools/captures/fixtures/ftrace.txt'));
  await request('recording.readAs', { reading: { chips: ['pmbus@0x58'] } });
  const [{ name }] = found('READ_VOUT');
  await plot(`register:${name}`);
  // VOUT_MODE is 0x17, an exponent of -9, and the word is 0x182c.
  expect((await loaded()).curves).toMatchObject([{ series: { unit: 'V' }, values: [0x182c / 512] }]);
});
