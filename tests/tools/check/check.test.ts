import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { Session } from '../../../core/session/session';
import { STANDARD } from '../../../core/standard';
import { checkBoardOf } from '../../../core/tools/check/check';
import { messageOf } from '../../../core/tools/check/finding';
import { loadBoard } from '../../../main/files/load-board';
import { BASEBOARD, configuration, pidEntry, stepwiseEntry } from '../../features/fan-control/entries';
import { BOARD, loop, pidFile, table } from '../../features/fan-control/support';
import { folderWith, railbench, ROOT } from '../../support/cli';
import { hasShared, SHARED } from '../../support/shared';
import { yamlSession } from '../../support/yaml-board';

const node = (compatible: string, address: number, more = '') =>
  `part@${address.toString(16)} { compatible = "${compatible}"; reg = <${address}>; ${more} };`;
const mux = (address: number, inside: string, more = '') =>
  node('nxp,pca9546', address, `${more} i2c@0 { reg = <0>; ${inside} };`);
const tree = (...nodes: string[]) => `/dts-v1/;\n&i2c1 { status = "okay";\n${nodes.join('\n')}\n};\n`;
const SENSOR = node('ti,tmp75', 0x4c);

function findings(yaml: string, files: Record<string, string>, ignored: string[] = []) {
  return checkBoardOf(yamlSession(yaml, files), ignored).findings.map(
    (one) => `${one.rule} ${one.place} ${messageOf(one)}`,
  );
}

