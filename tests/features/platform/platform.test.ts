import { describe, expect, it } from 'vitest';
import { range } from '../../../core/base/numbers';
import { memoryFiles } from '../../../core/board/files';
import { readBoard } from '../../../core/board/read-board';
import { bmcFeature } from '../../../core/features/bmc/feature';
import { Session } from '../../../core/session/session';
import { STANDARD } from '../../../core/standard';
import { applyEdit, type Edit } from '../../../core/tools/edit/edits';
import { record } from '../../support/traffic';
import { dedent, yamlBoard, yamlSession } from '../../support/yaml-board';
import { replayed } from '../../tools/recording/support';
import { consoleOf } from '../plant/support';
import { configuration, FILES, fruProbe, sensorsOf } from './support';

const BOARD = `
  railbench: 1
  entity-manager:
    - em/base.json
    - { file: em/riser.json, bus: Slots/Slot2, address: 0x51 }
    - em/drive.json
`;

function started(yaml = BOARD, files: Record<string, string> = FILES) {
  const session = yamlSession(yaml, files);
  const states = (...names: string[]) => names.map((name) => sensorsOf(session)[name]?.state);
  const lastStep = (name: string) => {
    const [{ steps, cause }] = JSON.parse(session.executeNow(`why --json ${name}`).output);
    return `${steps.at(-1).stage} ${cause ?? 'ok'}`;
  };
  return { session, states, lastStep, ...consoleOf(session) };
}

describe("a platform's sensors", () => {
  it('have their names, units and thresholds, and start between those', () => {
    const { session, run } = started();
    const sensors = sensorsOf(session);
    expect(Object.fromEntries(Object.values(sensors).map(({ name, unit }) => [name, unit]))).toEqual({
      ...{ Inlet: '°C', Inlet_Far: '°C', Riser_4_Temp: '°C', NVMe_0: '°C', P12V: 'V', Fan_1: 'RPM', Pwm_2: '%' },
      ...{ PSU_Input_Voltage: 'V', P54V: 'V', PSU_Output_Power: 'W', PSU_Fan_Speed_1: 'RPM', Pwm_PSU_Fan_1: '%' },
      EXOTIC_VIN: 'V',
    });
    expect([sensors.Inlet.thresholds, sensors.Inlet_Far.thresholds]).toEqual([
      { CriticalHigh: 30 },
      { HardShutdownHigh: 70 },
    ]);
    expect([run('sleep 20', 'bmc events'), run('bmc sensors').match(/\bok\b/g)?.length]).toEqual(['', 13]);
  });

  it('are scaled and offset, and keep an input that the board gives', () => {
    const { session } = started(
      `${BOARD}  amend: { 2-0058: { inputs: { vout: 20 } }, iio-hwmon: { inputs: { in3: 1.25 } } }`,
    );
    const { P54V, P12V } = sensorsOf(session);
    expect([P54V.value, P54V.state, P12V.value]).toEqual([44, 'critical', 12.5]);
  });

  it('follow their poll rate, their hysteresis and the host', () => {
    const { session, run, states } = started();
    const stateAt = (celsius: number) => (run(`set tmp421-2-4c.temp1 ${celsius}`, 'sleep 7'), states('Inlet')[0]);
    expect([30, 26, 25.9].map(stateAt)).toEqual(['critical', 'critical', 'ok']);
    run('set tmp421-2-4c.temp1 10');
    const readsIn9s = (name: string) =>
      new Set(range(90).map(() => (run('sleep 100ms'), session.use(bmcFeature).sensors.get(name)!.readNs))).size;
    expect(['Inlet', 'P54V', 'P12V'].map((name) => readsIn9s(name) - 1)).toEqual([3, 9, 18]);
    run('bmc power off', 'sleep 2');
    expect(states('P54V', 'PSU_Input_Voltage')).toEqual(['off', 'ok']);
  });

  it('are values to set where there is no model, and the board says so', () => {
    const { session, run } = started();
    run('set sensor.NVMe_0 31', 'sleep 2');
    expect(sensorsOf(session).NVMe_0).toMatchObject({
      value: 31,
      state: 'critical',
      notModelled: 'NVME1000 is not modelled',
    });
    expect(session.board.warnings).toContainEqual(
      expect.stringMatching(/^em\/base.json:\d+: the zz9000 is not modelled/),
    );
  });
});

