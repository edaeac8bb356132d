import { once } from 'node:events';
import { createServer, type AddressInfo } from 'node:net';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { runOnBoards } from '../../../main/control/client';
import { AUTHORIZATION, PASSWORD, startBmc } from '../../support/bmc-program';
import { folderWith, IS_WINDOWS, railbench } from '../../support/cli';

const BOARD = path.join(
  folderWith({
    'board.yaml': `railbench: 1
buses:
  1:
    - { name: probe, chip: tmp75, address: 0x48, inputs: { temp1: 40 } }
    - { chip: 24c02, address: 0x50, fru: { product: { serial-number: S1 } } }
`,
  }),
  'board.yaml',
);

async function get(port: number, resource: string) {
  return (
    await fetch(`http://127.0.0.1:${port}/redfish/v1/${resource}`, { headers: { Authorization: AUTHORIZATION } })
  ).json() as Promise<Record<string, unknown>>;
}

/** Three in a row, below those that the system hands out. */
const FIRST_PORT = 20_000 + (process.pid % 4000) * 3;

test('a rack has its boards on PORT + k, each with its own identity and clock, and ctl reaches one or all', async () => {
  const rack = await startBmc(BOARD, '--redfish', String(FIRST_PORT), '--http', '--count', '3', '--seed', '10');
  onTestFinished(async () => expect([await rack.stop(), rack.said.stderr]).toEqual([IS_WINDOWS ? null : 0, '']));
  const each = (resource: string, key: string) =>
    Promise.all([0, 1, 2].map(async (k) => (await get(FIRST_PORT + k, resource))[key]));
  expect(rack.said.stdout).not.toContain(PASSWORD);
  expect(await each('Systems/system', 'SerialNumber')).toEqual(['S1-10', 'S1-11', 'S1-12']);
  expect(new Set(await each('Systems/system', 'UUID')).size).toBe(3);

  await runOnBoards(rack.socket, 'set probe.temp1 50', 'all');
  expect(railbench(['ctl', '--socket', rack.socket, '--board', '2', 'set', 'probe.temp1', '60']).status).toBe(0);
  await expect
    .poll(() => each('Chassis/chassis/Sensors/temperature_probe.temp1', 'Reading'), { timeout: 20_000 })
    .toEqual([50, 50, 60]);
  expect(railbench(['ctl', '--socket', rack.socket, '--board', 'all', 'bmc read probe.temp1 | grep 50'])).toMatchObject(
    {
      status: 1,
      stdout: '0: 50\n1: 50\n',
      stderr: expect.stringMatching(/^2: /),
    },
  );
  for (const choice of [undefined, 3]) {
    expect((await runOnBoards(rack.socket, 'bmc power off', choice))[0].error?.message).toBe(
      '3 boards here; give --board 0 to 2, or all',
    );
  }
  expect(await each('Systems/system', 'PowerState')).toEqual(['On', 'On', 'On']);
});

test('what cannot be served is refused, and nothing stays running', async () => {
  const taken = createServer().listen(FIRST_PORT + 1, '127.0.0.1');
  onTestFinished(() => void taken.close());
  await once(taken, 'listening');
  const { port } = taken.address() as AddressInfo;
  for (const [args, message] of [
    [`--redfish ${port - 1} --count 2`, `127.0.0.1:${port}: cannot serve Redfish: the port is in use`],
    [`--ipmi 0 --password ${'x'.repeat(21)}`, '--password: IPMI takes at most 20 bytes'],
    ['--ipmi 65535 --count 2', "--count: the last board's port would be past 65535"],
  ]) {
    expect(railbench(['bmc', BOARD, ...args.split(' ')])).toEqual({
      status: 2,
      stdout: '',
      stderr: expect.stringContaining(message),
    });
  }
});
