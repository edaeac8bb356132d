import { readFileSync } from 'node:fs';
import path from 'node:path';
import { it } from 'vitest';
import { folderWith } from '../support/cli';
import { chooseFile, enter, openTab, press, runCommand, selectDevice, soon, textOf } from './support/actions';
import { launch, PROGRAMS } from './support/window';

const BOARD = 'railbench: 1\nbuses: { 3: [{ name: inlet, chip: tmp75, address: 0x48 }] }\n';

it.skipIf(!PROGRAMS.browser)('replaces the file that it has asked about, and exports no empty range', async () => {
  const folder = folderWith({ 'b.yaml': BOARD, 'old.yaml': 'old' });
  const window = await launch('browser', { file: path.join(folder, 'b.yaml') });
  const { page } = window;
  for (const line of ['bench connect 3 demo', 'bench bridge 3 inlet']) await runCommand(page, line);
  await selectDevice(page, 'inlet');
  await openTab(page, 'Apply and compare');
  await page.getByRole('button', { name: 'With files' }).click();
  const old = path.join(folder, 'old.yaml');
  await chooseFile(window, path.join(folder, 'no/old'), () =>
    page.getByText('Clone into the model and a file…').click(),
  );
  await textOf(page.getByRole('dialog').getByRole('alert')).toContain('there is no such folder');
  await window.screenshot('outputs-missing-folder');
  await enter(page, 'File name or path', 'old');
  await press(page, 'Replace');
  await soon(() => readFileSync(old, 'utf8')).toContain('tmp75');

  await page.keyboard.press('Control+Shift+E');
  await page.getByLabel('From', { exact: true }).fill('5000');
  await chooseFile(window, path.join(folder, 'none.csv'), () => press(page, 'Export…'));
  await textOf(page.locator('body')).toContain('none.csv: not written, since there are no transfers');
  await window.screenshot('outputs-empty-export');
});
