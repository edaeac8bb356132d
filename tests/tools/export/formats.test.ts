import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { parse } from 'csv-parse/sync';
import { describe, expect, test } from 'vitest';
import { formatWire } from '../../../core/decode/wire-text';
import { Journal } from '../../../core/tools/recording/journal';
import { writeOutput } from '../../../main/files/output-file';
import { folderWith, IS_WINDOWS, railbench, startRailbench } from '../../support/cli';
import {
  captureOf,
  decodedBySigrok,
  explained,
  exported,
  fileWith,
  HAS_SIGROK,
  record,
  SHELF,
  wiresOfAnnotations,
} from '../../support/traffic';
import { dedent, yamlBoard, yamlSession } from '../../support/yaml-board';

const rowsOf = (csv: string) => parse(csv, { columns: true }) as Record<string, string>[];
const boardFile = (yaml: string) => fileWith(`railbench: 1\n${dedent(yaml)}`, 'board.yaml');

describe.skipIf(!HAS_SIGROK)('sigrok-cli decodes a VCD into the very transfers that were logged', () => {
  test('on one bus, with NACKs, blocks, quick commands and a stretched clock, at their times', async () => {
    const session = yamlSession(SHELF);
    const lines = [
      'i2cdetect -y 3',
      'reg psu0 MFR_ID',
      'fault inlet clock-stretch time=3ms count=1',
      'reg inlet TEMP',
      'fault inlet nack count=1',
      'reg inlet T_LOW 3',
      'sensors',
    ];
    const annotations = decodedBySigrok(await exported(await record(session, lines), 'vcd'));
    const logged = [...session.hardware.trace.since(0)];
    expect(wiresOfAnnotations(annotations)).toEqual(logged.map(formatWire));
    // A sample is a microsecond. START is half a bit into a transfer, and STOP a fifth of one before its end.
    const samples = (name: string) =>
      [...annotations.matchAll(new RegExp(`^(\\d+)-.*${name}$`, 'gm'))].map(([, at]) => Number(at));
    const since = (timeNs: number) => (timeNs - logged[0].timeNs) / 1000;
    expect(samples('Start')).toEqual(logged.map(({ timeNs }) => since(timeNs) + 5));
    expect(samples('Stop')).toEqual(logged.map(({ timeNs, durationNs }) => since(timeNs + durationNs) - 2));
  });

  test('on buses of two speeds that overlap', async () => {
    const session = yamlSession(
      'buses:\n  1: [{ chip: tmp75, address: 0x48 }]\n  2: { speed: 400000, devices: [{ chip: ina226, address: 0x40 }] }',
    );
    const vcd = await exported(await record(session, ['bmc start', 'sleep 1.1']), 'vcd', { fromNs: 4e9 });
    for (const bus of [1, 2]) {
      const logged = [...session.hardware.trace.since(0)].filter(
        ({ controller, timeNs }) => controller === bus && timeNs >= 4e9,
      );
      expect(logged.length).toBeGreaterThan(0);
      expect(wiresOfAnnotations(decodedBySigrok(vcd, `scl=i2c${bus}_scl:sda=i2c${bus}_sda`))).toEqual(
        logged.map(formatWire),
      );
    }
  });
});

test('CSV can be cut down to a time range and a device', async () => {
  const file = await record(yamlSession(SHELF), [
    'set inlet.temp1 -10',
    'sleep 1',
    'sensors',
    'set inlet.temp1 50',
    'sleep 5',
    'sensors',
  ]);
  expect(rowsOf(await exported(file, 'readings', { devices: ['inlet'] })).map(({ value }) => value)).toEqual([
    '-10',
    '50',
  ]);
  const { stdout } = railbench(['export', file, '--format', 'csv', '--from', '4', '--to', '8s', '--device', '3-0048']);
  expect(rowsOf(stdout)).toContainEqual(
    expect.objectContaining({ register: 'TEMP', raw: '0xf600', value: '-10', wire: 'S 48 W 00 Sr 48 R f6 00* P' }),
  );
  expect(
    rowsOf(stdout).every(({ device, time_s }) => device === 'inlet' && Number(time_s) >= 4 && Number(time_s) <= 8),
  ).toBe(true);
  await expect(exported(file, 'csv', { devices: ['psu2x'] })).rejects.toThrow(/no device "psu2x"/);
});

test('a report plots what changed, and lists the board and the events', async () => {
  const lines = ['bmc start', 'set inlet.temp1 20', 'sleep 3', 'set inlet.temp1 61.5', 'note heater on', 'sleep 3'];
  const html = await exported(await record(yamlSession(SHELF), lines), 'html', { fromNs: 6e9 });
  expect(html).toMatch(/inlet: TEMP \(°C\)<\/figcaption><svg[^>]*"from 20 to 61.5"/);
  expect(html).toContain('<td>psu1</td><td>5</td><td>0x58</td><td>pmbus</td>');
  expect(html).toContain('<td>heater on</td>');
});

test('a report on a capture with no board names the fault, as explain does', async () => {
  // In PMBus, bit 7 of STATUS_IOUT (0x7b) is the overcurrent fault.
  const html = await exported(captureOf('S 58 W 79 Sr 58 R 00 00* P', 'S 58 W 7b Sr 58 R 80* P'), 'html');
  expect(html).toContain('First fault: IOUT_OC_FAULT on 0x58');
  expect(html).toContain('<td>0x58</td><td>not known</td>');
});

