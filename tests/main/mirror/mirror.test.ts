import { openSync, closeSync, existsSync, readdirSync, readFileSync, readSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { Mirror } from '../../../main/mirror/mirror';
import { folderWith, IS_WINDOWS, railbench } from '../../support/cli';
import { rig } from '../../support/rig';
import { canRunSensors, onMirror } from '../../support/sensors';

const soon = (check: () => unknown) => vi.waitFor(check, { timeout: 20_000, interval: 10 });
let live: Mirror | undefined;
afterEach(() => live?.close());

async function mirrored(intervalMs = 10) {
  const { session, device } = rig('tmp105', { inputs: { temp1: 24.5 } });
  const folder = folderWith();
  const news: string[] = [];
  live = new Mirror(session, folder, (line) => news.push(line));
  await live.keepCurrent(intervalMs);
  const path = (name: string) => join(folder, 'class/hwmon/hwmon0', name);
  return { session, device, folder, news, path, read: (name: string) => readFileSync(path(name), 'utf8') };
}

test('a file that is held open follows the input, also after an edit', async () => {
  const { session, path } = await mirrored();
  expect(statSync(path('temp1_input')).mode & 0o777).toBe(0o444);
  const file = openSync(path('temp1_input'), 'r');
  await session.edit({ ...session.board, buses: [...session.board.buses, { number: 9, devices: [] }] });
  await session.execute('set dut.temp1 5');
  await session.execute('sleep 1');
  const page = Buffer.alloc(64);
  await soon(() => expect(page.toString('utf8', 0, readSync(file, page, 0, 64, 0))).toBe('5000\n'));
  closeSync(file);
});

test.each(['lend 1', 'the end'])('a file that is held open shows no value after %s has removed it', async (line) => {
  const { session, path } = await mirrored();
  const file = openSync(path('temp1_input'), 'r');
  await (line === 'the end' ? live?.close() : session.execute(line));
  await soon(() => expect(existsSync(path('temp1_input'))).toBe(false));
  expect(readSync(file, Buffer.alloc(64), 0, 64, 0)).toBe(0);
  closeSync(file);
});

test('a write reaches the chip without waiting for a refresh, and the file shows what the driver made of it', async () => {
  const { device, path, read, news } = await mirrored(3_600_000);
  writeFileSync(path('temp1_max'), '50010\n');
  await soon(() => expect(read('temp1_max')).toBe('50000\n'));
  expect(device.chip?.peek(3, 0)).toBe(0x3200);
  writeFileSync(path('temp1_max'), 'hot > /x "\n');
  await soon(() => expect(read('temp1_max')).toBe('50000\n'));
  expect(news).toEqual([expect.stringContaining('with EINVAL')]);
});

test('a read that fails leaves the file empty, and files come and go with their driver', async () => {
  const { session, folder, path, read } = await mirrored();
  await session.execute('fault dut absent');
  await soon(() => expect(read('temp1_input')).toBe(''));
  await session.execute('fault clear');
  await session.execute('lend 1');
  await soon(() => expect(existsSync(path('name'))).toBe(false));
  writeFileSync(join(folder, 'bus/i2c/drivers/lm75/bind'), '1-0048\n');
  await soon(() => expect(read('name')).toBe('tmp105\n'));
});

test("it leaves alone a folder that is not its own, or is a running mirror's", async () => {
  const { session, folder } = await mirrored();
  const foreign = folderWith({ 'class/notes.txt': 'mine' });
  expect(() => new Mirror(session, foreign, () => {})).toThrow('files that railbench did not make');
  expect(readdirSync(foreign, { recursive: true })).toEqual(['class', join('class', 'notes.txt')]);
  expect(() => new Mirror(session, folder, () => {})).toThrow(`process ${process.pid} keeps a mirror here`);
  writeFileSync(join(folder, 'fancontrol.conf'), '');
  await live?.close();
  expect(readdirSync(folder)).toEqual(['fancontrol.conf']);
});

test('a name with a colon is kept, as far as the system can', async () => {
  const folder = folderWith();
  await new Mirror(rig('ads1015').session, folder, () => {}).snapshot();
  const name = IS_WINDOWS ? 'iio\uf03adevice0' : 'iio:device0';
  expect(readFileSync(join(folder, 'bus/iio/devices', name, 'name'), 'utf8')).toBe('ads1015\n');
});

test.skipIf(!canRunSensors)('the real sensors program reads a snapshot, also one that replaced another', async () => {
  const folder = folderWith();
  await new Mirror(rig('lm75').session, folder, () => {}).snapshot();
  await new Mirror(rig('tmp105', { inputs: { temp1: 24.5 } }).session, folder, () => {}).snapshot();
  const { stdout, stderr } = onMirror(folder, ['sensors', '-c', '/dev/null', '-j']);
  expect(stderr).toBe('');
  expect(JSON.parse(stdout)).toEqual({
    'tmp105-i2c-1-48': {
      Adapter: 'railbench-i2c.1',
      temp1: { temp1_input: 24.5, temp1_max: 80, temp1_max_hyst: 75 },
    },
  });
});

test("the command says that a board's bridged chips are models", () => {
  const board = 'railbench: 1\nbuses: { 3: [{ chip: tmp75, address: 0x48 }] }\nbridges: { 3: { adapter: demo } }';
  const { status, stderr } = railbench(['mirror', 'a.yaml', 'sys', '--once'], { cwd: folderWith({ 'a.yaml': board }) });
  expect([status, stderr]).toEqual([0, expect.stringMatching(/^warning: a.yaml:3: .* those chips are models\n$/)]);
});
