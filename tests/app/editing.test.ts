import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import type { Page } from 'playwright-core';
import { expect, it } from 'vitest';
import { folderWith } from '../support/cli';
import { chooseFile, clipboardText, enter, press, runCommand, selectDevice, soon, textOf } from './support/actions';
import { launch, PROGRAMS } from './support/window';

const BOARD = `# Rev B
railbench: 1
name: Riser
buses:
  3:
    - { name: inlet, chip: tmp75, address: 0x48 } # U7
    - { name: outlet, chip: tmp75, address: 0x49 }
bmc:
  sensors:
    air: { read: inlet.temp1 }
    exhaust: { read: outlet.temp1 }
`;

/** The ID bytes are those of the TMP421's data sheet. */
const PASTE = `> The TMP102 at 0x48 reads:
> 00: 8029 0000 004b 0050 XXXX XXXX XXXX XXXX
> # i2cdump -y 2 0x4c
> 00: 19 1a${' XX'.repeat(14)}
> f0:${' XX'.repeat(14)} 55 21`;

function partsOf(page: Page) {
  const dialog = page.getByRole('dialog');
  return {
    dialog,
    tree: page.getByRole('tree'),
    press: (name: string) => press(page, name),
    closed: () => dialog.waitFor({ state: 'detached' }),
    async choose(menu: string, item: string) {
      await page.getByRole('menuitem', { name: menu, exact: true }).click();
      await page.getByRole('menuitem', { name: item }).click();
    },
  };
}

it.skipIf(!PROGRAMS.browser)("shows a shunt's unit, and refuses one in ohms", async () => {
  const board = 'railbench: 1\nbuses: { 3: [{ name: slot, chip: ina226, address: 0x40, properties: { rsense: 2 } }] }';
  const window = await launch('browser', { file: path.join(folderWith({ 'card.yaml': board }), 'card.yaml') });
  const { page } = window;
  const { dialog, press } = partsOf(page);
  await selectDevice(page, 'slot');
  await window.screenshot('shunt-warning');
  await page.keyboard.press('F4');
  await textOf(dialog).toMatch(/shunt-resistor\s*µΩ/);
  await dialog.getByLabel('shunt-resistor').fill('0.002');
  await press('Apply');
  await textOf(dialog.getByRole('alert')).toContain('write 2 mΩ as 2000');
  await window.screenshot('shunt-refused');
});

