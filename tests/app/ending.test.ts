import { once } from 'node:events';
import { appendFileSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import type { Page } from 'playwright-core';
import { describe, expect, it } from 'vitest';
import { folderWith, railbench } from '../support/cli';
import {
  chooseFile,
  clipboardText,
  enter,
  openFile,
  openTab,
  press,
  runCommand,
  selectDevice,
  soon,
  textOf,
} from './support/actions';
import { launch, PROGRAMS, type AppWindow } from './support/window';

const SLOW = { timeout: 360_000 };

const BOARD = `railbench: 1
name: Riser
buses:
  3:
    - { name: inlet, chip: tmp75, address: 0x48 }
    - { name: vr, chip: pmbus, address: 0x58, inputs: { vout: 1.0 } }
  4:
    - { name: odd, compatible: 'example,odd', address: 0x40 }
`;

function files() {
  const folder = folderWith({ 'b.yaml': BOARD, 'other.yaml': BOARD.replace('Riser', 'Other') });
  mkdirSync(path.join(folder, 'b'));
  writeFileSync(path.join(folder, 'b/hot.scenario'), '# Hot\nset inlet.temp1 95\n');
  return (name: string) => path.join(folder, name);
}

function partsOf(page: Page) {
  return {
    question: page.getByRole('dialog').filter({ has: page.getByRole('list') }),
    bench: page.getByRole('region', { name: 'Real hardware' }),
    transcript: page.getByRole('log', { name: 'Transcript' }),
    stop: page.getByRole('button', { name: /^Stop \d/ }),
    async choose(menu: string, item: string | RegExp) {
      await page.getByRole('menuitem', { name: menu, exact: true }).click();
      await page.getByRole('menuitem', { name: item }).click();
    },
  };
}

async function armAndRecord(window: AppWindow, file: string, connect = ['bench connect 3 demo', 'bench bridge 3 vr']) {
  const { page } = window;
  const { bench, stop } = partsOf(page);
  await runCommand(page, [...connect, 'bench arm vr'].join('\n'));
  await textOf(bench).toContain('ARMED');
  await chooseFile(window, file, () => press(page, 'Record'));
  await stop.waitFor();
}

/** The one question names both. After Cancel, both go on. */
async function cancels(page: Page, title: string | RegExp, closeForm = false) {
  const { question, bench, stop } = partsOf(page);
  await textOf(question).toMatch(title);
  await textOf(question).toMatch(/the real vr is disarmed.*The recording ends/);
  await press(question, 'Cancel');
  await question.waitFor({ state: 'detached' });
  if (closeForm) await press(page.getByRole('dialog'), 'Cancel');
  await textOf(bench).toContain('ARMED');
  expect([await stop.count(), await page.getByRole('alert').count()]).toEqual([1, 0]);
}

function expectWhole(recording: string) {
  expect(railbench(['replay', recording, '--verify'])).toMatchObject({ status: 0, stderr: '' });
}

it.skipIf(!PROGRAMS.browser)('asks at every way of ending a session, and Cancel keeps it', SLOW, async () => {
  const at = files();
  const window = await launch('browser', { file: at('other.yaml') });
  const { page } = window;
  const { question, bench, transcript, choose } = partsOf(page);
  const rename = async (device: string, name: string) => {
    await selectDevice(page, device);
    await page.keyboard.press('F2');
    await enter(page, 'Name', name);
  };
  await openFile(window, at('b.yaml'));
  await page.getByRole('heading', { name: 'Riser', level: 1 }).waitFor();
  await rename('inlet', 'air');
  await page.getByRole('dialog').waitFor({ state: 'detached' });
  await rename('air', 'front');
  await page.getByRole('dialog').waitFor({ state: 'detached' });
  await choose('Edit', /^Undo/);
  await textOf(page.getByRole('tree')).toContain('air');
  await press(page, 'Pause');
  await runCommand(page, 'bmc start\nset air.temp1 90\nsleep 2');
  await armAndRecord(window, at('r.rbrec'));

  await choose('File', 'Reload and restart');
  await textOf(question).toMatch(/held value.*air\.temp1 = 90.*Riser has changes that are not saved/);
  await window.screenshot('ending-question');
  await cancels(page, 'Reload b.yaml and restart?');
  await rename('air', 'rear');
  await textOf(page.getByRole('tree')).toContain('rear');
  await choose('Edit', /^Undo/);
  await textOf(page.getByRole('tree')).toContain('air');
  await choose('Board', 'Play the scenario');
  await question.waitFor();
  await window.screenshot('ending-scenario');
  await cancels(page, 'for the scenario');
  await openFile(window, at('other.yaml'));
  await cancels(page, 'Open other.yaml?');
  await choose('File', 'Open other.yaml');
  await cancels(page, 'Open other.yaml?');
  await page.evaluate(`{
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([${JSON.stringify(BOARD)}], 'dropped.yaml'));
    window.dispatchEvent(new DragEvent('drop', { dataTransfer }));
  }`);
  await cancels(page, 'Open dropped.yaml?');
  await choose('File', 'New board');
  await cancels(page, 'Start a new board?');
  await choose('File', 'Close');
  await cancels(page, 'Close Riser?');
  await page.getByRole('treeitem').filter({ hasText: 'odd' }).click({ button: 'right' });
  await page.getByRole('menuitem', { name: 'Stand in for it…' }).click();
  await press(page, 'Stand in');
  await cancels(page, 'with the stand-in', true);
  expect(readdirSync(at('.'))).not.toContain('b.stand-ins.yaml');
  appendFileSync(at('b.yaml'), '# Theirs\n');
  await press(page, 'Reload');
  await cancels(page, 'Reload b.yaml and restart?');

  await runCommand(page, 'bench tune vr VOUT_COMMAND 1.05');
  await selectDevice(page, 'vr');
  await openTab(page, 'Apply and compare');
  await press(page, 'Clone into model');
  await textOf(question).toContain('1 edited register is reset: VOUT_COMMAND');
  await press(question, 'Cancel');
  await textOf(page.getByRole('list', { name: 'Edits' })).toContain('VOUT_COMMAND');

  // At the prompt, Ctrl+R searches the history as in a shell.
  const prompt = page.getByRole('textbox', { name: 'Command' });
  await prompt.fill('bmc');
  await prompt.press('Control+r');
  await soon(() => prompt.inputValue()).toBe('bmc start');

  await choose('File', 'Reload and restart');
  await press(question, 'Discard');
  await bench.waitFor({ state: 'hidden' });
  await textOf(transcript).toMatch(/bench arm vr.*the board restarted/);
  await openTab(page, 'BMC events');
  await textOf(page.getByLabel('BMC events', { exact: true }).last()).toMatch(/air.*high.*restarted/);
  await window.screenshot('ending-restarted');
  expectWhole(at('r.rbrec'));

  await press(page, 'Open the recording');
  await textOf(question).toContain('The BMC that you started ends');
  await press(question, 'Open');
  await page.getByRole('button', { name: 'Carry on live' }).waitFor();
  await openTab(page, 'Adapters');
  await page.getByLabel('Adapter', { exact: true }).selectOption('i2cdriver');
  await openTab(page, 'Explain');
  await openTab(page, 'Adapters');
  await press(page, 'Carry on live');
  await textOf(bench).toContain('The adapter on bus 3 is lost');
  expect(await bench.innerText()).not.toContain('ARMED');
  expect(await transcript.innerText()).not.toContain('bench ports');
  await press(bench, 'Reconnect');
  await armAndRecord(window, at('second.rbrec'), []);
  await page.getByRole('slider', { name: 'Position' }).press('Home');
  await textOf(question).toContain('has run live since');
  await cancels(page, 'Go back to the recording?');
  await press(page, 'Back to the recording');
  await press(question, 'Go back');
  await page.getByRole('button', { name: 'Carry on live' }).waitFor();
  expectWhole(at('second.rbrec'));
});

it.skipIf(!PROGRAMS.browser)('copies every value that was entered, and saves before it closes', async () => {
  const at = files();
  const window = await launch('browser', { file: at('b.yaml') });
  const { page } = window;
  const { question, transcript, choose } = partsOf(page);
  await press(page, 'Pause');
  await selectDevice(page, 'inlet');
  for (const value of ['90', '9o', '50']) {
    await enter(page, 'temp1', value);
    await textOf(transcript).toContain(`set inlet.temp1 ${value}`);
  }
  await page.keyboard.press('F9');
  await textOf(transcript).toContain('sleep');
  const slider = (await page.getByRole('slider', { name: /temp1/ }).boundingBox())!;
  await page.mouse.move(slider.x + 10, slider.y + slider.height / 2);
  await page.mouse.down();
  await page.mouse.move(slider.x + slider.width + 10, slider.y, { steps: 10 });
  await page.mouse.up();
  await textOf(transcript).toMatch(/sleep \S+ set inlet\.temp1 12\d\S*$/);
  await press(page, 'Copy the commands that worked');
  await clipboardText(window).toMatch(/^set inlet.temp1 90\nset inlet.temp1 50\nsleep 1\nset inlet.temp1 12\d\S*\n$/);

  await page.keyboard.press('F2');
  await enter(page, 'Name', 'air');
  await textOf(page.getByRole('tree')).toContain('air');
  await choose('File', 'Close');
  await press(question, 'Save and close');
  await page.getByRole('button', { name: 'Open a file…' }).waitFor();
  expect(railbench(['tree', at('b.yaml')]).stdout).toContain('air');
});

describe.skipIf(!PROGRAMS.electron)('the desktop app', () => {
  async function busy() {
    const at = files();
    const window = await launch('electron', { file: at('b.yaml') });
    await armAndRecord(window, at('r.rbrec'));
    return { ...window, at, electron: window.electron!, ended: once(window.process, 'exit') };
  }

  it('asks at a file from the system, at Quit and when its window is closed', SLOW, async () => {
    const { page, electron, at, ended } = await busy();
    const closeWindow = () => electron.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].close());
    await electron.evaluate(({ app }, file) => app.emit('open-file', { preventDefault() {} }, file), at('other.yaml'));
    await cancels(page, 'Open other.yaml?');
    await electron.evaluate(({ app }) => app.quit());
    await cancels(page, 'Quit railbench?');
    await closeWindow();
    await cancels(page, 'Quit railbench?');
    await closeWindow();
    await partsOf(page).question.getByRole('button', { name: 'Quit' }).click({ noWaitAfter: true });
    expect(await ended).toEqual([0, null]);
    expectWhole(at('r.rbrec'));
  });

  it('finishes the recording when a signal ends it', async () => {
    const { process, at, ended } = await busy();
    process.kill('SIGTERM');
    expect(await ended).toEqual([0, null]);
    expectWhole(at('r.rbrec'));
  });
});
