import * as fs from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { boardEditor } from '../../../main/edit/editor';
import { loadBoard } from '../../../main/files/load-board';
import { folderWith, IS_WINDOWS, ROOT } from '../../support/cli';
import { connectTo, FIRST_STEPS, newBackend } from '../../support/backend';

const BOARD = '# Rev B\nrailbench: 1\nbuses:\n  3:\n    - { name: inlet, chip: tmp75, address: 0x48 } # U7\n';
const RENAMED = BOARD.replace('inlet', 'air');
const RENAME = { edit: { kind: 'rename', device: 'inlet', name: 'air' } };
const FIXTURE = fs.readFileSync(path.join(import.meta.dirname, 'fixtures/unsaved-v1.json'), 'utf8');

const textOf = (file: string) => fs.readFileSync(file, 'utf8');

function start(settings = folderWith()) {
  const backend = newBackend(settings);
  const editor = backend.use(boardEditor);
  const names = () => backend.session?.hardware.devices.map(({ name }) => name);
  const drafts = () => editor.drafts.written().then(() => fs.readdirSync(path.join(settings, 'unsaved')));
  return { backend, editor, settings, names, drafts, ...connectTo(backend) };
}

async function opened(files: Record<string, string> = { 'b.yaml': BOARD }) {
  const folder = folderWith(files);
  const file = path.join(folder, Object.keys(files)[0]);
  const app = start();
  await app.backend.open(file);
  app.backend.clock?.pause();
  return { ...app, folder, file };
}

function settingsWith(draft: string) {
  const settings = folderWith();
  fs.mkdirSync(path.join(settings, 'unsaved'));
  fs.writeFileSync(path.join(settings, 'unsaved/a.json'), draft);
  return settings;
}

it('undoes and redoes, and is clean again where it matches the file', async () => {
  const { request, editor, names, drafts } = await opened();
  await request('edit.apply', RENAME);
  expect([names(), editor.state]).toMatchObject([['air'], { isDirty: true, undo: 'renaming inlet', redo: null }]);
  await request('edit.undo');
  expect([names(), editor.state?.isDirty, await drafts()]).toEqual([['inlet'], false, []]);
  await request('edit.redo');
  expect([names(), (await drafts()).length]).toEqual([['air'], 1]);
});

it('keeps the running board when an edit is refused', async () => {
  const { request, backend, editor } = await opened();
  const { session } = backend;
  await expect(request('edit.apply', { edit: { kind: 'add', bus: 3, address: 0x90, chip: 'lm75' } })).rejects.toThrow(
    '0x48',
  );
  expect([backend.session === session, editor.state?.isDirty]).toEqual([true, false]);
});

it('adds a device to the channel that has that bus number now', async () => {
  const board = `railbench: 1
buses:
  0: [{ chip: pca9542, address: 0x70, driver: none }]
  1: [{ chip: pca9542, address: 0x70 }]
`;
  const { request, backend } = await opened({ 'b.yaml': board });
  await request('edit.apply', { edit: { kind: 'add', bus: 2, address: 0x48, chip: 'lm75', name: 'added' } });
  const { id, segment } = backend.session!.hardware.findDevice('added')!;
  expect([id, segment?.root.number]).toEqual(['2-0048', 1]);
});

describe('an input that the user holds', () => {
  const MUXED = `railbench: 1
buses:
  1:
    - { chip: pca9543, address: 0x71, channels: { 0: [{ chip: tmp75, address: 0x48 }], 1: [{ chip: tmp75, address: 0x48 }] } }
  2: []
`;

  async function holding() {
    const app = await opened({ 'b.yaml': MUXED });
    await app.request('console.run', { lines: ['set 3-0048.temp1 61', 'set ambient.temperature 40'] });
    const values = async (...signals: string[]) => {
      const results = await app.request('console.run', { lines: signals.map((signal) => `get ${signal}`) });
      return results.map(({ output }) => Number(output));
    };
    return { ...app, values, apply: (edit) => app.request('edit.apply', { edit }) };
  }

  it('follows its device through a move, a renumbering, undo and redo', async () => {
    const { apply, request, values } = await holding();
    const [unheld] = await values('4-0048.temp1');
    await apply({ kind: 'move', device: '1-0071', bus: 2, address: 0x70 });
    await apply({ kind: 'add-bus', bus: 3 });
    expect(await values('4-0048.temp1', '5-0048.temp1', 'ambient.temperature')).toEqual([61, unheld, 40]);
    await request('edit.undo');
    await request('edit.undo');
    await request('edit.redo');
    expect(await values('3-0048.temp1', '4-0048.temp1')).toEqual([61, unheld]);
  });

  it('gives way to a new value in the file', async () => {
    const { apply, values } = await holding();
    await apply({ kind: 'set', device: '3-0048', values: [{ group: 'inputs', name: 'temp1', text: '10' }] });
    expect(await values('3-0048.temp1')).toEqual([10]);
  });
});

