import path from 'node:path';
import { expect, it, onTestFinished, vi } from 'vitest';
import { hasSshd, Sshd } from '../support/bench/sshd';
import { builtCli, folderWith } from '../support/cli';
import { canExec, hasI2cTools } from '../support/exec';
import { chooseFile, openTab, press, rowOf, selectDevice, textOf } from './support/actions';
import { launch, PROGRAMS } from './support/window';

const SERVER = `railbench: 1
buses:
  3:
    - chip: pca9546
      address: 0x70
      channels: { 1: [{ chip: tmp105, address: 0x48, inputs: { temp1: 41.5 } }] }
  5:
    - { chip: 24c02, address: 0x50 }
`;

it.skipIf(!hasSshd || !canExec || !hasI2cTools || !PROGRAMS.browser)('opens a running machine', async () => {
  const folder = folderWith({ 'server.yaml': SERVER });
  const sshd = await new Sshd().start(`${process.execPath} ${builtCli()} exec ${folder}/server.yaml -- sh`);
  vi.stubEnv('PATH', sshd.path);
  onTestFinished(() => (vi.unstubAllEnvs(), sshd.stop()));
  const window = await launch('browser');
  const { page } = window;
  const banner = page.getByRole('region', { name: 'Real hardware' });

  await press(page, 'Over SSH…');
  await page.getByLabel('Machine', { exact: true }).fill('bmc');
  await window.screenshot('machine-open');
  await chooseFile(window, path.join(folder, 'bmc.yaml'), () => press(page, 'Open this machine…'));
  await textOf(banner).toContain('2 buses show models. The board file bridges them to: Linux over SSH on bmc');
  await press(banner, 'Connect…');
  await press(page, 'Go ahead');
  await textOf(banner).toContain('drivers hold 2 chips');
  await openTab(page, 'Adapters');
  await window.screenshot('machine-held');

  await press(banner, 'Force all…');
  await textOf(page.getByRole('dialog')).toContain('PAGE');
  await press(page, 'Send');
  await textOf(banner).toContain('2 chips forced');
  await selectDevice(page, 'tmp105');
  await openTab(page, 'Device');
  await press(page, 'Read all');
  await textOf(rowOf(page, 'Registers', 'TEMP')).toContain('41.5 °C');
  // One to read the machine, and one for both buses.
  expect(sshd.loginCount).toBe(2);
});
