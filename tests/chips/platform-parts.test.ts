import { describe, expect, test } from 'vitest';
import { Edition } from '../../core/base/edition';
import { Session } from '../../core/session/session';
import { STANDARD } from '../../core/standard';
import { bare, boardOf, describeDevice, errnoOr, rig, Rig } from '../support/rig';

/** What the kernel's drivers never look at. */

describe('values at reset, from the dumps of groeck/module-tests and of an ISL28022', () => {
  const run = (first: number, values: number[]) => Object.fromEntries(values.map((value, at) => [first + at, value]));

  test.each([
    [
      'max6639',
      {
        ...run(0x02, [0x00, 0x03, 0x30]),
        ...run(0x07, [0xff, 0x55, 0x55, 0x6e, 0x6e, 0x55, 0x55, 0xff, 0xff, 0x82, 0, 0, 0x41, 0x82, 0, 0, 0x41]),
        ...run(0x22, [0xff, 0xff, 0x40, 0x40, 0x78, 0x78, 0x40, 0x40]),
        ...run(0x3d, [0x58, 0x4d, 0x00]),
      },
    ],
    [
      'emc1403',
      {
        ...run(0x02, [0, 0, 0x06, 0x55, 0, 0x55, 0, 0, 0x06, 0x55, 0, 0x55, 0]),
        ...run(0x15, [0x55, 0, 0, 0, 0x55]),
        ...run(0x20, [0x55, 0x0a, 0x70]),
        ...run(0x25, [0x08, 0x08, 0x12, 0x12]),
        ...run(0xfd, [0x21, 0x5d, 0x01]),
      },
    ],
    [
      'nct7802',
      { ...run(0x21, [0x81, 0x7d, 0x03]), ...run(0x49, [0xff, 0xff, 0xff, 0xf8]), ...run(0xfd, [0x50, 0xc3, 0x21]) },
    ],
    [
      'adt7490',
      { ...run(0x38, [0xff, 0xff, 0xff]), ...run(0x3e, [0x41, 0x6f]), ...run(0x4c, [0, 0xff, 0x81, 0x7f]), 0x7c: 1 },
    ],
  ])('%s', (chip, bytes) => {
    const part = bare(chip);
    expect(Object.fromEntries(Object.keys(bytes).map((at) => [at, part.readByte(Number(at))]))).toEqual(bytes);
  });

  test.each([
    ['jc42', { ...run(0, [0x006f, 0, 0, 0, 0]), ...run(6, [0x104a, 0x0300]) }],
    [
      'tmp464',
      { ...run(0x38, [0x0500, 0x3e80, 0x7fc0]), ...run(0x58, [0, 0, 0x3e80, 0x7fc0]), ...run(0xfe, [0x5449, 0x1468]) },
    ],
    ['isl28022', run(6, [0x7f81, 0xff00, 0, 0])],
  ])('%s', (chip, words) => {
    const part = bare(chip);
    expect(Object.fromEntries(Object.keys(words).map((at) => [at, part.readSwapped(Number(at))]))).toEqual(words);
  });
});

describe('readings that real parts gave', () => {
  test('an ISL28022 at 23.968 V, with 2.02 mV across its shunt', () => {
    const properties = { 'renesas,shunt-range-microvolt': 40_000, 'renesas,average-samples': 128 };
    const part = rig('isl28022', { properties, inputs: { vbus: 23.968, current: 0.202 } });
    expect([0, 1, 2, 3, 4, 5].map((at) => part.readSwapped(at))).toEqual([0x67ff, 0xca, 0x5da2, 0x3c8, 0x650, 0x8000]);
  });

  test('an STTS2002 at 30.5 °C is past its limits of 0, until a board’s start-up sets them', () => {
    expect(bare('jc42', { inputs: { temp1: 30.5 } }).readSwapped(5)).toBe(0xc1e8);
    const started = new Rig(new Session(STANDARD, boardOf([describeDevice('jc42')], { 'enable-inputs': true })));
    expect(['temp1_max_alarm', 'temp1_crit_alarm', 'temp1_max'].map((file) => started.read(file))).toEqual([
      0, 0, 85_000,
    ]);
  });

  test('an open diode', () => {
    const [maxim, ti] = [bare('max6639'), bare('tmp464')];
    maxim.run('fault dut open-diode');
    ti.run('fault dut open-diode');
    expect([0, 5, 2].map((at) => maxim.sleep(1).readByte(at))).toEqual([0xff, 0xe1, 0x00]);
    expect(ti.sleep(1).readSwapped(3)).toBe(0x8000);
  });

  test('the check bytes of sigrok’s capture of an SHT21, which has the Si7020’s commands', () => {
    const part = bare('si7020', { inputs: { temp1: 23.807, humidity: 50.725 } });
    expect([part.wire([0xe3], 3), part.wire([0xe5], 3)]).toEqual([
      [0x66, 0xf0, 0x8d],
      [0x74, 0x2e, 0x21],
    ]);
  });
});

