import type { Locator, Page } from 'playwright-core';
import { expect } from 'vitest';
import type { AppWindow } from './window';

const POLL = { timeout: 20_000, interval: 50 };

/** As `expect`, for something that the window will soon show. */
export function soon<T>(read: () => Promise<T> | T) {
  return expect.poll(read, POLL);
}

/** The text of everything that matches, with its spaces evened out. */
export function textOf(locator: Locator) {
  return soon(async () => (await locator.allInnerTexts()).join(' ').replace(/\s+/g, ' ').trim());
}

export async function selectDevice(page: Page, search: string) {
  const field = page.getByRole('searchbox', { name: 'Find a device' });
  await field.fill(search);
  await field.press('Enter');
  await field.fill('');
}

const TAB_GROUPS = {
  Board: ['Overview', 'Signals'],
  BMC: ['Sensors', 'Fans', 'Platform'],
  Bench: ['Adapters', 'Sweep', 'Explain'],
  Connections: ['QEMU', 'Programs', 'USB/IP', 'Mirror', 'Redfish, IPMI'],
};

/** Goes through the tab's group, where the window shows one. */
export async function openTab(page: Page, name: string) {
  const tab = (label: string) => page.getByRole('tab', { name: label, exact: true });
  const group = Object.entries(TAB_GROUPS).find(([, names]) => names.includes(name))?.[0];
  if (group) await tab(group).or(tab(name)).first().click();
  await tab(name).click();
}

export function press(within: Page | Locator, name: string | RegExp) {
  return within.getByRole('button', { name, exact: true }).click();
}

/** Types into a field and presses Enter. */
export async function enter(page: Page, label: string, text: string) {
  const field = page.getByRole('textbox', { name: label, exact: true });
  await field.fill(text);
  await field.press('Enter');
}

export function runCommand(page: Page, line: string) {
  return enter(page, 'Command', line);
}

export function rowOf(page: Page, list: string, text: string | RegExp) {
  return page
    .getByLabel(list, { exact: true })
    .locator('[role=row], [role=option], [role=treeitem]')
    .filter({ hasText: text });
}

/** Goes through the file dialog that `start` opens. Electron's belongs to the system, so there it is stood in for. */
export async function chooseFile({ page, electron }: AppWindow, file: string, start: () => Promise<unknown>) {
  await electron?.evaluate(({ dialog }, filePath) => {
    const answer = async () => ({ canceled: false, filePath, filePaths: [filePath] });
    Object.assign(dialog, { showOpenDialog: answer, showSaveDialog: answer });
  }, file);
  await start();
  if (!electron) await enter(page, 'File name or path', file);
}

export function openFile(window: AppWindow, file: string) {
  return chooseFile(window, file, () => window.page.keyboard.press('Control+o'));
}

export function clipboardText({ page, electron }: AppWindow) {
  return soon(
    () =>
      electron?.evaluate(({ clipboard }) => clipboard.readText()) ?? page.evaluate('navigator.clipboard.readText()'),
  );
}
