import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { FILES } from '../features/platform/support';
import { folderWith, ROOT } from '../support/cli';
import { chooseFile, enter, openTab, press, rowOf, soon, textOf } from './support/actions';
import { launch, PROGRAMS } from './support/window';

it.skipIf(!PROGRAMS.browser)('offers the boards of a dropped folder, and tells why a sensor is missing', async () => {
  const folder = folderWith({ ...FILES, 'em/riser_tmp112.json': FILES['em/riser.json'].replace('TMP75', 'TMP112') });
  const window = await launch('browser');
  const { page } = window;
  await page.getByText('Riser bring-up').waitFor();
  const input = await page.context().newCDPSession(page);
  const data = { items: [], files: [path.join(folder, 'em')], dragOperationsMask: 1 };
  const drag = async (...types: ('dragEnter' | 'dragOver' | 'drop')[]) => {
    for (const type of types) await input.send('Input.dispatchDragEvent', { type, x: 600, y: 300, data });
  };
  await drag('dragEnter', 'dragOver');
  // A hand goes on moving once the target has appeared, and Chromium needs that.
  await page.getByText('Drop to open').waitFor();
  await drag('dragOver', 'dragOver', 'drop');

  await press(page, 'Tick these 3');
  await page.getByLabel('Variant of Riser $index').selectOption('riser_tmp112');
  await page.getByLabel('Bus of Riser $index').fill('20, 21:0x51');
  await window.screenshot('platform-picker');
  await press(page, 'Open 3 boards');
  await textOf(rowOf(page, 'Device tree', 'tmp112-21-49')).toContain('°C');

  await openTab(page, 'Sensors');
  await page.getByLabel('Find a sensor').fill('V');
  await enter(page, 'NVMe_0', '45');
  await textOf(rowOf(page, 'Sensors', 'NVMe_0')).toMatch(/critical.*set by you/);
  await window.screenshot('platform-sensors');

  await openTab(page, 'Platform');
  await rowOf(page, 'Entries', 'vout7x').click();
  await textOf(page.getByLabel('How far it got')).toMatch(/pmbus is bound.*its driver has no label "vout7x"/s);
  await window.screenshot('platform-why');

  const saved = path.join(folder, 'mine.yaml');
  await chooseFile(window, saved, () => page.keyboard.press('Control+s'));
  await soon(() => readFileSync(saved, 'utf8')).toMatch(/riser_tmp112.json\s+bus: 21\s+address: "?0x51/);
  expect(await page.getByRole('alert').count()).toBe(0);

  await page.getByRole('menuitem', { name: 'File' }).click();
  const choose = () => page.getByRole('menuitem', { name: 'Open a platform…' }).click();
  await chooseFile(window, path.join(ROOT, 'resources/examples/platform'), choose);
  await press(page, 'Open this folder');
  await textOf(page.getByRole('list', { name: 'Boards' })).toMatch(/Example Baseboard.*Example Riser/);
});
