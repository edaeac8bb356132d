import path from 'node:path';
import { describe, it } from 'vitest';
import { hasShared, SHARED } from '../support/shared';
import { clipboardText, enter, openFile, openTab, rowOf, selectDevice, soon, textOf } from './support/actions';
import { launch, PROGRAMS } from './support/window';

const TIOGA_PASS = path.join(SHARED, 'boards/aspeed-bmc-facebook-tiogapass.dtb');

describe.each(['electron', 'browser'] as const)('in %s', (shell) => {
  it.skipIf(!hasShared || !PROGRAMS[shell])(
    'a heated sensor shows in its register, the bus log and sysfs',
    async () => {
      const window = await launch(shell);
      const { page } = window;
      await openFile(window, TIOGA_PASS);
      await textOf(page.getByRole('heading', { level: 1 })).toBe('Facebook TiogaPass BMC');
      await window.screenshot(`${shell}-board`);

      // A TMP75 behind a PCA9544. By its data sheet, 91.5 °C is 0x5b8 in the top 12 bits, and the limit is 80 °C.
      await selectDevice(page, '16-0048');
      await enter(page, 'temp1', '91.5');
      await textOf(rowOf(page, 'Registers', 'TEMP')).toBe('0x00 TEMP R 0x5b80 91.5 °C');
      const line = page.getByRole('treeitem', { selected: true });
      await textOf(line).toContain('91.5 °C');
      await line.getByRole('img', { name: 'alarm' }).waitFor();
      await textOf(page.getByRole('log')).toBe('set tmp75-16-48.temp1 91.5');

      await openTab(page, 'Sysfs files');
      const file = rowOf(page, 'Sysfs entries', 'temp1_input');
      await file.getByText('read', { exact: true }).click();
      await textOf(file).toMatch(/^temp1_input r 91500 91\.5 °C \d:\d\d:\d\d\.\d{3}$/);
      const transfer = rowOf(page, 'Transfers', '0x5b80');
      await textOf(transfer).toMatch(/16-0048 tmp75-16-48 read TEMP 0x5b80 91.5 °C cat temp1_input$/);

      await file.getByTitle('Show its transfers').click();
      await soon(() => rowOf(page, 'Transfers', 'probe').count()).toBe(0);
      await textOf(rowOf(page, 'Transfers', '1-0071').first()).toMatch(/write .* 0x04 /);
      await window.screenshot(`${shell}-sysfs`);

      await transfer.click({ button: 'right', position: { x: 20, y: 10 } });
      await page.getByRole('menuitem', { name: 'Copy as i2cget' }).click();
      await clipboardText(window).toBe('i2cget -f -y 16 0x48 0x00 w');
      await transfer.getByText('TEMP', { exact: true }).click();
      await textOf(page.getByRole('grid').getByRole('row', { selected: true })).toContain('TEMP R 0x5b80');
      await window.screenshot(`${shell}-registers`);
    },
  );
});
