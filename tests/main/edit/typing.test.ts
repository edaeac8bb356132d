import * as fs from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { benchFeature } from '../../../core/features/bench/feature';
import { boardEditor } from '../../../main/edit/editor';
import { askedWindow, newBackend } from '../../support/backend';
import { folderWith, ROOT } from '../../support/cli';
import { replayed } from '../../tools/recording/support';

const INLET = '    - { name: inlet, chip: tmp75, address: 0x48 }\n';
const BOARD = `railbench: 1
buses:
  3:
${INLET}    - { name: vr, chip: pmbus, address: 0x58, inputs: { vout: 1.2 } }
plant:
  ambient: 24
  power:
    p12v: { kind: source, volts: 12, powers: inlet }
    disk: { kind: load, from: p12v, watts: 5 }
bmc:
  sensors:
    air: { read: 3-0058.temp1, critical: { high: 95 }, shutdown: true }
`;
const WARM = BOARD.replace('ambient: 24', 'ambient: 31');
const BROKEN = BOARD.replace('ambient: 24', 'ambeint: 31');
const NO_INLET = BOARD.replace(INLET, '').replace(', powers: inlet', '');
const RENAME = { edit: { kind: 'rename', device: 'inlet', name: 'front' } };

function start(settings = folderWith()) {
  const backend = newBackend(settings);
  const window = askedWindow(backend);
  const editor = backend.use(boardEditor);
  const source = () => window.view('source');
  const send = (text: string, given = {}) => {
    const { version, generation } = source();
    return window.request('source.type', { text, typist: 'a', seenVersion: version, generation, ...given });
  };
  const looked = async () => {
    await expect.poll(() => source().isApplied || editor.state?.isTextHeld, { timeout: 20_000 }).toBe(true);
    await backend.session!.whenIdle(() => undefined);
    return source();
  };
  /** With no wait for the pause. */
  const type = async (text: string) => {
    await send(text);
    editor.typing!.settle();
    return looked();
  };
  const get = async (signal: string) => Number(await window.run(`get ${signal}`));
  return { ...window, backend, editor, settings, source, send, looked, type, get };
}

async function opened(text = BOARD, file = path.join(folderWith({ 'b.yaml': text }), 'b.yaml')) {
  const app = start();
  await app.backend.open(file);
  app.backend.clock?.pause();
  return { ...app, file, onDisk: () => fs.readFileSync(file, 'utf8') };
}

it('applies what is typed after a pause, as one step of the one history', async () => {
  const { send, looked, source, request, get, run, editor, backend, onDisk } = await opened();
  const { session } = backend;
  await run('set inlet.temp1 61');
  for (const degrees of ['', '3', '31']) await send(BOARD.replace('24', degrees));
  expect([editor.state?.isDirty, source().isApplied]).toEqual([true, false]);
  await looked();
  expect([await get('ambient.temperature'), await get('inlet.temp1'), backend.session]).toEqual([31, 61, session]);
  await request('edit.apply', RENAME);
  expect(source().text).toBe(WARM.replaceAll('inlet', 'front'));
  await request('edit.undo');
  await request('edit.undo');
  expect([source().text, await get('ambient.temperature'), editor.state?.undo]).toEqual([BOARD, 24, null]);
  await request('edit.redo');
  await request('edit.save');
  expect([onDisk(), editor.state?.isDirty]).toEqual([WARM, false]);
});

it('is clean again once the text is as in the file', async () => {
  const { type, editor } = await opened();
  await type(BROKEN);
  await type(BOARD);
  expect(editor.state?.isDirty).toBe(false);
});

