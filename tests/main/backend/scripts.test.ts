import { once } from 'node:events';
import * as fs from 'node:fs';
import path from 'node:path';
import { beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { FarBus } from '../../../core/features/adapters/far-bus';
import { I2cDriverPersona } from '../../../core/features/adapters/i2cdriver-persona';
import { splitWords } from '../../../core/session/console/words';
import type { BoardOptions } from '../../../main/options';
import { askedWindow, newBackend } from '../../support/backend';
import { hasSocat, PtyAdapter } from '../../support/bench/pty';
import { builtCli, folderWith, railbench, startRailbench } from '../../support/cli';
import { yamlSession } from '../../support/yaml-board';

const BOARD = `railbench: 1
name: Riser
buses:
  3:
    - { name: inlet, chip: tmp75, address: 0x48 }
    - { name: vr, chip: pmbus, address: 0x58, inputs: { vout: 1.0 } }
`;
const ARM = ['bench connect 3 demo', 'bench bridge 3 vr', 'bench arm vr'];

// The app exports in a worker, which is built with the command line.
beforeAll(() => void builtCli(), 300_000);

async function opened(board = BOARD, options: BoardOptions = {}) {
  const folder = folderWith({ 'b.yaml': board });
  const at = (name: string) => path.join(folder, name);
  const backend = newBackend(undefined, options);
  const window = askedWindow(backend);
  await window.request('files.open', { path: at('b.yaml') });
  await window.request('clock.pause');

  async function exported() {
    await window.request('recording.export', { format: 'script', path: at('s.txt'), selection: {} });
    return fs.readFileSync(at('s.txt'), 'utf8');
  }

  /** Records the lines, and opens the recording at this time. */
  async function inRecording(lines: string[], seconds: number) {
    await window.request('recording.start', { path: at('r.rbrec') });
    await window.run(...lines);
    await window.request('recording.stop');
    await window.answering('agree', 'files.open', { path: at('r.rbrec') });
    await window.request('recording.seek', { timeNs: seconds * 1e9 });
  }

  return { backend, at, exported, inRecording, ...window };
}

/** Runs the script by the command that its own heading gives. */
function runAsItSays(script: string, ...more: string[]) {
  const words = splitWords(/^# Run it with: railbench (.*)/m.exec(script)![1]).map(({ text }) => text);
  return railbench(
    words.map((word) => (word === 'SCRIPT' ? '-' : word)),
    { input: [script, ...more].join('\n') },
  );
}

describe('a board that is carried on from a recording', () => {
  async function carriedOn() {
    const app = await opened();
    await app.run('set inlet.temp1 30');
    await app.inRecording(['sleep 10', 'reg inlet T_HIGH 70', 'sleep 10', 'reg inlet T_HIGH 60'], 20);
    await app.request('recording.carryOn');
    await app.request('clock.pause');
    await app.run('reg inlet T_LOW 20', 'sleep 2');
    return app;
  }

  it('exports the commands from before, in and after the recording, up to where it was left', async () => {
    const { exported, at } = await carriedOn();
    const script = await exported();
    expect(script.match(/^(set|reg) .*/gm)).toEqual([
      'set inlet.temp1 30',
      'reg inlet T_HIGH 70',
      'reg inlet T_LOW 20',
    ]);
    expect(script).toContain(at('r.rbrec'));
    expect(script).not.toContain('live.rbrec');
    expect(runAsItSays(script, 'expect reg inlet T_HIGH --value is 70')).toMatchObject({ status: 0 });
  });

  it('is asked about when the timeline is touched, and stays at Cancel', async () => {
    const { backend, answering, view } = await carriedOn();
    const [{ session }, before] = [backend, view('recording.status')];
    const { items } = await answering('Cancel', 'recording.seek', { timeNs: 5e9 });
    expect(items).toContain('The board that has run live since 20.000 s is discarded.');
    expect([backend.session === session, view('recording.status')]).toEqual([true, before]);
    await answering('agree', 'recording.seek', { timeNs: 5e9 });
    expect(view('recording.status')).toMatchObject({ isLive: false, positionNs: 5e9 });
  });

  it('has lost the adapter that was armed, in its script too, and can reconnect', async () => {
    const { inRecording, request, view, run, exported } = await opened();
    await inRecording([...ARM, 'sleep 10'], 10);
    await request('recording.carryOn');
    await expect.poll(() => view('bench').real).toMatchObject([{ arming: 'read-only', isConnected: false }]);
    expect(await request('console.run', { lines: ['reg vr READ_VOUT'] })).toMatchObject([
      { error: { code: 'ENODEV' } },
    ]);
    await run('bench reconnect 3');
    expect(view('bench').real).toMatchObject([{ arming: 'read-only', isConnected: true }]);
    expect(runAsItSays(await exported())).toMatchObject({ status: 0 });
  });
});

it("shows a scenario on a recording's fresh board as live", async () => {
  const { inRecording, request, view, at } = await opened();
  await inRecording(['set inlet.temp1 95', 'sleep 10'], 10);
  fs.writeFileSync(at('a.scenario'), 'sleep 1\n');
  await request('scenario.load', { path: at('a.scenario'), fromStart: true });
  expect(view('recording.status').isLive).toBe(true);
});

it('stays in a recording, and runs no command, whatever the panes ask for', async () => {
  const { backend, inRecording, request, view } = await opened();
  await inRecording(['set inlet.temp1 95', 'sleep 10'], 10);
  const commands: unknown[] = [];
  backend.session?.commandListeners.add((line) => commands.push(line));
  await request('bench.ports');
  await request('faults.kinds', { target: 'inlet' });
  await request('console.complete', { line: 'bench ' });
  for (const name of backend.views.keys()) for (const params of [{}, { device: 'vr' }]) view(name, params);
  expect([commands, view('recording.status').isLive]).toEqual([[], false]);
});

describe('a board that is opened with --entity-manager', () => {
  function withCard() {
    const Exposes = [{ Name: 'card_air', Type: 'TMP75', Bus: 3, Address: '0x49' }];
    const folder = folderWith({ 'card.json': JSON.stringify({ Name: 'Card', Type: 'Board', Probe: 'TRUE', Exposes }) });
    return opened(BOARD, { entityManager: [path.join(folder, 'card.json')] });
  }

  it('exports a script that runs by the command in its heading', async () => {
    const { run, exported } = await withCard();
    await run('cat /sys/bus/i2c/devices/3-0049/name');
    expect(runAsItSays(await exported(), 'expect cat /sys/bus/i2c/devices/3-0049/name is tmp75')).toMatchObject({
      status: 0,
    });
  });

  it('is recorded with no warning of that file, which the user has named', async () => {
    const { request, received, at } = await withCard();
    await request('recording.start', { path: at('r.rbrec') });
    expect(JSON.stringify(received)).not.toContain('outside its folder');
  });
});

describe('the copied script', () => {
  it('has every line that worked, as far apart as they were, and one line for a drag', async () => {
    const { request, backend } = await opened();
    const give = (line: string, purpose?: string) => request('console.run', { lines: [line], purpose });
    await give('set inlet.temp1 90');
    await give('set inlet.temp1 9o');
    await backend.session?.advanceTo(backend.session.nowNs + 2e9);
    await give('set inlet.temp1 50');
    await give('sleep 3');
    await give('set inlet.temp1 20');
    await give('set inlet.temp1 21', 'amends');
    await give('cat /sys/class/hwmon/hwmon0/name', 'shows');
    expect(await request('console.script')).toBe(
      'set inlet.temp1 90\nsleep 2\nset inlet.temp1 50\nsleep 3\nset inlet.temp1 21\n',
    );
  });

  it('runs on the edited board, with what was kept through the edit', async () => {
    const { request, run, at } = await opened();
    await run('bmc start', 'set inlet.temp1 90');
    await request('edit.apply', { edit: { kind: 'rename', device: 'inlet', name: 'air' } });
    await request('edit.save');
    const input = `${await request('console.script')}sleep 2\nexpect get air.temp1 is 90\nbmc sensors\n`;
    expect(railbench(['run', at('b.yaml')], { input })).toMatchObject({ status: 0 });
  });

  it('repeats a write that was asked about and confirmed', async () => {
    const { request, run, at } = await opened();
    await run(...ARM);
    await request('console.run', { lines: ['reg vr VOUT_COMMAND 1.05'] });
    await run('bench confirm');
    const input = `${await request('console.script')}expect reg vr VOUT_COMMAND --value between 1.049 1.051\n`;
    expect(railbench(['run', at('b.yaml')], { input })).toMatchObject({ status: 0 });
  });
});

describe.skipIf(!hasSocat)('the script of a board whose file bridges a real chip', () => {
  async function bridged() {
    const real = yamlSession(`
      buses:
        0: [{ chip: tmp75, address: 0x48, driver: none, inputs: { temp1: 41.5 } }]`);
    const adapter = await new PtyAdapter(() => new I2cDriverPersona(new FarBus(real, 0))).plug();
    onTestFinished(() => adapter.unplug());
    const board = `${BOARD}bridges: { 3: { adapter: i2cdriver, port: ${adapter.path}, devices: [inlet] } }\n`;
    return { adapter, board };
  }

  it('runs on its recording with the adapter gone, and gets no answer to another question', async () => {
    const { adapter, board } = await bridged();
    const { request, run, exported, at } = await opened(board);
    await run('sleep 0.013', `bench connect 3 i2cdriver ${adapter.path}`, 'bench bridge 3 inlet');
    await run('reg inlet T_HIGH', 'sleep 2');
    await request('recording.start', { path: at('r.rbrec') });
    await run('sleep 1', 'reg inlet TEMP --value');
    const script = await exported();
    await request('recording.stop');
    await adapter.unplug();
    expect(script).toContain('expect reg inlet TEMP --value is 41.5');
    expect(railbench(['run', at('r.rbrec')], { input: script })).toMatchObject({ status: 0 });
    const other = script.replace('expect reg inlet TEMP --value is 41.5', 'reg inlet T_LOW --value');
    expect(railbench(['run', at('r.rbrec')], { input: other })).toMatchObject({
      status: 1,
      stdout: '',
      stderr: expect.stringContaining('not connected'),
    });
  });

  it('does so too where the command line recorded it', async () => {
    const { adapter, board } = await bridged();
    const folder = folderWith({ 'b.yaml': board, 'first.txt': 'sleep 1\nreg inlet TEMP --value\n' });
    await once(startRailbench(['run', 'b.yaml', 'first.txt', '--record', 'r.rbrec'], { cwd: folder }), 'exit');
    await adapter.unplug();
    const { stdout: input } = railbench(['export', 'r.rbrec', '--format', 'script', '-o', '-'], { cwd: folder });
    expect(input).toContain('is 41.5');
    expect(railbench(['run', 'r.rbrec'], { input, cwd: folder })).toMatchObject({ status: 0 });
  });
});

it('scrubs a recording to either side of an edit, which it marks', async () => {
  const { request, run, view, at, answering } = await opened();
  const lastTransfer = () => {
    const filter = { search: '', problemsOnly: false, device: null, file: null };
    const { place, target } = view('log.transfers', { filter, from: null, count: 1 }).rows[0];
    return [place, target?.address];
  };
  await request('recording.start', { path: at('r.rbrec') });
  await run('sleep 1', 'reg inlet T_HIGH 61', 'sleep 1');
  await request('edit.apply', { edit: { kind: 'move', device: 'inlet', bus: 5, address: 0x4a } });
  await run('reg inlet T_LOW 40', 'sleep 1');
  expect(lastTransfer()).toEqual(['5-004a', 2]);
  await request('recording.stop');
  await request('edit.save');
  await answering('agree', 'files.open', { path: at('r.rbrec') });
  const { marks } = view('recording.file');
  expect(marks).toMatchObject([{ text: 'note: edited the board: changed inlet' }]);
  const inletAt = async (offsetNs: number) => {
    await request('recording.seek', { timeNs: marks[0].timeNs + offsetNs });
    const { id } = view('tree').find(({ label }) => label === 'inlet');
    return [id, lastTransfer(), view('recording.status').problem];
  };
  expect(await inletAt(-0.5e9)).toEqual(['3-0048', ['3-0048', 3], null]);
  expect(await inletAt(0.5e9)).toEqual(['5-004a', ['5-004a', 2], null]);
});