it('offers the properties that the driver looks for', async () => {
  const board = 'railbench: 1\nbuses:\n  3: [{ name: a, chip: ina226, address: 0x40, inputs: { vbus: 5 } }]\n';
  const { request } = await opened({ 'b.yaml': board });
  await request('console.run', { lines: ['set a.current 2'] });
  expect(await request('edit.values', { device: 'a' })).toEqual(
    expect.arrayContaining([
      { group: 'inputs', name: 'vbus', unit: 'V', text: '5', fallback: '', held: null, isDriven: false },
      expect.objectContaining({ group: 'inputs', name: 'current', text: '', held: 2 }),
      expect.objectContaining({ group: 'properties', name: 'shunt-resistor', text: '' }),
    ]),
  );
});

it("keeps a devicetree's own blocks, lines and nodes running through an edit", async () => {
  const tree = `/dts-v1/; / { #address-cells = <1>; #size-cells = <1>; aliases { i2c3 = &i2c; };
    adc: adc { compatible = "aspeed,ast2500-adc"; #io-channel-cells = <1>; };
    iio-hwmon { compatible = "iio-hwmon"; io-channels = <&adc 0>; };
    gpio: gpio@1e780000 { compatible = "aspeed,ast2500-gpio"; reg = <0x1e780000 0x200>; gpio-controller; #gpio-cells = <2>;
      gpio-line-names = "led", "mux-reset"; };
    i2c: i2c@100 { compatible = "aspeed,ast2500-i2c-bus"; reg = <0x100 0x40>; #address-cells = <1>; #size-cells = <0>;
      mux@70 { compatible = "nxp,pca9543"; reg = <0x70>; reset-gpios = <&gpio 1 1>; }; }; };`;
  const { request } = await opened({ 'b.dts': tree });
  const outputs = async (...lines: string[]) =>
    (await request('console.run', { lines })).map(({ output, error }) => error?.code ?? output);
  await outputs('set iio-hwmon.in1 1.25', 'gpioset led=0', 'set gpio.mux-reset 0');
  await request('edit.apply', { edit: { kind: 'add', bus: 3, address: 0x48, chip: 'tmp75' } });
  const lines = ['get iio-hwmon.in1', 'get gpio.led', 'i2cget -f -y 3 0x70', 'ls /sys/bus/i2c/devices/3-0070'];
  expect(await outputs(...lines)).toEqual(['1.25\n', '0\n', 'ENXIO', expect.stringContaining('of_node')]);
  await expect(request('edit.values', { device: 'iio-hwmon' })).rejects.toThrow('"extends" the devicetree');
});

it("says how to change a devicetree's own ADC block, and changes it under extends", async () => {
  const tree =
    '/dts-v1/; / { adc: adc { compatible = "aspeed,ast2500-adc"; #io-channel-cells = <1>; }; iio-hwmon { compatible = "iio-hwmon"; io-channels = <&adc 0>; }; };';
  const { request, backend, folder } = await opened({ 'b.dts': tree, 'top.yaml': 'railbench: 1\nextends: b.dts\n' });
  await expect(request('edit.values', { device: 'iio-hwmon' })).rejects.toThrow('"extends" the devicetree');
  await backend.open(path.join(folder, 'top.yaml'));
  const values = [{ group: 'inputs', name: 'in1', text: '1.25' }];
  await request('edit.apply', { edit: { kind: 'set', device: 'iio-hwmon', values } });
  expect(await request('console.run', { lines: ['get iio-hwmon.in1'] })).toMatchObject([{ output: '1.25\n' }]);
});

