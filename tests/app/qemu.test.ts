import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { folderWith, ROOT } from '../support/cli';
import { chooseFile, openTab, press, rowOf, soon, textOf } from './support/actions';
import { launch, PROGRAMS } from './support/window';

const BOARD = 'railbench: 1\nbuses: { 3: [{ name: inlet, chip: tmp75, address: 0x48, inputs: { temp1: 24.5 } }] }';

test.skipIf(!PROGRAMS.browser)('the start screen leads to a guest, whose console is in the window', async () => {
  const folder = folderWith({ 'board.yaml': BOARD, 'my image,2.mtd': '' });
  vi.stubEnv('XDG_CACHE_HOME', join(folder, 'cache'));
  onTestFinished(() => void vi.unstubAllEnvs());
  const window = await launch('browser');
  const { page, screenshot } = window;
  const terminal = page.getByLabel('Guest console');
  await page.getByText('Riser bring-up').waitFor();
  await screenshot('start');
  await press(page, 'Flash image…');
  for (const [name, file] of Object.entries({ Board: 'board.yaml', 'Flash image': 'my image,2.mtd' }))
    await chooseFile(window, join(folder, file), () => press(page.getByRole('group', { name }), 'Browse…'));
  await screenshot('boot');
  await press(page, 'Continue');
  await page.getByRole('button', { name: 'Build QEMU' }).waitFor();
  await screenshot('qemu-unbuilt');

  await page.getByLabel('QEMU program').fill(join(ROOT, 'tests/links/qemu/mock-qemu.mjs'));
  await press(page, 'Start QEMU');
  await soon(async () => (await terminal.innerText()).replace(/\s/g, '')).toMatch(
    /booted.*-drivefile=.*myimage,,2\.mtd,format=raw,if=mtd,snapshot=on/,
  );
  await page.keyboard.type('S90 W00 S91 R R N P\n');
  await textOf(terminal).toMatch(/1\s1\s1\s24\s128/);
  await textOf(rowOf(page, 'Transfers', 'wire 3')).toContain('24.5');
  await screenshot('qemu');

  await openTab(page, 'Device');
  await press(page.getByLabel('Attached'), 'QEMU');
  await press(page, 'Stop QEMU');
  await textOf(terminal).toMatch(/QEMU\sended/);
  expect((await terminal.innerText()).match(/booted/g)).toHaveLength(1);
  expect(await page.getByLabel('Attached').count()).toBe(0);
});
