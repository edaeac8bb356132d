import { chmodSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { folderWith } from '../support/cli';
import { Client } from '../links/usbip/client';
import { pasted } from '../main/exec/shell';
import { canExec } from '../support/exec';
import { openTab, press, rowOf, soon, textOf } from './support/actions';
import { launch, PROGRAMS } from './support/window';

const BOARD = `railbench: 1
buses:
  3:
    - { name: inlet, chip: tmp75, address: 0x48, inputs: { temp1: 24.5 } }
    - { chip: pca9548, address: 0x70, channels: { 2: [{ name: slot, chip: ina226, address: 0x40 }] } }
  5:
    - { name: outlet, chip: tmp75, address: 0x48, inputs: { temp1: 41 } }
`;

test.skipIf(!PROGRAMS.browser || !canExec)(
  'a switch offers a bus over USB/IP, another mirrors sysfs, and a button opens a shell',
  async () => {
    const folder = folderWith({ 'board.yaml': BOARD });
    const { page, screenshot } = await launch('browser', { file: join(folder, 'board.yaml') });
    await openTab(page, 'USB/IP');
    await page.getByLabel('USB/IP port').fill('0');
    await page.getByRole('switch', { name: 'i2c-3' }).click();
    const [, port] = /--tcp-port (\d+)/.exec(await page.getByLabel('Commands', { exact: true }).innerText())!;
    const client = new Client(Number(port));
    expect(await client.attach('1-3')).toBe(0);
    await client.run([0x0c], [0x13, 0x90], [0x13, 0], [0x0e], [0x13, 0x91], [0x14, 1], [0x14, 0], [0x0d]);
    await textOf(page.getByLabel('Buses to offer')).toContain('attached');
    await textOf(rowOf(page, 'Transfers', 'wire 3')).toContain('24.5');
    await screenshot('usbip');

    await page.getByRole('switch', { name: 'i2c-3' }).click();
    await client.closed;
    await openTab(page, 'Mirror');
    await page.getByLabel('Mirror folder').fill(join(folder, 'sys'));
    await page.getByRole('switch', { name: 'Mirror sysfs into' }).click();
    const file = join(folder, 'sys/bus/i2c/devices/3-0048/hwmon/hwmon0/temp1_input');
    await soon(() => existsSync(file) && readFileSync(file, 'utf8')).toBe('24500\n');
    await textOf(page.getByLabel('Attached')).toBe('Mirror');
    await screenshot('mirror');
    await page.getByRole('switch', { name: 'Mirror sysfs into', checked: true }).click();
    await soon(() => existsSync(file)).toBe(false);

    await openTab(page, 'Programs');
    const shell = pasted(await page.getByLabel('Commands', { exact: true }).innerText());
    expect(await shell.say('head /sys/bus/i2c/devices/5-0048/hwmon/*/temp1_input')).toBe('41000');
    await textOf(rowOf(page, 'Transfers', 'head read')).toContain('41');
    await page.getByText('1 shell').waitFor();
    await screenshot('shell');
  },
);

test.skipIf(!PROGRAMS.electron || !canExec)("the desktop app starts the user's terminal on the board", async () => {
  const terminal = `#!/bin/sh\nshift\necho 'railbench ctl get outlet.temp1; ls /dev/i2c-5' | "$@" > said 2>&1`;
  const folder = folderWith({ 'board.yaml': BOARD, terminal });
  chmodSync(join(folder, 'terminal'), 0o755);
  vi.stubEnv('TERMINAL', join(folder, 'terminal'));
  onTestFinished(() => void vi.unstubAllEnvs());
  const { page, screenshot } = await launch('electron', { file: join(folder, 'board.yaml') });
  await openTab(page, 'Programs');
  await screenshot('shell-desktop');
  await press(page, 'Start a terminal');
  const said = join(folder, 'said');
  await soon(() => existsSync(said) && readFileSync(said, 'utf8')).toBe('41\n/dev/i2c-5\n');
});