describe('text with an error', () => {
  it.each([
    [BROKEN, { line: 7, column: 3, reason: expect.stringContaining('"ambient"') }],
    [BOARD.replace('from: p12v', 'from: p12'), { line: 10, reason: expect.stringContaining('no power part "p12"') }],
    [BOARD.replace('0x48 }', '0x48'), { reason: expect.stringContaining('not valid YAML') }],
    ['', { reason: expect.stringContaining('empty') }],
  ])('has its place, while the last good board runs on', async (text, fault) => {
    const { type, get, file } = await opened();
    await type(WARM);
    expect(await type(text)).toMatchObject({ text, isApplied: false, fault: { file, ...fault } });
    expect(await get('ambient.temperature')).toBe(31);
  });

  it('is not saved, written over by a form, or left without a question', async () => {
    const { send, request, answering, source, file, onDisk } = await opened();
    await send(BROKEN);
    await expect(request('edit.save')).rejects.toThrow(/Nothing was saved.*\n.*b\.yaml:7: "ambeint"/);
    await expect(request('edit.apply', RENAME)).rejects.toThrow('text in Source has an error');
    const { items } = await answering('Cancel', 'files.open', { path: file });
    expect([items, source().text, onDisk()]).toEqual([[expect.stringContaining('not saved')], BROKEN, BOARD]);
  });

  it('comes back by undo after it was discarded, and by redo after it was undone', async () => {
    const { type, request, source } = await opened();
    await type(BROKEN);
    await request('source.discard');
    expect(source()).toMatchObject({ text: BOARD, fault: null });
    for (const step of ['undo', 'undo', 'redo']) await request(`edit.${step}`);
    expect(source()).toMatchObject({ text: BROKEN, fault: { line: 7 } });
  });

  it('outlasts the app with its last key, beside the board that ran', async () => {
    const first = await opened();
    await first.type(WARM);
    await first.send(BROKEN);
    await first.send(`${BROKEN}# more`);
    await first.backend.dispose();
    const { request, view, looked, get } = start(first.settings);
    await request('edit.restoreDraft', { file: view('edit.drafts')[0].file });
    expect(await looked()).toMatchObject({ text: `${BROKEN}# more`, fault: { line: 7 } });
    expect(await get('ambient.temperature')).toBe(31);
  });

  it('stays when the bench adds a device, which it then does not delete unasked', async () => {
    const { type, run, source } = await opened();
    await type(BROKEN);
    await run('bench connect 3 demo', 'bench add 3 0x45 ina226', 'bench disconnect 3');
    expect(source().text).toBe(BROKEN);
    expect((await type(WARM)).upsets).toEqual([expect.stringMatching(/^It deletes or replaces ina226/)]);
  });

  it.skipIf(process.platform === 'win32')('opens no device that it names', async () => {
    const { type } = await opened();
    const { fault } = await type(`${BOARD}sensors-conf: /dev/null\n`);
    expect(fault).toMatchObject({ file: '/dev/null', reason: 'this is not a plain file' });
  });
});

describe('valid text that would cost something', () => {
  it.each([
    [NO_INLET, [], 'It deletes or replaces inlet.'],
    [BOARD.replace('volts: 12', 'volts: 1'), [], 'It turns off inlet.'],
    [BOARD.replace('high: 95', 'high: 9'), [], 'It turns off the host.'],
    [BOARD.replace('vout: 1.2', 'vout: 1'), ['set vr.temp1 50'], 'It resets vr.'],
    [BOARD.replace('disk:', 'dis:'), ['set disk.watts 9'], 'It deletes disk.watts, with what is set there.'],
  ])('waits, and asks nothing: %#', async (text, lines, upset) => {
    const { type, run, view, backend } = await opened();
    if (lines.length > 0) await run(...lines);
    const { board } = backend.session!;
    expect(await type(text)).toMatchObject({ isApplied: false, fault: null, upsets: [upset] });
    expect([backend.session!.board === board, view('question')]).toEqual([true, null]);
  });

  it('resets a chip at once where no command can have set it up', async () => {
    const { type, run } = await opened();
    await run('sleep 1', 'get vr.vout');
    expect(await type(BOARD.replace('vout: 1.2', 'vout: 1'))).toMatchObject({ isApplied: true });
  });

  it('loses nothing of a device whose line is deleted and typed again', async () => {
    const { type, run, get } = await opened();
    await run('set inlet.temp1 61', 'i2cset -f -y 3 0x48 3 0x0033 w');
    await type(NO_INLET);
    expect(await type(WARM)).toMatchObject({ isApplied: true });
    expect([await get('inlet.temp1'), await run('i2cget -f -y 3 0x48 3 w')]).toEqual([61, ['0x0033\n']]);
  });

  it('is saved as it stands, and runs once the user says so', async () => {
    const { type, request, backend, editor, onDisk } = await opened();
    await type(NO_INLET);
    await request('edit.save');
    expect([onDisk(), backend.session!.hardware.devices.length]).toEqual([NO_INLET, 2]);
    await request('source.apply');
    expect([backend.session!.hardware.devices.length, editor.state?.isDirty]).toEqual([1, false]);
  });
});