describe('a configuration', () => {
  it('is a module, with a FRU that its probe matches and its presence line', () => {
    const { run, get, states } = started();
    expect(run('grep -c Riser /sys/bus/i2c/devices/4-0051/eeprom')).toBe('1');
    run('unplug Riser_1', 'unplug Drive0', 'sleep 2');
    expect([...states('Riser_4_Temp', 'NVMe_0', 'Inlet'), get('gpio.PRSNT0_N')]).toEqual(['absent', 'absent', 'ok', 1]);
    run('plug Riser_1', 'plug Drive0', 'unplug Base', 'sleep 8');
    expect(states('Riser_4_Temp', 'NVMe_0', 'P12V')).toEqual(['absent', 'absent', 'absent']);
    run('plug Base', 'sleep 8');
    expect(run('bmc sensors').match(/\bok\b/g)).toHaveLength(13);
  });

  it('of a folder is fitted for each FRU that matches, and waits for its presence line', () => {
    const riser = (bus: number) => `${bus}: [{ chip: 24c02, address: 0x50, fru: { board: { name: My Riser } } }]`;
    const { run, states, lastStep } = started(`entity-manager: em\nbuses: { ${riser(7)}, ${riser(8)} }`);
    expect([...states('Riser_7_Temp', 'Riser_8_Temp', 'Inlet'), lastStep('Inlet')]).toEqual([
      'ok',
      'ok',
      undefined,
      'probe no-match',
    ]);
    expect(run('modules')).toMatch(/Riser_1 .*\nRiser_2 /);
    const second = started('entity-manager: [em/base.json, em]');
    expect([second.states('NVMe_0'), (second.run('plug Drive0', 'sleep 4'), second.states('NVMe_0'))]).toEqual([
      ['absent'],
      ['ok'],
    ]);
  });

  it('goes where the devicetree has its chips, and says so', () => {
    const bus = (number: number, more: string) =>
      `&i2c${number} { status = "okay"; eeprom@52 { compatible = "atmel,24c64"; reg = <0x52>; }; ${more} };`;
    const tree = `/dts-v1/; ${bus(1, '')} ${bus(5, 't@4a { compatible = "ti,tmp75"; reg = <0x4a>; };')}`;
    const files = memoryFiles({ ...FILES, 'b.dts': tree });
    const opened = (path: string) => readBoard(STANDARD, 'b.dts', files, { entityManager: [path] });
    expect(opened('em/riser.json').warnings.join()).toContain('taken to be on bus 5 at 0x52');
    expect(sensorsOf(new Session(STANDARD, opened('em/riser.json@1:0x50'))).Riser_1_Temp.device).toBe('tmp75-1-48');
    expect(() => opened('em/riser.json@9')).toThrow('em/riser.json: the board has no bus 9');
    const { output } = new Session(STANDARD, opened('em/base.json')).executeNow('why');
    expect(output).toMatch(/Inlet +bus +the board has no bus 2 \(em\/base.json:\d+\)/);
  });

  it('has its missing sensors listed, after one whose name is a number too', () => {
    const sensor = (Name: string, Address: string) => ({ Name, Type: 'TMP75', Bus: 1, Address });
    const files = { 'a.json': configuration('Card', 'TRUE', sensor('1', '0x48'), sensor('Lost', '0x90')) };
    expect(started('railbench: 1\nentity-manager: a.json', files).run('why')).toMatch(/^Lost +bus/m);
  });

  it('is not fitted beside its variant in the same file', () => {
    const variant = (Type: string) =>
      configuration('Panel', fruProbe(Type), { Name: 'T', Type, Bus: 1, Address: '0x48' });
    const board = readBoard(
      STANDARD,
      'p.json',
      memoryFiles({ 'p.json': `[${variant('TMP75')}, ${variant('TMP112')}]` }),
    );
    expect(board.warnings).toEqual([expect.stringContaining('Panel is not fitted, since it is a variant of Panel')]);
    expect(sensorsOf(new Session(STANDARD, board)).T.device).toBe('tmp75-1-48');
  });
});

it('tells where an entry stopped', () => {
  const typo = FILES['em/base.json'].replace('"vout7x"', '"vcap"').replace('"Name1"', '"Name1": "Inlet Far", "Name2"');
  const { run, lastStep } = started(`${BOARD}  amend: { 4-0049: { driver: none } }`, {
    ...FILES,
    'em/base.json': typo.replace('"Name2": "Inlet Far"', '"Name2": "Third"'),
  });
  const steps = ['Inlet', 'Riser_4_Temp', 'Third', 'PSU.vcap'].map(lastStep);
  expect(steps).toEqual(['label ok', 'driver no-driver', 'file no-file', 'label no-label']);
  run('fault tmp421-2-4c absent', 'unplug Drive0');
  expect(['Inlet', 'NVMe_0'].map(lastStep)).toEqual(['answer no-answer', 'probe unplugged']);
});

describe('with the rest of railbench, a platform', () => {
  it('goes on alike from a checkpoint, and through an edit', async () => {
    const { run, session } = started();
    run('set sensor.NVMe_0 50', 'unplug Riser_1', 'sleep 2');
    const checkpoint = await session.whenIdle(() => session.checkpoint());
    const [restored, edited] = [0, 1].map(() => new Session(STANDARD, session.board, { checkpoint }));
    await edited.edit(yamlBoard(`${BOARD}  amend: { 2-004c: { name: inlet } }`, FILES));
    const outcome = (one: Session) =>
      ['plug Riser_1', 'sleep 8', 'bmc sensors', 'bmc events'].map((line) => one.executeNow(line).output);
    const expected = outcome(session);
    expect([outcome(restored), outcome(edited)]).toEqual([expected, expected]);
  });

  it('replays from its recording alone', async () => {
    const file = await record(started().session, [
      'set sensor.NVMe_0 50',
      'unplug Base',
      'sleep 3',
      'plug Base',
      'sleep 5',
      'why',
    ]);
    const { difference, session } = await replayed(file);
    expect([difference, sensorsOf(session).NVMe_0.value]).toEqual([undefined, 50]);
  });

  it('takes edits, but for those that belong in its own files', () => {
    const around = { equipment: STANDARD, files: memoryFiles(FILES) };
    const edited = (edit: Edit) =>
      applyEdit({ fileName: 'b.yaml', text: dedent(BOARD) }, edit, around, (board) => board);
    expect(edited({ kind: 'rename', device: 'tmp421-2-4c', name: 'inlet' }).text).toMatch(/2-004c:\s+\{? ?name: inlet/);
    expect(edited({ kind: 'add', chip: 'lm75', bus: 2, address: 0x4f }).device).toBe('lm75-2-4f');
    expect(edited({ kind: 'add', chip: 'lm75', bus: 3, address: 0x4f }).device).toBe('lm75-3-4f');
    expect(() => edited({ kind: 'delete', device: 'tmp421-2-4c' })).toThrow(
      /comes from entity-manager's em\/base.json:\d+/,
    );
  });
});
