import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { expect, it } from 'vitest';
import { folderWith, ROOT } from '../support/cli';
import { chooseFile, enter, openTab, rowOf, runCommand, soon, textOf } from './support/actions';
import { launch, PROGRAMS } from './support/window';

const SERVER = join(ROOT, 'resources/examples/server.yaml');
const inBrowser = it.skipIf(!PROGRAMS.browser);
const part = (page: Page, name: string) => page.getByRole('group', { name, exact: true });

inBrowser('a first start shows the example server, and one button stalls a fan until it shuts down', async () => {
  const { page, screenshot } = await launch('browser', { configFolder: folderWith() });
  await textOf(page.getByRole('heading', { level: 1 })).toBe('Example server');
  await textOf(part(page, 'cpu0')).toBe('cpu0 110 W');
  await screenshot('server-overview');

  await page.getByRole('button', { name: 'Play scenario' }).click();
  await textOf(page.getByLabel('Active faults')).toContain('fan1 stalled-fan');
  await textOf(page.getByLabel('Fans', { exact: true })).toContain('failsafe');
  await screenshot('server-scenario');
  await page.getByLabel('Scenario speed').selectOption('Fastest');
  await page.getByText('Passed', { exact: true }).waitFor();
  await textOf(part(page, 'vcore0')).toMatch(/ enable low$/);

  await openTab(page, 'BMC events');
  await textOf(rowOf(page, 'BMC events', 'shutdown')).toMatch(/host critical shutdown ?cpu0-temp is critical$/);
  await screenshot('server-shutdown');
  await openTab(page, 'Sensors');
  await textOf(rowOf(page, 'Sensors', /^fan1/)).toBe('fan1 0 RPM critical 1500 fanctl fan1');
  await screenshot('server-sensors');

  await openTab(page, 'Plots');
  const heat = page.getByRole('figure', { name: 'Plot in °C' });
  const { x, y, width } = (await heat.locator('.u-over').boundingBox())!;
  await page.mouse.move(x + 5, y + 20);
  // The cursor is shared: on the heat plot, it shows the fan's speed from before the stall.
  await textOf(page.getByRole('figure', { name: 'Plot in RPM' })).toMatch(/^fan1 \d{4} RPM/);
  await screenshot('server-plots');
  await page.mouse.down();
  await page.mouse.move(x + width / 16, y + 20, { steps: 3 });
  await page.mouse.up();
  await page.getByRole('button', { name: 'Reset zoom' }).waitFor();
  await page.mouse.move(0, 0);
  await textOf(page.getByRole('figure', { name: 'Plot in %' })).toMatch(/^cpu duty 2\d\.\d %$/);
  await page.getByRole('button', { name: 'Reset zoom' }).click();
  await textOf(page.getByRole('figure', { name: 'Plot in %' })).toBe('cpu duty 100.0 %');

  await page.getByRole('button', { name: 'Bring your own board' }).click();
  await page.getByRole('dialog').getByRole('button', { name: 'Close', exact: true }).click();
  await page.getByRole('region', { name: 'Connect to a real board' }).getByRole('button', { name: 'Adapter' }).click();
  await page.getByRole('button', { name: 'Connect', exact: true }).click();
  await textOf(page.getByLabel('Attached')).toBe('1 adapter');
  expect(await page.getByText('Bring your own board').count()).toBe(0);
  await screenshot('start-adapter');
});

inBrowser('a load is dragged, and faults come by right-click and stay in view', async () => {
  const { page, screenshot } = await launch('browser', { file: SERVER });
  await page.getByRole('slider', { name: 'cpu0 load' }).fill('180');
  await textOf(part(page, 'vcore0')).toContain('1.20 V 150 A');

  await part(page, 'vcore1').click({ button: 'right' });
  await page.getByRole('menuitem', { name: 'Fault: Shorted rail' }).click();
  await textOf(rowOf(page, 'BMC events', 'IOUT_OC_FAULT')).toContain('vr1 asserted alert page 0');
  await part(page, 'mains-b').click({ button: 'right' });
  await page.getByRole('menuitem', { name: 'Switch mains-b off' }).click();
  await textOf(part(page, 'psu1')).toMatch(/ no input$/);

  await rowOf(page, 'Devices', 'hsc').click({ button: 'right' });
  await screenshot('server-fault-menu');
  await page.getByRole('menuitem', { name: 'Fault for a count' }).click();
  await page.getByLabel('Fault', { exact: true }).selectOption('NACK a byte');
  await page.getByLabel('Chance').fill('often');
  await page.getByRole('button', { name: 'Inject' }).click();
  await textOf(page.getByRole('dialog').getByRole('alert')).toContain('probability must be above 0');
  await screenshot('server-fault-dialog');
  await page.getByLabel('Chance').fill('10%');
  await page.getByRole('button', { name: 'Inject' }).click();
  const banner = page.getByLabel('Active faults');
  await textOf(banner).toBe('2 faults hsc nack probability=0.1 vcore1 shorted-rail Clear all');
  await openTab(page, 'Overview');
  await screenshot('server-faults');
  await banner.getByRole('button', { name: 'Clear nack on hsc' }).click();
  await textOf(banner).toBe('1 fault vcore1 shorted-rail Clear all');
});