test.each([
  ['hdc1080', 0x00],
  ['si7020', 0xf3],
])('a %s NACKs a read until it has measured', (chip, command) => {
  const part = bare(chip);
  part.wire([command]);
  expect(errnoOr(() => part.wire([], 2))).toMatchObject({ code: 'ENXIO' });
  expect(part.sleep('20ms').wire([], 2)).toHaveLength(2);
});

test('a Si7020 owes the next read no check byte, which a checkpoint would lose', () => {
  const part = bare('si7020', { inputs: { temp1: 23.807 } });
  part.wire([0xf3]);
  expect([part.sleep('20ms').wire([], 2), part.wire([], 2)]).toEqual([
    [0x66, 0xf0],
    [0x66, 0xf0],
  ]);
});

test('a MAX7357’s second byte is its configuration, and picks no channel', () => {
  const part = rig('max7357', { compatible: ['maxim,max7357'], properties: { 'maxim,isolate-stuck-channel': true } });
  expect(part.wire([], 2)).toEqual([0x00, 0x15]);
  expect(part.device.current()?.connectedChannels?.()).toBe(0);
});

test('reading SB-TSI’s whole degrees holds their fraction', () => {
  const part = bare('sbtsi', { inputs: { temp1: 40.875 } });
  expect(part.readByte(0x01)).toBe(40);
  expect(part.set('temp1', 41).sleep(1).readByte(0x10)).toBe(0xe0);
});

test('SB-RMI gives its error code for a command that it lacks, and shows its limit', () => {
  const part = rig('sbrmi');
  part.write('power1_cap', 180_000_000);
  part.writeByte(0x38, 0x7f);
  part.writeByte(0x40, 1);
  expect([part.readByte(0x02), part.readByte(0x37), parseFloat(part.run('get dut.limit'))]).toEqual([0x02, 0x02, 180]);
});

test('a TMP464 takes no setting until it is unlocked', () => {
  const part = bare('tmp464');
  const afterWrite = () => (part.writeSwapped(0x39, 0x1000), part.readSwapped(0x39));
  expect(afterWrite()).toBe(0x3e80);
  part.writeSwapped(0xc4, 0xeb19);
  expect(afterWrite()).toBe(0x1000);
});

describe('fan outputs', () => {
  const duty = (part: Rig) => parseFloat(part.sleep(1).run('get dut.pwm1'));

  test('a MAX6639 goes to full speed past its THERM limit, until it is 5 °C below', () => {
    const part = rig('max6639');
    part.write('pwm1', 102);
    expect([35, 81, 76, 74].map((celsius) => duty(part.set('temp1', celsius)))).toEqual([40, 100, 100, 40]);
  });

  test('an ADT7490 follows its curve', () => {
    const part = rig('adt7490');
    const settings = {
      temp1_auto_point1_temp: 40_000,
      temp1_auto_point2_temp: 60_000,
      pwm1_auto_point1_pwm: 51,
      pwm1_auto_channels_temp: 1,
      pwm1_enable: 2,
    };
    for (const [file, value] of Object.entries(settings)) expect(part.write(file, value)).toBeNull();
    expect([35, 40, 50, 70].map((celsius) => duty(part.set('temp1', celsius)))).toEqual([0, 20, 60, 100]);
  });

  test('an NCT7363 has the channels that its fans’ nodes name', () => {
    const part = rig('nct7363', { properties: { 'fan-0': { pwms: [7, 0, 40_000], 'tach-ch': 0x00010209 } } });
    part.write('pwm1', 51);
    expect(Object.keys(part.modes()).filter((file) => /_input|pwm/.test(file))).toEqual([
      'fan1_input',
      'fan2_input',
      'fan3_input',
      'fan10_input',
      'pwm1',
    ]);
    expect([duty(part), part.read('fan10_input')]).toEqual([20, 3000]);
  });
});

test('a node that had no model is not probed in the replay of an older recording', () => {
  const board = boardOf([{ name: 'dut', chip: null, address: 0x40, place: 'test', compatible: ['silabs,si7020'] }]);
  const transfers = (edition: number) => [...new Session(STANDARD, board, { edition }).hardware.trace.since(0)].length;
  expect([Edition.DeviceLosses, Edition.TodaysPlatforms].map(transfers)).toEqual([0, 1]);
});