it.skipIf(!PROGRAMS.browser)('builds a board from nothing, and saves it', async () => {
  const window = await launch('browser');
  const { page } = window;
  const { dialog, tree, press, closed, choose } = partsOf(page);
  const chipSearch = page.getByRole('searchbox', { name: /Find a chip/ });
  await press('New board');
  await textOf(page.getByRole('heading', { level: 1 })).toBe('New board');
  await window.screenshot('edit-new');
  await choose('Edit', 'Add a bus');
  await page.getByLabel('Number').fill('3');
  await page.keyboard.press('Enter');
  await closed();
  await choose('Edit', 'Add a mux');
  await chipSearch.fill('pca9543');
  await press('Add pca9543');
  await textOf(tree).toMatch(/i2c-3.*pca9543.*i2c-4.*i2c-5/);
  await closed();

  await tree.getByText('i2c-5').click();
  await page.keyboard.press('Control+d');
  await chipSearch.fill('tmp7');
  await dialog.getByRole('option', { name: /^tmp75 / }).click();
  await page.getByLabel('Address', { exact: true }).fill('0x92');
  await textOf(dialog.getByRole('status')).toContain('8-bit form');
  await window.screenshot('edit-add');
  expect(await page.getByRole('button', { name: 'Add tmp75' }).isDisabled()).toBe(true);
  await press('Use 0x49');
  await enter(page, 'Name', 'in let');
  await textOf(dialog.getByRole('alert')).toMatch(/^a name is/);
  await enter(page, 'Name', 'inlet');
  await textOf(page.getByRole('main')).toMatch(/inlet 5-0049.*bound to lm75/);
  await closed();

  await page.keyboard.press('F6');
  await dialog.getByLabel('Bus').selectOption('4');
  await press('Move');
  await textOf(page.getByRole('main')).toContain('inlet 4-0049');
  await closed();

  await runCommand(page, 'set inlet.temp1 31.5');
  await textOf(tree).toContain('31.5');
  await page.keyboard.press('F4');
  await dialog.getByLabel('temp1').fill('31,5');
  await press('Apply');
  await textOf(dialog.getByRole('alert')).toContain('is not a number');
  await press('Use the values set now');
  await dialog.getByLabel('Another property').fill('label');
  await dialog.getByLabel('Its value').fill('Front');
  await window.screenshot('edit-values');
  await press('Apply');
  await closed();
  const file = path.join(folderWith(), 'card.yaml');
  await chooseFile(window, file, () => page.keyboard.press('Control+s'));
  await soon(() => existsSync(file)).toBe(true);
  // An open dialog hides the rest of the page from a search by role.
  await closed();
  await page.getByRole('button', { name: 'Save changes' }).waitFor({ state: 'detached' });
  expect(readFileSync(file, 'utf8')).toMatch(/pca9543[^]*0:\n +- \{ name: inlet, chip: tmp75, address: 0x49, inputs/);
  expect(readFileSync(file, 'utf8')).toContain('inputs: { temp1: 31.5 }, properties: { label: Front } }');
  await choose('Edit', 'Copy as a devicetree');
  await clipboardText(window).toMatch(/&i2c3 \{[^]*i2c@0 \{[^]*"ti,tmp75"/);
});

it.skipIf(!PROGRAMS.electron)('offers unsaved work after the desktop app has been killed', async () => {
  const configFolder = folderWith({ 'settings.json': '{ "version": 1 }' });
  const draftsFolder = path.join(configFolder, 'unsaved');
  const first = await launch('electron', { configFolder });
  await first.page.getByRole('button', { name: 'New board' }).waitFor();
  await first.page.keyboard.press('Control+n');
  await partsOf(first.page).press('Add a chip…');
  await first.page.getByRole('searchbox', { name: /Find a chip/ }).fill('ina226');
  await first.page.getByRole('button', { name: 'Add ina226' }).waitFor();
  await first.page.keyboard.press('Enter');
  await soon(() => (existsSync(draftsFolder) ? readdirSync(draftsFolder) : [])).toEqual([
    expect.stringMatching(/json$/),
  ]);
  await first.kill();

  const window = await launch('electron', { configFolder });
  await partsOf(window.page).press('Restore');
  await textOf(partsOf(window.page).tree).toContain('ina226');
  const file = path.join(folderWith(), 'card.yaml');
  await chooseFile(window, file, () => window.page.keyboard.press('Control+s'));
  await soon(() => readdirSync(draftsFolder)).toEqual([]);
  expect(readFileSync(file, 'utf8')).toContain('{ chip: ina226, address: 0x40 }');
});

it.skipIf(!PROGRAMS.browser)('edits a file, and keeps the work through a restart and a change on disk', async () => {
  const file = path.join(folderWith({ 'b.yaml': BOARD }), 'b.yaml');
  const configFolder = folderWith({ 'settings.json': '{ "version": 1 }' });
  const first = await launch('browser', { file, configFolder });
  const before = partsOf(first.page);
  await selectDevice(first.page, 'inlet');
  await first.page.keyboard.press('F2');
  await enter(first.page, 'Name', 'front');
  await before.closed();
  await before.tree.getByText('outlet').click();
  await first.page.keyboard.press('Delete');
  await textOf(before.dialog).toContain('bmc.sensors.exhaust');
  await before.press('Delete');
  await textOf(before.tree).not.toContain('outlet');
  await first.page.keyboard.press('Control+z');
  await textOf(before.tree).toMatch(/front.*outlet/);
  await first.close();

  const window = await launch('browser', { configFolder });
  const { page } = window;
  const { dialog, tree, press } = partsOf(page);
  await textOf(page.getByRole('status')).toContain('Riser has unsaved changes');
  await window.screenshot('edit-recover');
  await press('Restore');
  await press('Save changes');
  await soon(() => readFileSync(file, 'utf8')).toBe(BOARD.replaceAll('inlet', 'front'));

  await page.evaluate((text) => navigator.clipboard.writeText(text), PASTE);
  await tree.focus();
  await page.keyboard.press('Control+v');
  await textOf(dialog).toContain('Taken from the text: tmp102 at address 0x48.');
  await dialog.getByLabel('Which').selectOption({ index: 1 });
  await textOf(dialog.getByRole('option', { selected: true, name: /tmp421/ })).toContain('DEVICE_ID 0x21');
  await window.screenshot('edit-dump');
  await press('Add tmp421');
  await textOf(page.getByRole('main')).toMatch(/tmp421-2-4c 2-004c.*register image/);

  writeFileSync(file, BOARD.replaceAll('inlet', 'theirs'));
  await textOf(page.getByRole('status')).toContain('b.yaml changed on disk');
  await press('Reload');
  await textOf(dialog).toContain('has changes that are not saved');
  await window.screenshot('edit-reload');
  await press('Discard');
  await textOf(tree).toContain('theirs');
  await textOf(page.getByRole('status')).toBe('');
});
