import { readdirSync } from 'node:fs';
import path from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { FarBus } from '../../core/features/adapters/far-bus';
import { I2cDriverPersona } from '../../core/features/adapters/i2cdriver-persona';
import { hasSocat, PtyAdapter } from '../support/bench/pty';
import { folderWith } from '../support/cli';
import { yamlSession } from '../support/yaml-board';
import { enter, openTab, press, rowOf, selectDevice, soon, textOf } from './support/actions';
import { launch, PROGRAMS } from './support/window';

/** Every byte of a thousand transfers crosses a pty, and twelve screenshots are taken. */
const SLOW = { timeout: 360_000 };

const BOARD = `railbench: 1
name: Riser bring-up
buses:
  3:
    - { name: inlet, chip: tmp75, address: 0x48 }
    - { name: slot, chip: ina226, address: 0x40 }
    - { name: vr, chip: pmbus, address: 0x58, inputs: { vout: 1.0 } }
`;

const ON_THE_BENCH = `
  buses:
    0:
      - { name: inlet, chip: tmp75, address: 0x48, driver: none, inputs: { temp1: 41.5 } }
      - { name: slot, chip: ina226, address: 0x40, driver: none }
      - { name: vr, chip: pmbus, address: 0x58, driver: none, inputs: { vout: 1.0 } }
      - { name: spare, chip: tmp421, address: 0x4e, driver: none }`;

it.skipIf(!hasSocat || !PROGRAMS.browser)('bridges, arms, applies and unplugs', SLOW, async () => {
  const real = yamlSession(ON_THE_BENCH);
  const adapter = await new PtyAdapter(() => new I2cDriverPersona(new FarBus(real, 0))).plug();
  onTestFinished(() => adapter.unplug());
  const realVolts = async () => Number((await real.execute('reg vr VOUT_COMMAND --value')).output);
  const configFolder = folderWith();
  const window = await launch('browser', { file: path.join(folderWith({ 'b.yaml': BOARD }), 'b.yaml'), configFolder });
  const { page } = window;
  /** For a button whose command reads a whole chip. The console shows a command once it has ended. */
  const pressAndWait = async (name: string, line: string) => {
    const shown = page.getByRole('log', { includeHidden: true }).getByText(line);
    const before = await shown.count();
    await press(page, name);
    await shown.nth(before).waitFor(SLOW);
  };
  const banner = page.getByRole('region', { name: 'Real hardware' });
  const treeLine = page.getByRole('treeitem').filter({ hasText: 'vr' });

  await openTab(page, 'Adapters');
  await page.getByLabel('Adapter', { exact: true }).selectOption('i2cdriver');
  await page.getByLabel('Port', { exact: true }).fill(adapter.path);
  await window.screenshot('bench-connect');
  await press(page, 'Connect');
  await pressAndWait('Bridge the whole bus', 'bench bridge 3');
  await textOf(banner).toContain('3 real chips, read-only');
  await textOf(treeLine).toContain('REAL');
  await pressAndWait('Scan', 'bench scan 3');
  const found = page.getByRole('table', { name: 'Found on bus 3' }).getByRole('row', { name: /0x4e/ });
  await textOf(found).toContain('tmp421');
  await window.screenshot('bench-scan');
  await found.getByRole('button', { name: 'Add' }).click();
  await textOf(page.getByRole('treeitem').filter({ hasText: 'tmp421-3-4e' })).toContain('REAL');

  await selectDevice(page, 'inlet');
  await openTab(page, 'Device');
  await textOf(rowOf(page, 'Registers', 'TEMP')).toContain('not read');
  await press(page, 'Read all');
  await textOf(rowOf(page, 'Registers', 'TEMP')).toMatch(/0x2980 41.5 °C \d+ s ago/);
  await textOf(page.getByRole('group', { name: 'Real chip' })).toContain('readings may be wrong');
  await window.screenshot('bench-registers');

  await selectDevice(page, 'vr');
  await openTab(page, 'Apply and compare');
  await page.getByLabel('Register to tune').selectOption('VOUT_COMMAND');
  await enter(page, 'New value', '1.05');
  await pressAndWait('Preview', 'bench preview vr');
  await textOf(page.getByRole('table', { name: 'Differences' })).toMatch(
    /VOUT_COMMAND 0x1000 \(1 V\) 0x10cd \(1.05\d* V\) output/,
  );
  expect(await page.getByRole('button', { name: 'Apply', exact: true }).isDisabled()).toBe(true);
  await page.getByRole('switch', { name: 'Arm vr' }).click();
  await press(page, 'Arm');
  await textOf(banner).toContain('ARMED: writes reach the real vr');
  await textOf(treeLine).toContain('ARMED');
  await window.screenshot('bench-preview');

  await pressAndWait('Apply', 'bench apply vr');
  await textOf(page.getByRole('dialog')).toContain('can change an output');
  await window.screenshot('bench-confirm');
  await press(page, 'Cancel');
  await page.getByRole('dialog').waitFor({ state: 'detached' });
  expect(await realVolts()).toBe(1);
  await pressAndWait('Apply', 'bench apply vr');
  await press(page, 'Send');
  await page.getByRole('log').getByText('read back').waitFor(SLOW);
  await textOf(page.getByRole('table', { name: 'Read-back' })).toMatch(/0x10cd \(1.05\d* V\) matches$/);
  expect(await realVolts()).toBeCloseTo(1.05, 3);
  expect(readdirSync(path.join(configFolder, 'railbench-backups'))).toHaveLength(1);

  await adapter.unplug();
  // A pty does not always tell that its other end has gone, so the next read may be what finds out.
  await enter(page, 'Command', 'reg vr READ_VOUT');
  await textOf(banner).toContain('The adapter on bus 3 is lost');
  await textOf(banner).not.toContain('ARMED');
  await textOf(treeLine).toContain('LOST');
  await window.screenshot('bench-lost');
  await adapter.plug();
  await press(page, 'Reconnect');
  await banner.getByText('real chips').waitFor(SLOW);
  await textOf(banner).toContain('4 real chips, read-only');
  await soon(() => page.getByRole('switch', { name: 'Arm vr' }).isChecked()).toBe(false);
});