inBrowser('modules are pulled by a click, and stay out through an edit', async () => {
  const { page, screenshot } = await launch('browser', { file: SERVER });
  const out = page.getByRole('region', { name: 'Unplugged modules' });
  await part(page, 'psu1').getByRole('button', { name: 'Unplug bay1' }).click();
  await textOf(part(page, 'psu1')).toMatch(/ unplugged$/);
  await page.getByLabel('Fans', { exact: true }).getByRole('button', { name: 'Unplug tray5' }).click();
  await rowOf(page, 'Devices', 'riser-mux').getByRole('button', { name: 'Unplug riser' }).click();
  await openTab(page, 'BMC events');
  await textOf(rowOf(page, 'BMC events', 'riser')).toContain('removed');
  await screenshot('server-modules');

  await rowOf(page, 'Devices', 'dimm-temp').click();
  await page.keyboard.press('F2');
  await enter(page, 'Name', 'memory');
  await textOf(page.getByRole('tree')).toContain('memory');
  await textOf(out).toBe('3 modules out Plug in bay1 Plug in riser Plug in tray5');
  await out.getByRole('button', { name: 'Plug in bay1' }).click();
  await openTab(page, 'Overview');
  await textOf(part(page, 'psu1')).toContain('12.0 V');
});

inBrowser('one click gives a board a BMC, and a failing script shows its line and both values', async () => {
  const window = await launch('browser', { file: join(ROOT, 'resources/examples/first-steps.yaml') });
  const { page } = window;
  await textOf(page.getByRole('tab')).not.toMatch(/^$|Overview|Sensors|BMC|Problems|Scenario/);
  await page.getByRole('button', { name: 'Start a BMC' }).click();
  await runCommand(page, 'set inlet.temp1 85');
  await textOf(rowOf(page, 'Sensors', 'inlet')).toBe('inlet.temp1 85.0 °C warning 80 inlet temp1');

  const script = join(folderWith({ 'mine.txt': 'sleep 1\n\nexpect get inlet.temp1 is 30\nsleep 1\n' }), 'mine.txt');
  await page.getByRole('menuitem', { name: 'Board' }).click();
  await chooseFile(window, script, () => page.getByRole('menuitem', { name: 'Open a scenario…' }).click());
  await textOf(page.getByRole('dialog')).toContain('inlet.temp1 = 85');
  await page.getByRole('button', { name: 'Restart', exact: true }).click();
  await page.getByRole('button', { name: 'Run the next line' }).click();
  await soon(() => page.getByRole('img', { name: 'passed' }).count()).toBe(1);
  await page.getByRole('button', { name: 'Continue' }).click();
  await textOf(page.getByRole('alert')).toBe('Line 3: expected "30", got "24.5"');
  expect(await page.getByRole('img', { name: 'waiting' }).count()).toBe(1);
  await window.screenshot('scenario-failed');
});

inBrowser("a sensor's menu acts on that sensor, and Delete in a list leaves the tree alone", async () => {
  const { page, screenshot } = await launch('browser', { file: SERVER });
  await rowOf(page, 'Devices', 'hsc').click();
  await openTab(page, 'Sensors');
  const cases = [
    ['fan4', 'Fault: Stalled fan…', 'fault fanctl stalled-fan input=fan4'],
    ['vmem0', 'Fault: Shorted rail…', 'fault vr0 shorted-rail input=page1.iout'],
    ['vmem0', 'Fault: Frozen reading…', 'fault vr0 frozen input=page1.vout'],
  ];
  for (const [sensor, item, line] of cases) {
    await page.getByRole('searchbox', { name: 'Find a sensor' }).fill(sensor);
    await rowOf(page, 'Sensors', new RegExp(`^${sensor}`))
      .first()
      .click({ button: 'right' });
    await page.getByRole('menuitem', { name: item }).click();
    await textOf(page.getByRole('dialog').locator('code')).toBe(line);
    await screenshot('sensor-fault');
    await page.keyboard.press('Escape');
  }

  await rowOf(page, 'Sensors', /^vmem0/)
    .first()
    .click();
  await page.keyboard.press('Delete');
  // A question about hsc would cover the tree.
  await rowOf(page, 'Devices', 'vr1').click();
  await page.keyboard.press('Delete');
  await textOf(page.getByRole('dialog')).toContain('Delete vr1?');
});