describe('in a devicetree', () => {
  const check = (...nodes: string[]) => findings('extends: b.dts', { 'b.dts': tree(...nodes) });

  it.each([
    [node('ti,tmp57', 0x48), /^misspelt-compatible b.dts:3 .*write "ti,tmp75"$/],
    [node('nxp,pca9458', 0x70), /^misspelt-compatible .*write "nxp,pca9548"$/],
    [node('ti.ina230', 0x40), /^misspelt-compatible .*write "ti,ina230"$/],
    [node('it,tmp75', 0x48), /^misspelt-compatible .*write "ti,tmp75"$/],
    [node('nxp,pcf8536x', 0x51), /^misspelt-compatible .*write "nxp,pcf8536/],
    [node('ti,ina230', 0x20), /^impossible-address b.dts:3 .* 0x40 to 0x4f/],
    [node('ti,tmp75', 48), /^impossible-address .*write 0x48 if/],
    [node('adi,adm1278', 0x70), /^impossible-address/],
    [
      node('ti,ina238', 0x41, 'shunt-resistor-micro-ohms = <500>;'),
      /^ignored-property b.dts:3 .*"shunt-resistor", in µΩ/,
    ],
    [node('ti,ina230', 0x41, 'shunt-resistor = <2>;'), /^bad-property/],
    ['part@48 { compatible = "ti,tmp75"; reg = <0x49>; };', /^bad-node b.dts:3 .*make the two agree$/],
    [SENSOR + mux(0x70, SENSOR), /^address-clash/],
  ])('finds %s', (text, finding) => expect(check(text)).toEqual([expect.stringMatching(finding)]));

  it.each([
    node('nxp,pcf8563', 0x51),
    node('acme,board-cpld', 0x11),
    node('acme,tmp76', 0x48).replace('tmp76"', 'tmp76", "lm75"'),
    node('ti,tmp175', 0x2a),
    node('isil,isl69260', 0x21),
    node('ti,ina238', 0x41, 'shunt-resistor-micro-ohms = <500>; shunt-resistor = <500>;'),
  ])('passes %s', (text) => expect(check(text)).toEqual([]));

  const LETS_GO = 'i2c-mux-idle-disconnect;';
  it.each([
    ['', '', [3, 4]],
    [LETS_GO, '', [4]],
    [LETS_GO, 'idle-state = <0xfffffffe>;', []],
    ['idle-state = <1>;', 'idle-state = <0>;', [4]],
  ])('finds siblings that collide with "%s" and "%s", as the bus itself does', (first, second, lines) => {
    const nodes = [mux(0x70, SENSOR, first), mux(0x71, SENSOR, second)];
    expect(check(...nodes).map((text) => text.split(' ', 2).join(' '))).toEqual(
      lines.map((line) => `mux-collision b.dts:${line}`),
    );
    const session = yamlSession('extends: b.dts', { 'b.dts': tree(...nodes) });
    const sensors = session.hardware.devices.filter(({ address }) => address === 0x4c);
    sensors.forEach(({ name }, index) => session.executeNow(`set ${name}.temp1 ${[32, 64][index]}`));
    session.executeNow('sleep 2');
    const readings = [...sensors, ...sensors].map(
      ({ id }) => session.executeNow(`cat /sys/bus/i2c/devices/${id}/hwmon/*/temp1_input`).output,
    );
    expect(readings.join('') === '32000\n64000\n32000\n64000\n').toBe(lines.length === 0);
  });

  it('follows nested muxes, and passes siblings with different addresses behind them', () => {
    expect(check(mux(0x70, SENSOR), mux(0x71, node('ti,tmp75', 0x4d)))).toEqual([]);
    expect(check(mux(0x70, mux(0x72, SENSOR)), mux(0x71, SENSOR, LETS_GO))).toHaveLength(1);
    expect(check(mux(0x70, mux(0x72, SENSOR, LETS_GO)), mux(0x71, SENSOR, LETS_GO))).toEqual([]);
  });
});

describe("in entity-manager's entries", () => {
  const limit = (Direction: string, Severity: number, Value: number, more = {}) => ({
    Direction: `${Direction} than`,
    Severity,
    Value,
    ...more,
  });
  const sensor = (given: object) => ({ Name: 'Extra', Type: 'TMP75', Bus: 1, Address: '0x49', ...given });
  const monitor = (given: object) => sensor({ Type: 'INA230', Address: '0x40', Labels: ['curr1'], ...given });
  const fans = (given: object) => pidEntry('More', { Class: 'fan', Inputs: ['Fan 1'], Outputs: ['Pwm 1'], ...given });
  const TREE = tree(SENSOR, node('ti,ina230', 0x40, 'shunt-resistor = <2000>;'));
  const check = (entries: object[], onTree: boolean) => {
    const text = configuration('Base', [...BASEBOARD.slice(0, onTree ? 1 : undefined), ...entries]);
    const found = findings(`${onTree ? 'extends: b.dts\n' : ''}entity-manager: c.json`, {
      'b.dts': TREE,
      'c.json': text,
    });
    return found.map((one) => one.replace(/c.json:(\d+)/, (_place, line) => `[${text.split('\n')[line - 1].trim()}]`));
  };

  it.each([
    [sensor({ Type: 'TMP57' }), /^misspelt-type \["Type": "TMP57",\] .*write "TMP75"$/],
    [sensor({ Type: 'tmp75' }), /^misspelt-type .*write "TMP75"$/],
    [stepwiseEntry('S', { Type: 'StepWise' }), /^misspelt-type .*write "Stepwise"$/],
    [sensor({ Address: '0x20' }), /^impossible-address/],
    [sensor({ Address: '0x90' }), /^impossible-address \["Address"/],
    [sensor({ Bus: 42 }), /^missing-bus \["Bus": 42,\]/],
    [sensor({ Type: 'TMP421', Address: '0x4c' }), /^chip-mismatch \["Type": "TMP421",\] .*b.dts:3 puts tmp75/],
    [sensor({ Name1: 'Second' }), /^missing-label \["Name1"/],
    [monitor({ Labels: ['curr1', 'iout1'] }), /^missing-label \["iout1"\] .*it has in0, in1, curr1/],
    [
      sensor({ Thresholds: [limit('greater', 0, 90), limit('greater', 1, 80)] }),
      /^threshold-order .*WarningHigh 90 is not below CriticalHigh 80/,
    ],
    [sensor({ Thresholds: [limit('less', 1, 90), limit('greater', 1, 80)] }), /^threshold-order .*CriticalLow 90/],
    [
      sensor({ Thresholds: [limit('greater', 0, 70), limit('greater', 0, 80)] }),
      /^threshold-order .*twice, as 70 and 80/,
    ],
    [sensor({ Thresholds: [limit('greater', 1, 150)] }), /^threshold-range .*-55 to 127 °C/],
    [monitor({ Thresholds: [limit('greater', 1, 45, { Label: 'curr1' })] }), /^threshold-range .*40.9\d A/],
    [sensor({ Thresholds: [limit('more', 1, 50)] }), /^bad-setting/],
    [sensor({ Name: 'Board Temp' }), /^duplicate-name .*Board_Temp/],
    [{ Name: 'V', Type: 'ADC', Index: 0 }, /^missing-device/],
  ])('finds %j', (entry, finding) => expect(check([entry], true)).toEqual([expect.stringMatching(finding)]));

  it.each([
    [stepwiseEntry('S', { Inputs: ['Board Tmp'] }), /^fan-input \["Inputs".*did you mean "Board_Temp"/],
    [stepwiseEntry('S', { Inputs: ['Nowhere'] }), /^fan-input .*"Nowhere"/],
    [stepwiseEntry('S', { Zones: ['Mian'] }), /^fan-zone \["Zones".*did you mean "Main"/],
    [fans({ Outputs: ['Pwm 2'] }), /^fan-output \["Outputs".*Pwm_1$/],
    [fans({ Outputs: ['Pwm 1', 'Pwm 1'] }), /^fan-output .*1 input and 2 outputs/],
    [fans({ Name: 'Fans' }), /^duplicate-name/],
    [pidEntry('P', { PCoefficient: 3 }), /^fan-setting .*sign of its PCoefficient/],
    [pidEntry('P', { SlewNeg: undefined }), /^fan-setting .*"SlewNeg" is missing/],
    [stepwiseEntry('S', { Reading: [50, 40] }), /^fan-setting .*fall from 50 to 40/],
  ])('finds %j', (entry, finding) => expect(check([entry], false)).toEqual([expect.stringMatching(finding)]));

  it('gives one finding for many entries that expect other numbers of channels with no alias', () => {
    const files = (count: number) => {
      const addresses = [0x48, 0x49, 0x4a, 0x4b, 0x4c].slice(0, count);
      const board = tree(...addresses.map((address) => node('ti,tmp75', address)), mux(0x70, ''));
      const { number } = yamlSession('extends: b.dts', { 'b.dts': board }).hardware.findDevice('1-0070')!.channels[0];
      const entries = addresses.map((Address) => sensor({ Name: `T${Address}`, Bus: number, Address }));
      return { 'b.dts': board, 'c.json': configuration('Base', entries) };
    };
    const rules = (count: number) =>
      findings('extends: b.dts\nentity-manager: c.json', files(count)).map((one) => one.split(' ')[0]);
    expect([rules(2), rules(5)]).toEqual([['address-clash', 'address-clash'], ['unsure-bus']]);
  });

  it("takes an IIO sensor's range in degrees", () => {
    const at = (celsius: number) =>
      check([sensor({ Type: 'HDC1080', Address: '0x40', Thresholds: [limit('greater', 0, celsius)] })], false);
    expect([at(100), at(150)]).toEqual([[], [expect.stringMatching(/^threshold-range .*-40 to 127 °C/)]]);
  });

  it("judges only the slips of a card's loops, whose zone and other sensors are elsewhere", () => {
    const card = configuration('Card', [BASEBOARD[0], stepwiseEntry('S', { Inputs: ['Board Tmp', 'Chassis Inlet'] })]);
    expect(findings('entity-manager: c.json', { 'c.json': card })).toEqual([
      expect.stringMatching(/^fan-input .* reads "Board_Tmp", which/),
    ]);
  });

  it('passes what is right, and what real platforms do on purpose', () => {
    const remoteOnly = sensor({ Type: 'TMP421', Address: '0x1f', Labels: ['temp2'], Name: 'Remote', Name1: 'Remote' });
    const source = (Type: string, Address: string) => ({
      Name: Type,
      Type,
      Bus: 1,
      Address,
      Labels: ['vin'],
      vin_Name: 'Vin',
    });
    const within = monitor({
      Thresholds: [limit('greater', 1, 40, { Label: 'curr1' }), limit('less', 1, -99, { Label: 'curr1' })],
    });
    expect(check([remoteOnly, source('ADM1278', '0x10'), source('LM5066I', '0x11'), within], true)).toEqual([]);
    expect(
      check([stepwiseEntry('S', { Inputs: ['Board.*', 'Virtual Inlet', 'GPU'], MissingIsAcceptable: ['GPU'] })], false),
    ).toEqual([]);
  });
});

it("finds what a board file's own sensors and the daemon's own file get wrong", () => {
  const file = pidFile([loop('steps', 'stepwise', 0, table([0], [20]))], { cycleIntervalTimeMs: 500 }).replace(
    '1-0020',
    '2-0020',
  );
  const board = BOARD.replace('high: 100', 'high: 300').replace('probe.temp2, host-only: true', 'probe.temp7');
  expect(findings(board, { 'pid.json': file })).toEqual([
    expect.stringMatching(/^threshold-range board.yaml:7 /),
    expect.stringMatching(/^missing-label board.yaml:8 /),
    expect.stringMatching(/^fan-output pid.json:\d+ .*2-0020/),
    expect.stringMatching(/^fan-setting pid.json:\d+ .*did you mean "cycleIntervalTimeMS"/),
  ]);
});

describe('silencing', () => {
  const files = { 'b.dts': tree(node('ti,ina230', 0x20), node('ti,ina230', 0x21), node('ti,tmp57', 0x48)) };

  it('takes a rule, or a rule for some names, from the board file and from the caller', () => {
    expect(findings('extends: b.dts', files, ['impossible-address'])).toHaveLength(1);
    expect(
      findings('extends: b.dts\ncheck: { ignore: ["impossible-address:*-21"] }', files, ['misspelt-compatible']),
    ).toEqual([expect.stringContaining('b.dts:3')]);
    expect(() => findings('check: { ignore: [mux-colision] }', {})).toThrow(
      /board.yaml:1: .*did you mean "mux-collision"/,
    );
  });

  it('decides the exit status of the command', () => {
    const file = path.join(folderWith(files), 'b.dts');
    const found = railbench(['check', file, '--json', '--ignore', 'impossible-address']);
    expect([found.status, JSON.parse(found.stdout)]).toMatchObject([
      1,
      { findings: [{ rule: 'misspelt-compatible', place: `${file}:5`, message: expect.stringContaining('ti,tmp75') }] },
    ]);
    const quiet = railbench(['check', file, '--ignore', 'impossible-address', '--ignore', 'misspelt-compatible']);
    expect(quiet).toMatchObject({ status: 0, stdout: '0 problems, and 3 silenced\n' });
  });
});

const findingsIn = (file: string, options = {}) =>
  checkBoardOf(new Session(STANDARD, loadBoard(file, options))).findings;

it.each(['first-steps', 'pc', 'platform', 'riser', 'server', 'switch'])('the example %s has no problem', (name) => {
  expect(findingsIn(path.join(ROOT, `resources/examples/${name}.yaml`))).toEqual([]);
});

describe.skipIf(!hasShared)('real files', () => {
  it('each line of four-mistakes.dts has its finding', () => {
    expect(
      findingsIn(path.join(SHARED, 'defects/check/four-mistakes.dts')).map(
        ({ rule, place }) => `${place.at(-1)} ${rule}`,
      ),
    ).toEqual([
      '3 misspelt-compatible',
      '4 impossible-address',
      '5 ignored-property',
      '6 ignored-property',
      '7 mux-collision',
      '8 mux-collision',
    ]);
  });

  it("Tioga Pass has only loops for DIMM sensors by names that today's daemon does not give", () => {
    const entityManager = [path.join(SHARED, 'platforms/entity-manager/meta/fbtp.json')];
    const found = findingsIn(path.join(SHARED, 'boards/aspeed-bmc-facebook-tiogapass.dtb'), { entityManager });
    expect(found.map(({ rule, subject }) => `${rule} ${subject.slice(0, 4)}`)).toEqual(Array(4).fill('fan-input DIMM'));
  });
});
