import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, ROOT } from '../support/cli';
import { chooseFile, openTab, press, runCommand, selectDevice, soon, textOf } from './support/actions';
import { launch, PROGRAMS } from './support/window';

function blocksOf(language: string) {
  const page = readFileSync(path.join(ROOT, 'docs/start/tutorial.md'), 'utf8');
  return [...page.matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\`$`, 'gms'))].map(([, block]) => block);
}

test.skipIf(!PROGRAMS.browser)('the tutorial, pasted block by block, ends in a report', async () => {
  const folder = folderWith({ 'riser.yaml': blocksOf('yaml')[0] });
  const [heat, trip, recover] = blocksOf('console');
  const window = await launch('browser', { file: path.join(folder, 'riser.yaml') });
  const { page } = window;
  const transcript = page.getByLabel('Transcript');
  await runCommand(page, heat);
  await textOf(transcript).toMatch(/85000 get inlet.alert 0$/);
  await chooseFile(window, path.join(folder, 'trip.rbrec'), () => press(page, 'Record'));
  await page.getByRole('button', { name: /^Stop/ }).waitFor();
  await selectDevice(page, 'vr');
  await openTab(page, 'PMBus pages');
  await runCommand(page, trip);
  await runCommand(page, recover);
  await textOf(transcript).toMatch(/STATUS_IOUT 0x80 .* within 1s$/);

  await runCommand(page, 'expect get vr.output is 5 within 1000h\nset vr.iout 99');
  await page.getByTitle('(Ctrl+C)').filter({ hasText: 'Interrupt' }).waitFor();
  await window.screenshot('tutorial-waiting');
  await page.keyboard.press('Control+c');
  await textOf(transcript).toMatch(/interrupted \(EINTR\) set vr.iout 99 not run \(EINTR\)$/);

  await press(page, /^Stop/);
  await press(page, 'Open the recording');
  await press(page.getByRole('dialog'), 'Open');
  await page.getByLabel('Timeline').waitFor();
  await openTab(page, 'Explain');
  await textOf(page.getByLabel('Verdict')).toMatch(/^First fault: IOUT_OC_FAULT on vr/);
  await window.screenshot('tutorial-explain');
  await press(page, 'Report');
  const report = path.join(folder, 'trip.html');
  await chooseFile(window, report, () => press(page, 'Export…'));
  await soon(() => existsSync(report)).toBe(true);
  expect(readFileSync(report, 'utf8')).toMatch(/^<!doctype html>.*First fault: IOUT_OC_FAULT on vr/is);
});
