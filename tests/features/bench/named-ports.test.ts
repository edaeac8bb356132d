import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, constants, openSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { LinkError } from '../../../core/features/adapters/link';
import { otherHolderOf } from '../../../main/serial/holders';
import { serialPorts } from '../../../main/serial/ports';
import { askedWindow, newBackend } from '../../support/backend';
import { hasSocat, PtyPair } from '../../support/bench/pty';
import { folderWith } from '../../support/cli';

const BOARD = 'railbench: 1\nbuses:\n  3:\n    - { name: inlet, chip: tmp75, address: 0x48 }\n';

describe('the app, given a file that names a port', () => {
  async function opened(files: Record<string, string>) {
    const open = vi.spyOn(serialPorts, 'open').mockRejectedValue(new LinkError('there is no such port'));
    onTestFinished(() => open.mockRestore());
    const folder = folderWith(files);
    const window = askedWindow(newBackend());
    await window.request('files.open', { path: path.join(folder, 'b.yaml') });
    return { ...window, open, folder };
  }

  it('offers the bridge and leaves the port alone, on opening and on a restart', async () => {
    const { view, request, run, open, folder } = await opened({
      'b.yaml': `${BOARD}bridges: { 3: { adapter: i2cdriver, port: near } }\n`,
    });
    await run('sleep 1');
    await request('files.open', { path: path.join(folder, 'b.yaml') });
    await run('sleep 1');
    expect(open).not.toHaveBeenCalled();
    const [offer] = view('bench').unconnected;
    expect(offer).toMatchObject({ bus: 3, needsPort: true, title: expect.stringMatching(/I2CDriver on near$/) });
    await request('console.run', { lines: offer.lines });
    expect(open).toHaveBeenCalledWith('near', expect.any(Number));
  });

  it.each([
    'bench connect 3 i2cdriver near',
    'expect bench reconnect 3 fails EIO',
    'bench connect --speed demo --speed 100 3 i2cdriver near',
  ])('asks before it loads a scenario with %s', async (line) => {
    const { answering, view, folder } = await opened({ 'b.yaml': BOARD, 's.txt': `${line}\n` });
    const question = await answering('Cancel', 'scenario.load', {
      path: path.join(folder, 's.txt'),
      fromStart: false,
    });
    expect(JSON.stringify(question)).toContain(line);
    expect(view('scenario').script).toBeNull();
  });
});

describe.skipIf(!hasSocat)('a port that another program has', () => {
  async function plugged() {
    const pair = await new PtyPair().plug();
    onTestFinished(() => pair.unplug());
    return pair;
  }

  it('is refused though that program took no lock', async () => {
    const { near } = await plugged();
    const descriptor = openSync(near, constants.O_RDWR | constants.O_NOCTTY);
    const holder = spawn('sleep', ['60'], { stdio: [descriptor, 'ignore', 'ignore'] });
    onTestFinished(() => void holder.kill());
    closeSync(descriptor);
    await expect(serialPorts.open(near, 9600)).rejects.toThrow(`busy: sleep (process ${holder.pid}) has it open`);
    holder.kill();
    await once(holder, 'exit');
    await (await serialPorts.open(near, 9600)).close();
  });

  it("is known by a terminal program's lock file, unless that is stale", async () => {
    const port = path.join(folderWith(), 'ttyUSB7');
    const lockedBy = (pid: number) =>
      otherHolderOf(port, folderWith({ 'LCK..ttyUSB7': `${String(pid).padStart(10)}\n` }));
    expect(await lockedBy(process.ppid)).toContain(`process ${process.ppid}`);
    expect(await lockedBy(2 ** 30)).toBeUndefined();
  });
});
