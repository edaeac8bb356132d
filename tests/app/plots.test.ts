import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { FIRST_STEPS } from '../support/backend';
import { folderWith } from '../support/cli';
import { chooseFile, openFile, openTab, press, rowOf, runCommand, selectDevice, soon, textOf } from './support/actions';
import { launch, PROGRAMS } from './support/window';

it.skipIf(!PROGRAMS.browser)('plots a board with no BMC, a real chip, and the recording of both', async () => {
  const window = await launch('browser', { file: FIRST_STEPS });
  const { page, screenshot } = window;
  const [recording, csv] = ['run.rbrec', 'plots.csv'].map((name) => path.join(folderWith(), name));
  const heat = page.getByRole('figure', { name: 'Plot in °C' });
  const volts = page.getByRole('figure', { name: 'Plot in V' });
  await chooseFile(window, recording, () => page.keyboard.press('F7'));

  await selectDevice(page, 'core-vr');
  await openTab(page, 'PMBus pages');
  await page.getByRole('group', { name: 'READ_IOUT' }).last().click({ button: 'right' });
  await page.getByRole('menuitem', { name: 'Plot READ_IOUT' }).click();
  await textOf(page.getByRole('figure', { name: 'Plot in A' })).toBe('core-vr.page1.READ_IOUT 3.00 A');
  await page.getByRole('searchbox', { name: 'Find a reading' }).fill('core-vr');
  await textOf(rowOf(page, 'Readings to plot', 'inlet')).toBe('');
  for (const name of ['READ_VOUT', 'READ_POUT']) await rowOf(page, 'Readings to plot', `core-vr.${name}`).click();
  await page.getByRole('searchbox', { name: 'Find a reading' }).fill('core-vr status_word');
  await rowOf(page, 'Readings to plot', 'core-vr.STATUS_WORD').first().click();
  for (const line of ['sleep 4m', 'set inlet.temp1 70', 'sleep 4m']) await runCommand(page, line);
  await page.reload();
  await textOf(heat).toContain('inlet.TEMP 70.0 °C');
  await soon(() => page.getByRole('figure').count()).toBe(6);
  const bottomOf = async (role: 'img' | 'tabpanel', name: string) => {
    const { y, height } = (await page.getByRole(role, { name }).boundingBox())!;
    return y + height;
  };
  expect(await bottomOf('img', 'Time axis')).toBeLessThanOrEqual((await bottomOf('tabpanel', 'Plots')) + 1);
  await screenshot('plots-models');

  for (const line of ['bench connect 4 demo', 'bench bridge 4 core-vr']) await runCommand(page, line);
  await textOf(volts).toMatch(/^core-vr.READ_VOUT real/);
  await page.getByText(/^core-vr is the real chip from/).waitFor();
  await page.getByRole('switch', { name: 'Poll' }).click();
  await rowOf(page, 'Transfers', 'reg core-vr').first().waitFor();
  await textOf(volts).toMatch(/^core-vr.READ_VOUT real 0.9\d+ V/);
  await screenshot('plots-real');
  await page.getByRole('switch', { name: 'Poll' }).click();
  await runCommand(page, 'bench disconnect 4');
  await page.keyboard.press('F7');

  await openFile(window, recording);
  await press(page.getByRole('alertdialog').or(page.getByRole('dialog')), 'Open');
  await page.getByText('Click to go there').waitFor();
  await openTab(page, 'Plots');
  await textOf(heat).toContain('inlet.TEMP 70.0 °C');
  await heat.locator('.u-over').click({ position: { x: 200, y: 20 } });
  await page.mouse.move(0, 0);
  await textOf(heat).toContain('inlet.TEMP 24.5 °C');
  await screenshot('plots-recording');
  await chooseFile(window, csv, () => press(page, 'Export CSV'));
  await page.getByText(/^Exported [\d,]+ rows/).waitFor();
  expect(readFileSync(csv, 'utf8')).toMatch(/^time \(s\),inlet.TEMP \(°C\),[^]*\n[\d.]+,24.5,[^]*\n[\d.]+,70,/);
});
