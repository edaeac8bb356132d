import { expect, test } from 'vitest';
import { yamlSession } from '../support/yaml-board';

test('a board file gives a running session', () => {
  const session = yamlSession(`
    buses:
      3:
        - { name: inlet, chip: tmp75, address: 0x48, inputs: { temp1: 24.5 } }
        - { chip: TMP105, address: 0x49, driver: none }
  `);
  expect(session.hardware.devices.map(({ name }) => name)).toEqual(['inlet', 'tmp105-3-49']);
  expect(session.kernel.clients.map(({ id }) => id)).toEqual(['3-0048']);
});
