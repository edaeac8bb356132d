import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { FIRST_STEPS } from '../support/backend';
import { folderWith } from '../support/cli';
import { enter, press, selectDevice, soon, textOf } from './support/actions';
import { launch, PROGRAMS, type AppWindow } from './support/window';

const BOARD = 'railbench: 1\nbuses: { 3: [{ name: inlet, chip: tmp75, address: 0x48 }] }\n';

function nativeParts({ page, electron: handle }: AppWindow) {
  const electron = handle!;
  /** Each as `File > Save`, with `[x]` or `[ ]` if it has a mark, and in brackets if it is disabled. */
  const items = () =>
    electron.evaluate(({ Menu }) =>
      (Menu.getApplicationMenu()?.items ?? []).flatMap((menu) =>
        menu.submenu!.items.map(({ label, type, checked, enabled }) => {
          const text = `${menu.label.slice(1)} > ${label}${type === 'checkbox' ? (checked ? ' [x]' : ' [ ]') : ''}`;
          return enabled ? text : `(${text})`;
        }),
      ),
    );
  return {
    shows: (...wanted: string[]) => soon(items).toEqual(expect.arrayContaining(wanted)),
    click: (label: string) =>
      electron.evaluate(({ Menu }, wanted) => {
        const all = Menu.getApplicationMenu()!.items.flatMap(({ submenu }) => submenu!.items);
        all.find((item) => item.label === wanted)!.click();
      }, label),
    /** The system's dialogs get these answers in turn, with null for Cancel. Gives what lists where each started. */
    async answerDialogs(...answers: (string | null)[]) {
      const starts = await electron.evaluateHandle(({ dialog }, left) => {
        const seen: unknown[] = [];
        const show = async (_window: unknown, { defaultPath }: { defaultPath: string }) => {
          const filePath = left[seen.push(defaultPath) - 1] ?? '';
          return { canceled: !filePath, filePath, filePaths: filePath ? [filePath] : [] };
        };
        Object.assign(dialog, { showOpenDialog: show, showSaveDialog: show });
        return seen;
      }, answers);
      return () => starts.jsonValue();
    },
    closeWindow: () => electron.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].close()),
    async rename(search: string, name: string) {
      await selectDevice(page, search);
      await this.shows('Edit > Rename…');
      await this.click('Rename…');
      await enter(page, 'Name', name);
      await textOf(page.getByRole('tree')).toContain(name);
    },
  };
}

describe.skipIf(!PROGRAMS.electron)('in Electron', () => {
  it('the menus, the dialogs and closing the window keep unsaved work', async () => {
    const folder = folderWith({ 'taken.yaml': 'mine' });
    const at = (name: string) => path.join(folder, name);
    const window = await launch('electron');
    const { page } = window;
    const native = nativeParts(window);
    const question = page.getByRole('dialog');

    await native.shows('File > Open…', '(File > Save)', '(Edit > Undo)', 'File > Quit', 'Edit > Paste');
    await native.click('Dark theme');
    await page.locator('html[data-theme=dark]').waitFor();
    await native.shows('View > Dark theme [x]', 'View > Light theme [ ]');
    await native.click('Dark theme');
    await native.shows('View > Dark theme [x]');

    // The app was started in its own folder, and an example is no place for the user's files either.
    let starts = await native.answerDialogs(FIRST_STEPS, null);
    await native.click('Open…');
    await native.shows('File > Save', 'View > Show the device tree [x]', 'File > Open first-steps.yaml');
    await native.click('Save as…');
    await soon(starts).toEqual([homedir(), path.join(homedir(), 'first-steps.yaml')]);

    starts = await native.answerDialogs(at('missing/a'), at('taken'), at('mine'), null);
    await native.click('Save as…');
    await textOf(question).toContain('a.yaml: cannot be written: there is no such folder');
    await press(question, 'Choose again…');
    await textOf(question).toContain(`${at('taken.yaml')} already exists`);
    await press(question, 'Cancel');
    await native.shows('File > Open mine.yaml');
    await native.click('Open…');
    await soon(async () => (await starts()).slice(1)).toEqual([at('missing/a.yaml'), at('taken.yaml'), folder]);
    expect(readFileSync(at('taken.yaml'), 'utf8')).toBe('mine');

    await native.rename('inlet', 'draught');
    await native.closeWindow();
    await textOf(question).toContain('Quit railbench?');
    await press(question, 'Cancel');
    await question.waitFor({ state: 'detached' });
    expect(readFileSync(at('mine.yaml'), 'utf8')).not.toContain('draught');
    const ended = once(window.process, 'exit');
    await native.closeWindow();
    await question.getByRole('button', { name: 'Save and quit' }).click({ noWaitAfter: true });
    expect(await ended).toEqual([0, null]);
    expect(readFileSync(at('mine.yaml'), 'utf8')).toContain('draught');
  });

  it('a cancelled save keeps the window, and Discard leaves the file and no draft', async () => {
    const configFolder = folderWith({ 'settings.json': '{ "version": 1 }' });
    const file = path.join(folderWith({ 'b.yaml': BOARD }), 'b.yaml');
    const window = await launch('electron', { file: FIRST_STEPS, configFolder });
    const native = nativeParts(window);
    const question = window.page.getByRole('dialog');
    const drafts = () =>
      readdirSync(configFolder, { recursive: true }).filter((name) => /^unsaved./.test(String(name)));

    await native.rename('inlet', 'draught');
    const starts = await native.answerDialogs(null, file);
    await native.closeWindow();
    await press(question, 'Save and quit');
    await soon(starts).toHaveLength(1);
    await question.waitFor({ state: 'detached' });
    await native.click('Open…');
    await press(question, 'Discard');
    await native.shows('File > Open b.yaml');

    await native.rename('inlet', 'breeze');
    await soon(drafts).toHaveLength(1);
    const ended = once(window.process, 'exit');
    await native.closeWindow();
    await question.getByRole('button', { name: 'Discard' }).click({ noWaitAfter: true });
    expect(await ended).toEqual([0, null]);
    expect([readFileSync(file, 'utf8'), drafts()]).toEqual([BOARD, []]);
  });
});