test.each(['inlet', '3-004a', '3-004A', '0x4a'])('a device can be selected as %s', async (name) => {
  const yaml = 'buses: { 3: [{ name: inlet, chip: tmp75, address: 0x4a }, { chip: tmp75, address: 0x49 }] }';
  const capture = captureOf('S 4a W 00 Sr 4a R 19 00* P', 'S 49 W 00 Sr 49 R 20 00* P');
  const readings = await exported(capture, 'readings', { board: yamlBoard(yaml), devices: [name] });
  expect(rowsOf(readings)).toMatchObject([{ device: 'inlet', value: '25' }]);

  const file = await record(yamlSession(yaml), ['fault inlet stuck-sda', 'reg inlet TEMP']);
  expect((await explained(file, { devices: [name] })).timeline).toContainEqual(
    expect.objectContaining({ device: 'inlet', text: expect.stringMatching(/^chip: holds SDA low/i) }),
  );
});

test('names and notes stay text in every export', async () => {
  const yaml = `name: "</title><script>x</script>\\nsleep 1h"\nbuses:\n  1:\n    - { name: "=1+1", chip: tmp75, address: 0x48 }\n    - { name: "<b>", chip: tmp75, address: 0x49 }\n    - { name: '@a,"b" $end', chip: tmp75, address: 0x4a }`;
  const file = await record(yamlSession(yaml), ['sensors', "note '<img src=x>'", "reg '=1+1' TEMP", "reg '<b>' TEMP"]);
  for (const format of ['csv', 'readings'] as const) {
    expect(new Set(rowsOf(await exported(file, format)).map(({ device }) => device))).toEqual(
      new Set(["'=1+1", '<b>', '\'@a,"b" $end']),
    );
  }
  const html = await exported(file, 'html');
  expect(html).toContain('&lt;b&gt;: TEMP (°C)');
  expect(html).toContain('&lt;img src=x&gt;');
  expect(html).not.toMatch(/<(b|script|img|link)\b|https?:/);
  expect(await exported(file, 'vcd')).not.toContain('@a');
  const script = await exported(file, 'script');
  expect(script).not.toMatch(/^sleep 1h/m);
  expect(railbench(['run', boardFile(yaml)], { input: script }).status).toBe(0);
});

describe('a script', () => {
  const LINES = [
    'bmc start',
    'set psu1.vin 0',
    'sleep 1.5',
    'sensors # all of them',
    'i2cget -y 3 0x20',
    'oops',
    'echo is',
    'expect get psu1.vin is 3',
    'fault inlet absent',
    'reg inlet TEMP',
    'sleep 3',
  ];

  test('passes on its board, and fails on another', async () => {
    const input = await exported(await record(yamlSession(SHELF), LINES), 'script');
    expect(input).toContain('expect i2cget -y 3 0x20 fails ENXIO');
    expect(railbench(['run', boardFile(SHELF)], { input })).toMatchObject({ status: 0, stderr: '' });
    expect(railbench(['run', boardFile(SHELF.replace('vout: 1.8', 'vout: 1.9'))], { input }).status).toBe(1);
  });

  test('of a time range or a device still passes', async () => {
    const file = await record(yamlSession(SHELF), LINES);
    for (const selection of [{ fromNs: 6e9 }, { toNs: 5e9 }, { devices: ['psu1'] }]) {
      expect(railbench(['run', file], { input: await exported(file, 'script', selection) })).toMatchObject({
        status: 0,
        stderr: '',
      });
    }
  });

  test.each([true, false])('of a late start passes, with the earlier commands known (%s) or not', async (isKnown) => {
    const session = yamlSession(SHELF);
    const journal = new Journal(session);
    for (const line of LINES.slice(0, 5)) await session.execute(line);
    await session.advanceTo(session.nowNs + 1_234_567_891);
    const file = await record(session, ['sensors'], {
      fromBoot: false,
      earlier: () => (isKnown ? journal.commands : null),
    });
    const input = await exported(file, 'script');
    expect(input).toMatch(/^expect sensors is/m);
    expect(railbench(['run', isKnown ? boardFile(SHELF) : file], { input })).toMatchObject({ status: 0, stderr: '' });
  });

  test('of a capture makes its transfers on the board', () => {
    const board = boardFile(SHELF);
    const { stdout } = railbench([
      'export',
      captureOf('S 48 W 03 Sr 48 R 50 00* P', 'S 21 W* P'),
      '--format',
      'script',
      '--board',
      board,
    ]);
    expect(stdout).toContain("expect i2ctransfer -f -y 3 w1@0x48 0x03 r2@0x48 is '0x50 0x00'");
    expect(railbench(['run', board], { input: stdout }).status).toBe(0);
  });
});

describe('an old file stays whole', () => {
  test('when the export fails', async () => {
    const folder = folderWith({ out: 'old' });
    const failing = writeOutput(path.join(folder, 'out'), async (write) => {
      write('new'.repeat(100_000));
      throw new Error('halfway');
    });
    await expect(failing).rejects.toThrow('halfway');
    expect([readdirSync(folder), readFileSync(path.join(folder, 'out'), 'utf8')]).toEqual([['out'], 'old']);
  });

  test.skipIf(IS_WINDOWS)('when it is interrupted', async () => {
    const cwd = folderWith({ out: 'old', capture: 'START,WRITE,72,ACK\nSTOP,,,\n'.repeat(1_500_000) });
    const child = startRailbench(['export', 'capture', '--format', 'csv', '-o', 'out'], { cwd });
    await expect.poll(() => readdirSync(cwd).length, { timeout: 60_000, interval: 5 }).toBe(3);
    child.kill('SIGINT');
    expect((await once(child, 'exit'))[0]).toBe(130);
    expect([readdirSync(cwd), readFileSync(path.join(cwd, 'out'), 'utf8')]).toEqual([['capture', 'out'], 'old']);
  });

  test('when it is the input', () => {
    const capture = captureOf('S 48 W P');
    expect(railbench(['export', capture, '--format', 'csv', '-o', capture])).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/is an input too/),
    });
  });
});