describe('beside a bench', () => {
  it('waits, and disarms the real chips when it is applied or undone', async () => {
    const { type, run, answering, backend, get } = await opened();
    const isArmed = () => backend.session!.hardware.findDevice('inlet')?.real?.armed;
    await run('bench connect 3 demo', 'bench bridge 3 inlet', 'bench arm inlet');
    expect((await type(WARM)).upsets).toEqual(['An adapter is connected.']);
    await answering('Cancel', 'source.apply');
    expect([isArmed(), await get('ambient.temperature')]).toEqual([true, 24]);
    expect((await answering('agree', 'source.apply')).items).toEqual(['The real inlet is disarmed.']);
    expect([isArmed(), await get('ambient.temperature')]).toEqual([false, 31]);
    await run('bench arm inlet');
    await answering('agree', 'edit.undo');
    expect([isArmed(), await get('ambient.temperature')]).toEqual([false, 24]);
  });

  it('connects no adapter that pasted text names', async () => {
    const { type, backend } = await opened();
    expect(await type(`${BOARD}bridges: { 3: { adapter: demo } }\n`)).toMatchObject({ isApplied: true });
    expect(backend.session!.use(benchFeature).links).toEqual([]);
  });
});

it('keeps a change that another window typed over as a step of its own, and says so', async () => {
  const { send, source, request, received } = await opened();
  const { version, generation } = source();
  await send(WARM);
  await send(BROKEN, { typist: 'b', seenVersion: version });
  expect(received).toContainEqual({
    type: 'notice',
    notice: { level: 'warning', text: expect.stringMatching(/Undo/) },
  });
  await request('edit.undo');
  expect(source().text).toBe(WARM);
  await expect(send(BOARD, { generation: generation - 1 })).rejects.toThrow('Cancelled');
});

it('goes into a recording only as far as it ran, and is not offered when that is opened', async () => {
  const { type, request, run, backend, source, file } = await opened();
  const recording = path.join(path.dirname(file), 'r.rbrec');
  await request('recording.start', { path: recording });
  for (const text of [BROKEN, NO_INLET, WARM]) await type(text);
  await run('sleep 2');
  await request('recording.stop');
  const { difference, session } = await replayed(recording);
  const notes = session.world.log.entries.map(({ text }) => text).filter((text) => text.startsWith('edited'));
  expect([difference, notes]).toEqual([undefined, ['edited the board']]);
  await request('edit.save');
  await backend.open(recording);
  expect(source()).toBeNull();
});

it('shows a devicetree as a board file, and takes more sections there', async () => {
  const { source, type, get, request, editor } = await opened('', path.join(ROOT, 'resources/examples/switch.dts'));
  const { text } = source();
  const line = await request('source.lineOf', { device: '1-004c' });
  expect([text.split('\n')[line - 1], editor.state?.isDirty]).toEqual([expect.stringContaining('0x4c'), false]);
  expect(await type(`${text}plant: { ambient: 31 }\n`)).toMatchObject({ isApplied: true });
  expect(await get('ambient.temperature')).toBe(31);
});

it.each(['chips:\n  psu: psu.yaml # Rev A\n', 'chips: { psu: psu.yaml } # Rev A\n'])(
  "brings an own chip's file into %j with its comments, and leaves the chip alone",
  async (chips) => {
    const chip = fs.readFileSync(path.join(ROOT, 'resources/examples/chips/ds1200.yaml'), 'utf8');
    const board = `railbench: 1\n${chips}buses: { 1: [{ name: a, chip: psu, address: 0x58 }] }\n`;
    const folder = folderWith({ 'b.yaml': board, 'psu.yaml': chip });
    const { request, source, backend } = await opened('', path.join(folder, 'b.yaml'));
    const summaries: string[] = [];
    backend.editListeners.add(({ summary }) => summaries.push(summary));
    expect(await request('source.chipFiles')).toEqual([{ chip: 'psu', file: 'psu.yaml' }]);
    await request('edit.apply', { edit: { kind: 'inline-chip', chip: 'psu' } });
    expect([summaries, await request('source.chipFiles')]).toEqual([['edited the board'], []]);
    for (const comment of `${chips}${chip}`.match(/#.*/g)!) expect(source().text).toContain(comment);
  },
);

it('says where a device comes from that the text does not hold', async () => {
  const { request } = await opened(
    '',
    path.join(folderWith({ 'a.yaml': 'railbench: 1\nextends: b.yaml\n', 'b.yaml': BOARD }), 'a.yaml'),
  );
  await expect(request('source.lineOf', { device: 'inlet' })).rejects.toThrow(/comes from .*b\.yaml:4/);
});
