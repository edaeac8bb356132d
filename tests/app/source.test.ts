import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { folderWith } from '../support/cli';
import { openTab, press, soon, textOf } from './support/actions';
import { launch, PROGRAMS } from './support/window';

const BOARD = `# Rev B
railbench: 1
name: Riser
buses:
  3:
    - { name: inlet, chip: tmp75, address: 0x48 } # U7
`;

it.skipIf(!PROGRAMS.electron)("edits the board's text, and leaves other text fields their own undo", async () => {
  const file = path.join(folderWith({ 'card.yaml': BOARD }), 'card.yaml');
  const window = await launch('electron', { file });
  const { page, electron } = window;
  const { keyboard } = page;
  const [tree, text] = [page.getByRole('tree'), page.getByRole('textbox', { name: "The board's text" })];
  const editMenu = () =>
    electron!.evaluate(({ Menu }) => {
      const items = Menu.getApplicationMenu()?.items.find(({ label }) => label === '&Edit')?.submenu?.items ?? [];
      return items.flatMap(({ label, accelerator, enabled }) =>
        enabled ? `${label} ${accelerator ?? ''}`.trim() : [],
      );
    });
  async function chooseNative(label: string, accelerator: string) {
    await soon(editMenu).toContain(`${label} CommandOrControl+${accelerator}`);
    await electron!.evaluate(({ Menu }, wanted) => {
      const items = Menu.getApplicationMenu()!.items.flatMap(({ submenu }) => submenu?.items ?? []);
      items.find((item) => item.label === wanted)!.click();
    }, label);
  }

  await tree.getByText('inlet', { exact: true }).click({ button: 'right' });
  await page.getByRole('menuitem', { name: 'Show in the source' }).click();
  await textOf(page.locator('.cm-focused .cm-activeLine')).toContain('name: inlet');
  await keyboard.press('End');
  await keyboard.type('\n- { name: diode, address: 0x4c, chip: tmp42');
  await page.getByRole('option', { name: 'tmp421' }).waitFor();
  await textOf(page.getByRole('alert')).toMatch(/^Line 7, column \d+ .*"tmp42"/);
  await textOf(page.locator('.cm-lintRange-error')).toBe('chip: tmp42');
  await window.screenshot('source-completion');
  await keyboard.press('Escape');

  await keyboard.press('Control+s');
  await page.getByText('Nothing was saved').waitFor();
  await openTab(page, 'Sysfs');
  await press(page, 'Text not applied');
  await textOf(text).toContain('chip: tmp42}');
  await page.getByRole('tab', { name: 'Source' }).focus();
  await keyboard.press('Tab');
  await keyboard.press('Control+k');
  await page.getByRole('dialog').waitFor();
  await keyboard.press('Escape');
  await page.locator('.cm-content:focus').waitFor();
  await keyboard.press('Control+Space');
  await page.getByRole('option', { name: 'tmp421' }).click();
  await textOf(tree).toContain('diode');

  for (const field of [page.getByRole('textbox', { name: 'Command' }), page.getByRole('searchbox').first()]) {
    await field.focus();
    await keyboard.insertText('sensors');
    await chooseNative('Undo', 'Z');
    await soon(() => field.inputValue()).toBe('');
    await chooseNative('Redo', 'Shift+Z');
    await soon(() => field.inputValue()).toBe('sensors');
    expect(await editMenu()).toContain('Delete…');
    await field.fill('');
  }
  await textOf(tree).toContain('diode');

  await text.focus();
  await chooseNative('Undo the typed text', 'Z');
  await textOf(tree).not.toContain('diode');
  await keyboard.press('Control+Shift+z');
  await textOf(tree).toContain('diode');
  await keyboard.press('Control+Shift+k');
  await textOf(page.getByRole('status').filter({ hasText: 'Not applied' })).toContain('deletes or replaces diode');
  await keyboard.press('Tab');
  await textOf(page.locator('button:focus')).toBe('Discard');
  await keyboard.press('Enter');
  await textOf(text).toContain('diode');
  await keyboard.press('Control+s');
  await soon(() => readFileSync(file, 'utf8')).toBe(`${BOARD}    - { name: diode, address: 0x4c, chip: tmp421}\n`);
});
