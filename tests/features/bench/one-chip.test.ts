import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { benchService } from '../../../core/features/bench/ports/services';
import { settingsView, wiringView } from '../../../core/tools/views/bench';
import { deviceStatus } from '../../../core/tools/views/device-status';
import { registersView } from '../../../core/tools/views/registers';
import { benchServices } from '../../../main/serial/bench-services';
import { wireUp } from '../../support/bench/short-wires';
import { bridged, busOf, say, Workbench } from '../../support/bench/workbench';
import { folderWith } from '../../support/cli';
import { yamlSession } from '../../support/yaml-board';

const INLET = '- { name: inlet, chip: tmp75, address: 0x48 }';
const regulator = (volts: number) => `- { name: vr, chip: pmbus, address: 0x58, inputs: { vout: ${volts} } }`;
const viewOf = ({ session }: Workbench, name: string) => settingsView(session, session.hardware.findDevice(name)!);

it('a rehearsal on the demo adapter leaves nothing to the real chip', async () => {
  const bench = new Workbench(regulator(1.2), regulator(0.9));
  for (const line of [
    'connect 3 demo',
    'bridge 3',
    'tune vr VOUT_COMMAND 1.25',
    'arm vr --yes',
    'apply vr',
    'disconnect 3',
  ])
    await bench.run(`bench ${line}`);
  await bench.connect();
  for (const line of ['bridge 3', 'arm vr --yes']) await bench.run(`bench ${line}`);
  expect(viewOf(bench, 'vr').lastBackup).toBeNull();
  expect(await bench.refusal('bench restore vr')).toMatch(/^ENOENT: nothing has been applied to vr on this connection/);
  expect(await bench.refusal('reg vr VOUT_COMMAND 1.3')).toMatch(/^ERANGE: .*outside 0.8\d* V to 0.9\d* V/);
  for (const line of ['tune vr VOUT_COMMAND 0.92', 'apply vr', 'restore vr']) await bench.run(`bench ${line}`);
  expect(Number(await bench.real('reg vr VOUT_COMMAND --value'))).toBeCloseTo(0.9, 3);
});

it('keeps what apply and restore read back, and where they stopped', async () => {
  const bench = await bridged(regulator(1.0));
  const outcomes = () => viewOf(bench, 'vr').delivered?.writes.map(({ outcome, held }) => [outcome, held]);
  for (const line of ['tune vr VOUT_COMMAND 1.0625', 'arm vr --yes', 'apply vr']) await bench.run(`bench ${line}`);
  expect(outcomes()).toEqual([['held', '0x1100 (1.0625 V)']]);
  await bench.run('bench restore vr');
  expect([viewOf(bench, 'vr').delivered?.isRestoring, outcomes()]).toEqual([true, [['held', '0x1000 (1 V)']]]);

  await bench.real('reg vr WRITE_PROTECT 0x40');
  await bench.run('bench tune vr VOUT_MARGIN_LOW 0.96');
  expect(outcomes()).toBeUndefined();
  await bench.refusal('bench apply vr');
  expect(outcomes()?.map(([outcome]) => outcome)).toEqual(['failed', 'unwritten']);
  expect(viewOf(bench, 'vr').delivered?.failure).toMatch(/^Stopped at VOUT_/);
});

it('a preview marks what the bound would refuse, and the rest as usual', async () => {
  const bench = await bridged(regulator(1.0));
  for (const edit of ['VOUT_COMMAND 1.5', 'OT_WARN_LIMIT 90']) await bench.run(`bench tune vr ${edit}`);
  expect(await bench.run('bench preview vr')).toMatch(
    /^VOUT_COMMAND .* REFUSED: 1.5 V on page 0 is outside 0.9 V to 1.1 V/m,
  );
  expect(viewOf(bench, 'vr').report!.differences.filter(({ refusal }) => refusal)).toMatchObject([
    { key: 'VOUT_COMMAND' },
  ]);
});

describe('what the window shows of a real chip', () => {
  it.each(['bench reconnect 3', 'reg inlet T_HIGH 61', 'bench drop 3'])('has no comparison after %s', async (line) => {
    const bench = await bridged(INLET);
    for (const verb of ['clone', 'compare', 'arm']) await bench.run(`bench ${verb} inlet`);
    expect(viewOf(bench, 'inlet').report).toMatchObject({ differences: [] });
    await bench.run(line);
    expect(viewOf(bench, 'inlet').report).toBeNull();
  });

  it('has no scan from an earlier connection', async () => {
    const bench = await bridged(INLET);
    await bench.run('bench scan 3');
    expect(wiringView(bench.session).reach[3].scans).toHaveLength(1);
    await bench.run('bench reconnect 3');
    expect(wiringView(bench.session).reach[3].scans).toEqual([]);
  });

  it("has no earlier value from the model, and an old reading's age", async () => {
    const bench = await bridged(INLET);
    const device = bench.session.hardware.findDevice('inlet')!;
    await bench.real('reg inlet T_HIGH 61');
    await bench.run('bench refresh inlet');
    expect(registersView(device, 0).find(({ name }) => name === 'T_HIGH')).toMatchObject({
      raw: '0x3d00',
      changedFrom: null,
    });
    expect(deviceStatus(bench.session, device).headline).toMatch(/^[\d.]+ °C$/);
    await bench.run('sleep 30');
    expect(deviceStatus(bench.session, device).headline).toMatch(/^[\d.]+ °C, 30 s ago$/);
  });
});

describe("a comparison with a chip that has a maker's command that its table lacks", () => {
  async function cloned(query: string) {
    const commands = `${query} OPERATION:, VOUT_MODE: 0x40, VOUT_COMMAND:, READ_VOUT:, LIMIT: { code: 0xcf, size: word, raw: 0x2710, access: read-write }`;
    const far = yamlSession(
      `chips: { mine: { pages: 3, formats: { vout: { m: 1, R: 3 } }, commands: { ${commands.replace(/:,/g, ': ,')} } } }\n` +
        busOf('- { name: vr, chip: mine, address: 0x60, driver: none }'),
    );
    const services = [benchService.providedBy(benchServices())];
    const near = yamlSession(busOf('- { name: vr, chip: isl69269, address: 0x60 }'), {}, { services });
    wireUp(near, () => far);
    const file = path.join(folderWith(), 'vr.yaml');
    for (const line of ['connect 3 i2cdriver port', 'bridge 3', `clone vr ${file}`]) await say(near, `bench ${line}`);
    await say(far, 'reg vr LIMIT 0x1234 --page 1');
    return { near, file };
  }

  it('covers it if the chip admits to it', async () => {
    const { near, file } = await cloned('QUERY:,');
    for (const line of ['bench compare vr', `bench compare vr --file ${file}`])
      expect(await say(near, line)).toMatch(/^page1.CODE_CF +0x1234 +0x2710/m);
  });

  it('says that it did not, if the chip has no QUERY', async () => {
    const { near, file } = await cloned('');
    expect(await near.execute(`bench compare vr --file ${file}`)).toMatchObject({
      output: 'no differences\n',
      stderr: expect.stringMatching(/^not compared: .*any command that the table of a isl69269 lacks.*no QUERY/),
    });
  });
});
