import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith } from '../support/cli';
import { chooseFile, openTab, runCommand, selectDevice, textOf } from './support/actions';
import { launch, PROGRAMS } from './support/window';

const FILES = {
  'sled.dts': `/dts-v1/;
    / {
      model = "Sled"; compatible = "aspeed,ast2500";
      iio-hwmon { compatible = "iio-hwmon"; io-channels = <&adc 0>, <&adc 1>; };
    };
    &pwm_tacho { status = "okay"; fan@0 { reg = <0>; aspeed,fan-tach-ch = /bits/ 8 <0 1>; }; };
    &i2c3 {
      vr@40 { compatible = "example,vr9"; reg = <0x40>; };
      vr@41 { compatible = "example,vr9"; reg = <0x41>; };
      temp@48 { compatible = "example,t1"; reg = <0x48>; };
      eeprom@50 { compatible = "atmel,24c02"; reg = <0x50>; };
    };`,
  't1.txt': '     0,8  1,9  2,a  3,b  4,c  5,d  6,e  7,f\n00: 8019 0000 004b 0050 XXXX XXXX XXXX XXXX\n',
  'fru.yaml': `railbench: 1
extends: sled.dts
amend:
  3-0050:
    fru:
      chassis: { type: rack-mount, serial-number: C0042 }
      board: { date: 2024-03-18 09:30, manufacturer: Example, name: <b>Sled</b>, serial-number: 00731, part-number: SL-2 }
      product: { manufacturer: Example, name: Compute sled, version: 1.10, custom: [rev B] }`,
};

test.skipIf(!PROGRAMS.browser)('the tree offers stand-ins, and keeps them marked', async () => {
  const folder = folderWith(FILES);
  const window = await launch('browser', { file: join(folder, 'sled.dts') });
  const { page, screenshot } = window;
  const line = (name: string) => page.getByRole('treeitem').filter({ hasText: name });
  const standIn = () => page.getByRole('button', { name: 'Stand in', exact: true }).click();

  await line('vr9-3-40').click({ button: 'right' });
  await page.getByRole('menuitem', { name: 'Stand in for it…' }).click();
  await page.getByLabel('Use it for all 2 of these parts').check();
  await standIn();
  await textOf(line('vr9-3-41')).toContain('stand-in');
  await textOf(page.getByRole('note')).toContain('pmbus stands in for example,vr9');

  await selectDevice(page, 't1-3-48');
  await page.getByRole('button', { name: 'Stand in for it…' }).click();
  await page.getByRole('radio', { name: 'A dump' }).check();
  await page.getByLabel('Read as').selectOption('lm75');
  await page.getByLabel('File', { exact: true }).fill(join(folder, 'sled.dts'));
  await standIn();
  await textOf(page.getByRole('dialog').getByRole('alert')).toContain('sled.dts');
  await screenshot('stand-in-dialog');
  await chooseFile(window, join(folder, 't1.txt'), () => page.getByRole('button', { name: 'Browse…' }).click());
  await standIn();
  await textOf(line('t1-3-48')).toMatch(/stand-in 25.5 °C/);
  await screenshot('stand-in');
  expect(readFileSync(join(folder, 'sled.stand-ins.yaml'), 'utf8')).toContain('3-0048: { chip: lm75, dump: t1.txt }');
});

test.skipIf(!PROGRAMS.browser)('an EEPROM shows its FRU, and the BMC chip its own fans', async () => {
  const { page, screenshot } = await launch('browser', { file: join(folderWith(FILES), 'fru.yaml') });
  await selectDevice(page, '24c02');
  await textOf(page.getByLabel('Contents', { exact: true }).last()).toContain('01 00 01');
  await openTab(page, 'FRU');
  await textOf(page.getByLabel('FRU record')).toContain('Name <b>Sled</b> Serial number 00731');
  await runCommand(page, 'i2cset -f -y 3 0x50 13 0x46');
  await textOf(page.getByLabel('FRU record')).toContain("chassis area's checksum");
  await screenshot('fru');

  await selectDevice(page, 'bmc-fans');
  await textOf(page.getByRole('note')).toContain('sysfs only');
  await runCommand(page, 'set bmc-fans.fan1 4500');
  await textOf(page.getByRole('treeitem').filter({ hasText: 'bmc-fans' })).toContain('4500 RPM');
  await screenshot('bmc-fans');
});