describe('saving', () => {
  it.skipIf(IS_WINDOWS)('replaces the file in one step, through a link, with its line ends and its mode', async () => {
    const { request, backend, file, folder, drafts } = await opened({ 'b.yaml': BOARD.replaceAll('\n', '\r\n') });
    fs.chmodSync(file, 0o640);
    fs.symlinkSync(file, path.join(folder, 'link.yaml'));
    await backend.open(path.join(folder, 'link.yaml'));
    const reader = fs.openSync(file, 'r');
    await request('edit.apply', RENAME);
    expect(await request('edit.save')).toBe(true);
    expect(fs.readFileSync(reader, 'utf8')).toContain('inlet');
    fs.closeSync(reader);
    expect(textOf(file)).toBe(RENAMED.replaceAll('\n', '\r\n'));
    expect([fs.statSync(file).mode & 0o777, fs.readdirSync(folder), await drafts()]).toEqual([
      0o640,
      ['b.yaml', 'link.yaml'],
      [],
    ]);
  });

  it("does not write over another program's change unasked", async () => {
    const { request, editor, file } = await opened();
    await request('edit.apply', RENAME);
    fs.writeFileSync(file, `${BOARD}name: Theirs\n`);
    await expect.poll(() => editor.state?.changedOnDisk, { timeout: 20_000 }).toEqual(['b.yaml']);
    expect([await request('edit.save'), textOf(file)]).toEqual([false, `${BOARD}name: Theirs\n`]);
    await request('edit.save', { path: file });
    expect([textOf(file), editor.state?.changedOnDisk]).toEqual([RENAMED, []]);
  });

  it('keeps the work when the file cannot be written', async () => {
    const { request, editor, folder, drafts } = await opened();
    await request('edit.apply', RENAME);
    await expect(request('edit.save', { path: path.join(folder, 'no/b.yaml') })).rejects.toThrow('cannot be written');
    expect([editor.state?.isDirty, (await drafts()).length]).toEqual([true, 1]);
  });

  it('goes to another folder, and never over a file that the board reads', async () => {
    const { request, folder } = await opened({ 'top.yaml': 'railbench: 1\nextends: b.yaml\n', 'b.yaml': BOARD });
    await expect(request('edit.save', { path: path.join(folder, 'b.yaml') })).rejects.toThrow('is an input too');
    const copy = path.join(folderWith(), 'copy.yaml');
    await request('edit.save', { path: copy });
    await request('edit.apply', RENAME);
    await request('edit.save');
    expect(loadBoard(copy).buses[0].devices[0].name).toBe('air');
  });

  it.each([FIRST_STEPS, path.join(ROOT, 'resources/examples/switch.dts')])('asks where %s should go', async (file) => {
    const { request, backend } = start();
    await backend.open(file);
    await expect(request('edit.save')).rejects.toThrow('Save as');
    const copy = path.join(folderWith(), 'copy.yaml');
    await request('edit.save', { path: copy });
    expect([backend.document?.path, loadBoard(copy).name]).toEqual([copy, backend.session?.board.name]);
  });

  it('takes in what the bench has added, with no restart', async () => {
    const { request, backend, file } = await opened();
    const { session } = backend;
    await request('console.run', { lines: ['bench connect 3 demo', 'bench add 3 0x4c tmp421 diode'] });
    await request('edit.save');
    expect(textOf(file)).toBe(`${BOARD}    - { name: diode, chip: tmp421, address: 0x4c }\n`);
    expect([backend.session === session, session?.hardware.findDevice('diode')?.real?.connected]).toEqual([true, true]);
  });
});

it("connects the file's bridges again after an edit", async () => {
  const { request, backend } = await opened({
    'b.yaml': `${BOARD}bridges: { 3: { adapter: demo, devices: [inlet] } }\n`,
  });
  await request('edit.apply', RENAME);
  await expect.poll(() => backend.session?.hardware.findDevice('air')?.real?.connected, { timeout: 20_000 }).toBe(true);
});

describe('unsaved work', () => {
  it('is offered by the next run, which still notices that the file has changed', async () => {
    const { request, settings, drafts, file } = await opened();
    await request('edit.apply', RENAME);
    await drafts();
    fs.writeFileSync(file, `${BOARD}# Theirs\n`);
    const next = start(settings);
    await next.request('edit.restoreDraft', { file: [...next.editor.drafts.left.keys()][0] });
    expect([next.names(), next.editor.state]).toMatchObject([['air'], { isDirty: true, changedOnDisk: ['b.yaml'] }]);
    expect(await next.request('edit.save')).toBe(false);
  });

  it('goes only once the user has given it up and something has taken its place', async () => {
    const { request, backend, drafts, file } = await opened();
    await request('edit.apply', RENAME);
    await request('edit.allowDiscard');
    await expect(backend.open(`${file}.missing`)).rejects.toThrow();
    await backend.open(file);
    expect(await drafts()).toHaveLength(1);
    await request('edit.apply', RENAME);
    await request('edit.allowDiscard');
    await backend.open(file);
    expect(await drafts()).toHaveLength(1);
  });

  it('is read in version 1', async () => {
    const { request, names, settings } = start(settingsWith(FIXTURE));
    await request('edit.restoreDraft', { file: path.join(settings, 'unsaved/a.json') });
    expect(names()).toEqual(['inlet']);
  });

  it.each([FIXTURE.replace('"version": 1', '"version": 2'), FIXTURE.slice(0, 90)])(
    'is left alone where it cannot be read',
    async (text) => {
      const { editor, received, drafts } = start(settingsWith(text));
      expect([editor.drafts.left.size, await drafts()]).toEqual([0, ['a.json']]);
      expect(received).toMatchObject([{ notice: { text: expect.stringContaining('a.json') } }]);
    },
  );
});
