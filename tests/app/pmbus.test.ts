import path from 'node:path';
import { it } from 'vitest';
import { folderWith } from '../support/cli';
import { enter, openTab, press, rowOf, runCommand, selectDevice, textOf } from './support/actions';
import { launch, PROGRAMS } from './support/window';

const BOARD = `railbench: 1
buses:
  3:
    - { name: vr, chip: pmbus, address: 0x58, fitted: { IOUT_OC_FAULT_LIMIT: 30 }, inputs: { vout: 1.0, iout: 10, page1.vout: 1.8 } }
    - { name: core, chip: tps53688, address: 0x60 }
`;

async function openPages(board: string) {
  const window = await launch('browser', { file: path.join(folderWith({ 'b.yaml': board }), 'b.yaml') });
  const { page } = window;
  await selectDevice(page, 'vr');
  await openTab(page, 'PMBus pages');
  const rail = page.getByRole('region', { name: 'Page 0' });
  return { window, page, rail, group: (name: string) => rail.getByRole('group', { name, exact: true }) };
}

it.skipIf(!PROGRAMS.browser)('overloads a rail, finds why it latched off, and restarts it', async () => {
  const { window, page, rail, group } = await openPages(BOARD);
  await textOf(rail).toMatch(/on power good.*STATUS_WORD 0x0000 all clear/);

  await runCommand(page, 'set vr.iout 45');
  await textOf(rail).toContain('latched off');
  const cause = group('STATUS_WORD')
    .getByRole('group', { name: 'IOUT_POUT' })
    .getByRole('group', { name: 'STATUS_IOUT' });
  await textOf(cause).toContain('IOUT_OC_FAULT');
  await textOf(group('READ_VOUT')).toBe('READ_VOUT 0 V');
  await textOf(page.getByRole('region', { name: 'Page 1' })).toContain('on power good');
  await window.screenshot('pmbus-latched');

  await runCommand(page, 'set vr.iout 10');
  await press(rail, 'Clear faults');
  await textOf(group('STATUS_WORD')).not.toContain('IOUT_OC_FAULT');
  await textOf(rail).toContain('latched off');
  await press(rail, 'Restart');
  await textOf(group('READ_VOUT')).toBe('READ_VOUT 1 V');
  await openTab(page, 'Bus log');
  await page.getByRole('searchbox', { name: /^Filter/ }).fill('OPERATION');
  await textOf(rowOf(page, 'Transfers', 'OPERATION')).toMatch(/ON=off.*ON=on/);

  await press(rail, 'Margin high');
  await textOf(rail).toContain('margin high');
  await textOf(group('READ_VOUT')).toMatch(/READ_VOUT 1\.0[45]/);
  await press(rail, 'READ_IOUT');
  await enter(page, 'IOUT_OC_WARN_LIMIT', '8 A');
  await textOf(group('READ_IOUT')).toMatch(/IOUT_OC_WARN A tripped/);
  await press(rail, '2 changed');
  await textOf(rowOf(page, 'Registers', 'was')).toMatch(/OPERATION .* was 0x80 .*IOUT_OC_WARN_LIMIT .*LINEAR11 was/);
  await window.screenshot('pmbus-changed');

  await selectDevice(page, 'core');
  await openTab(page, 'PMBus pages');
  await textOf(rail.getByRole('list', { name: 'Phase currents' })).toMatch(/φ0 [\d.]+ A φ1/);
  await window.screenshot('pmbus-phases');
});

it.skipIf(!PROGRAMS.browser)('shows what was last seen of a real chip, and asks before switching it', async () => {
  const { window, page, rail, group } = await openPages(`${BOARD}bridges: { 3: { adapter: demo, devices: [vr] } }`);
  const readAll = () => page.getByRole('button', { name: 'Read all' }).click();
  await readAll();
  await textOf(group('READ_VOUT')).toMatch(/READ_VOUT [\d.]+ V \d+ s ago/);
  await press(rail, 'Off');
  await textOf(page.getByRole('alert')).toContain('arm');
  await page.getByRole('switch', { name: 'Arm vr' }).click();
  await press(page, 'Arm');
  await press(rail, 'Off');
  await textOf(page.getByRole('dialog')).toContain('OPERATION');
  await press(page, 'Send');
  await readAll();
  await textOf(group('STATUS_WORD')).toContain('OFF');
  await window.screenshot('pmbus-real');
});