it.skipIf(!hasSocat || !PROGRAMS.browser)('asks before it opens the port that a board file names', SLOW, async () => {
  const real = yamlSession(ON_THE_BENCH.replace('chip: pmbus', 'chip: 24c02').replace(', inputs: { vout: 1.0 }', ''));
  const adapter = await new PtyAdapter(() => new I2cDriverPersona(new FarBus(real, 0))).plug();
  onTestFinished(() => adapter.unplug());
  const board = `${BOARD}bridges: { 3: { adapter: i2cdriver, port: ${adapter.path}, devices: [vr] } }`;
  const window = await launch('browser', { file: path.join(folderWith({ 'b.yaml': board }), 'b.yaml') });
  const { page } = window;
  const banner = page.getByRole('region', { name: 'Real hardware' });

  await textOf(banner).toContain('Bus 3 shows models');
  await press(page, 'Connect…');
  await textOf(page.getByRole('dialog')).toContain(adapter.path);
  await window.screenshot('bench-named-port');
  expect(adapter.heard).toEqual([]);
  await press(page, 'Go ahead');
  await page
    .getByRole('log', { includeHidden: true })
    .getByText('bench bridge 3 vr')
    .waitFor({ ...SLOW, state: 'attached' });
  await textOf(banner).toContain('1 real chip, read-only');

  await selectDevice(page, 'vr');
  await openTab(page, 'Device');
  await textOf(page.getByRole('group', { name: 'Real chip' })).toContain('its driver is held back');
  await window.screenshot('bench-held-back');
  await press(page, 'Trust…');
  await textOf(page.getByRole('dialog')).toContain('overwrites its memory');
});

it.skipIf(!PROGRAMS.browser)("connects a board file's demo adapter", async () => {
  const file = path.join(
    folderWith({ 'b.yaml': `${BOARD}bridges: { 3: { adapter: demo, devices: [vr] } }` }),
    'b.yaml',
  );
  const { page } = await launch('browser', { file });
  await textOf(page.getByRole('region', { name: 'Real hardware' })).toContain('1 real chip, read-only');
});
