import path from 'node:path';
import { expect, it } from 'vitest';
import { folderWith, ROOT } from '../support/cli';
import { chooseFile, openTab, rowOf, soon, textOf } from './support/actions';
import { launch, PROGRAMS } from './support/window';

const SERVER = path.join(ROOT, 'resources/examples/server.yaml');

it.skipIf(!PROGRAMS.electron)('keeps the keyboard, the filters and the transcript, and says what waits', async () => {
  const window = await launch('electron', { file: SERVER });
  const { page, screenshot } = window;
  const { keyboard } = page;
  const focused = () =>
    soon(() => page.evaluate('document.activeElement.ariaLabel ?? document.activeElement.innerText'));
  const button = (name: string | RegExp) => page.getByRole('button', { name, exact: true });
  const prompt = page.getByLabel('Command', { exact: true });
  async function type(shortcut: string, label: string, text: string, ...keys: string[]) {
    await keyboard.press(shortcut);
    await focused().toBe(label);
    await keyboard.insertText(text);
    for (const key of keys) await keyboard.press(key);
  }
  const run = (line: string) => type('Control+e', 'Command', line, 'Enter');
  const find = (search: string) => type('Control+p', 'Find a device', search, 'Enter');
  await focused().toBe('Device tree');
  await keyboard.press('F8');

  for (const key of ['Control+c', 'Escape']) {
    await type('Control+e', 'Command', 'reboot', key);
    expect(await prompt.inputValue()).toBe('');
  }
  await type('Control+e', 'Command', 'nonsense');
  await soon(() => keyboard.press('Tab').then(() => page.evaluate('document.activeElement.tagName'))).toBe('BUTTON');
  await prompt.press('Escape');

  await find('inlet');
  await page.getByRole('textbox', { name: 'temp1', exact: true }).focus();
  await keyboard.press('Enter');
  await keyboard.insertText('31');
  await keyboard.press('Enter');
  await button(/^Release temp1/).press('Enter');
  await textOf(page.getByRole('log')).toBe('set inlet.temp1 31 release inlet.temp1');
  await focused().toBe('temp1');

  await keyboard.press('Control+r');
  await textOf(page.getByRole('log')).toMatch(/release inlet.temp1 the board restarted$/);
  await focused().toBe('temp1');
  await keyboard.press('F8');
  await page.getByText('paused', { exact: true }).waitFor();

  await run('reg vr0 VOUT_OV_FAULT_LIMIT 0.5\nsleep 1');
  await find('latched');
  await textOf(rowOf(page, 'Device tree', 'vr0')).toContain('latched off');
  await openTab(page, 'PMBus pages');
  await textOf(page.getByRole('region', { name: 'Page 0' })).toContain('Latched off by VOUT_OV_FAULT');
  await screenshot('latched-off');
  await button('Restart').press('Enter');
  await focused().toMatch(/^(On|Restart)$/);

  await keyboard.press('F8');
  await run('sleep 1d');
  await textOf(page.getByRole('log')).toMatch(/sleep 1d … \d+%/);
  await keyboard.press('F8');
  await run('echo late');
  await textOf(page.getByRole('status', { name: 'Waiting' })).toContain('sleep 1d to end: Pause, echo late');
  await textOf(page.getByRole('group', { name: 'Clock' })).toContain('pausing');
  await screenshot('waiting');
  await keyboard.press('Control+c');
  await page.getByText('paused', { exact: true }).waitFor();

  await openTab(page, 'Sensors');
  await page.getByLabel('Find a sensor').fill('fan');
  await openTab(page, 'Overview');
  await screenshot('overview-off');
  await page.reload();
  await textOf(page.getByRole('log')).toMatch(/^set inlet.temp1 31 .* echo late/);
  await textOf(page.getByRole('treeitem', { selected: true })).toContain('vr0');
  await openTab(page, 'Sensors');
  expect(await page.getByLabel('Find a sensor').inputValue()).toBe('fan');

  const other =
    'railbench: 1\nbuses:\n  1: [{ name: near, chip: lm75, address: 0x48 }]\n  10: [{ name: far, compatible: "acme,x", address: 0x20 }]\n';
  await chooseFile(window, path.join(folderWith({ 'b.yaml': other }), 'b.yaml'), () => keyboard.press('Control+o'));
  await button('Open').press('Enter');
  await textOf(page.getByRole('tree')).toContain('far');
  await focused().toBe('Device tree');
  await textOf(page.getByRole('log')).toMatch(/^Type what you would/);
  await find('i2c-1');
  await textOf(page.getByRole('tree')).toMatch(/^i2c-1 [^i]*near lm75 [^i]*$/);
  await find('not modelled');
  await textOf(page.getByRole('tree')).toMatch(/^i2c-10 .*far/);
});
