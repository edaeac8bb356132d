import { readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { memoryFiles } from '../../core/board/files';
import { bmcFeature } from '../../core/features/bmc/feature';
import { Session } from '../../core/session/session';
import { STANDARD } from '../../core/standard';
import { readBoardText } from '../../core/tools/edit/board-file';
import { startRecording } from '../../main/recording/record';
import { say } from '../support/bench/workbench';
import { folderWith, ROOT } from '../support/cli';
import { replayed } from '../tools/recording/support';

const BOARD = `railbench: 1
chips:
  brick:
    commands: { VOUT_MODE: 0x17, READ_VIN: }
buses:
  1:
    - { name: inlet, chip: tmp75, address: 0x48 }
    - { name: die, chip: tmp75, address: 0x49 }
    - { name: card, chip: tmp75, address: 0x4a }
    - { name: pins, chip: pca9554, address: 0x20, gpio-lines: [in] }
    - { name: fanctl, chip: max31790, address: 0x23 }
    - { name: brick, chip: brick, address: 0x40 }
nets:
  en: [host.power]
plant:
  ambient: 24
  power:
    p12v: { kind: source, volts: 12 }
    aux: { kind: source, volts: 0 }
    vdd: { kind: regulator, from: p12v, volts: 1, enable: net.en }
    cpu: { kind: load, from: vdd, watts: 20, heats: cpu }
  fans:
    fan1: { max-rpm: 9000, pwm: fanctl.pwm1, tach: fanctl.fan1 }
  heat:
    cpu: { capacity: 1, resistance: 2, sensors: die.temp1 }
  wires: { inlet.temp1: ambient.temperature }
modules:
  bay: { devices: [card], presence: { line: in, active: low } }
bmc:
  sensors:
    air: { read: inlet.temp1, warning: { high: 40 } }
    hot: { read: die.temp1, warning: { high: 50 } }
  zones:
    all: { pwm: fanctl.pwm1, stepwise: { sensors: hot, steps: [[0, 20], [30, 40], [45, 60]] } }
`;
const files = memoryFiles({ 's.conf': 'chip "tmp75-*"\n  label temp1 "Air"\n' });
const boardOf = (text: string) => readBoardText({ fileName: 'b.yaml', text }, { equipment: STANDARD, files });
const started = (text: string) => new Session(STANDARD, boardOf(text));

async function settled(session: Session) {
  await say(session, 'sleep 40');
  const round = (value: number | null) => value && Number(value.toPrecision(3));
  const { signals, hardware } = session;
  const { sensors, zones } = session.use(bmcFeature);
  // An expander's interrupt remembers an edge, which a start never had.
  const names = signals.names(true).filter((name) => name !== 'pins.int');
  return {
    signals: Object.fromEntries(names.map((name) => [name, round(signals.find(name).read())])),
    powered: hardware.devices.map(({ name, powered }) => [name, powered]),
    sensors: [...sensors.values()].map(({ name, value, thresholds, asserted, freshness }) => {
      return { name, value: round(value), thresholds, asserted, freshness };
    }),
    duties: zones.map(({ state }) => state.dutyPercent),
    shown: await say(session, 'sensors tmp75-i2c-1-48 brick-i2c-1-40'),
  };
}

const EDITS: [string, string, string][] = [
  ['a load', 'watts: 20', 'watts: 5'],
  ['a part before the others', '  power:\n', '  power:\n    p5v: { kind: source, volts: 5 }\n'],
  ['a fan', '  fans:\n', '  fans:\n    fan0: { max-rpm: 5000, from: p12v, watts: 3, tach: fanctl.fan2 }\n'],
  ['a heat node', '  heat:\n', '  heat:\n    x: { capacity: 1, resistance: 1, dissipation: 9, sensors: card.temp1 }\n'],
  ['a wire', '{ inlet.temp1: ambient.temperature }', '{}'],
  ['what a dead rail powers', 'volts: 0 }', 'volts: 0, powers: card }'],
  ['a net', 'en: [host.power]', 'en: [aux.good]'],
  ['a wave', 'modules:', 'waves: { cpu.watts: { shape: ramp, to: 30, over: 1s } }\nmodules:'],
  ['a module that is out', 'devices: [card],', 'devices: [card], present: false,'],
  ['a threshold', 'high: 40', 'high: 20'],
  ['a threshold that is asserted', ', warning: { high: 50 }', ''],
  ["a sensor's scale", 'read: inlet.temp1', 'read: inlet.temp1, scale: 2'],
  ["a sensor's device", 'read: inlet.temp1', 'read: card.temp1'],
  ['a sensor', '  sensors:\n', '  sensors:\n    rpm: { read: fanctl.fan1 }\n    twin: { read: die.temp1 }\n'],
  ['all sensors', 'bmc:\n', 'bmc:\n  all-sensors: true\n'],
  ['the period', 'bmc:\n', 'bmc:\n  poll: 200ms\n'],
  ['the steps of a zone', ', [30, 40], [45, 60]', ''],
  ['an own chip', 'READ_VIN: }', 'READ_VIN: , READ_IIN: }'],
  ['sensors.conf', 'bmc:\n', 'sensors-conf: s.conf\nbmc:\n'],
];

describe('an edit of a section, and its undoing, end where a start of that board does', () => {
  it.each(EDITS)('%s', async (_title, before, after) => {
    const text = BOARD.replace(before, after);
    const session = started(BOARD);
    const [first, wanted] = [await settled(session), await settled(started(text))];
    if (!after.includes('poll')) expect(wanted).not.toEqual(first);
    await session.edit(boardOf(text));
    expect(await settled(session)).toEqual(wanted);
    await session.edit(boardOf(BOARD));
    expect(await settled(session)).toEqual(first);
  });
});

it('keeps heat, faults and held values by name, and lets go of a value that is edited', async () => {
  const session = started(BOARD.replace('capacity: 1,', 'capacity: 500, start: 70,'));
  for (const line of ['fault fan1 stalled-fan', 'set cpu.watts 7', 'set p12v.volts 11', 'unplug bay', 'sleep 1'])
    await say(session, line);
  const text = EDITS.slice(0, 4).reduce((all, [, before, after]) => all.replace(before, after), BOARD);
  await session.edit(boardOf(text.replace('capacity: 1, resistance: 2', 'capacity: 500, resistance: 2')));
  await say(session, 'sleep 1');
  const names = ['cpu.temperature', 'fan1.speed', 'cpu.watts', 'p12v.volts', 'gpio.in'];
  expect(names.map((name) => Math.round(session.signals.find(name).read()))).toEqual([70, 0, 5, 11, 1]);
});

it('binds the driver of a chip whose module an edit has taken out of the file', async () => {
  const session = started(BOARD.replace('devices: [card],', 'devices: [card], present: false,'));
  await session.edit(boardOf(BOARD.replace(/modules:\n.*\n/, '')));
  expect(await say(session, 'cat /sys/bus/i2c/devices/1-004a/hwmon/hwmon*/name')).toBe('tmp75');
});

it('leaves the example server undisturbed when its lines only move', async () => {
  const text = readFileSync(path.join(ROOT, 'resources/examples/server.yaml'), 'utf8');
  const session = started(text);
  const events = await say(session, 'bmc events');
  expect(session.changeTo(boardOf(`# More\n${text}`)).summary).toBe('edited the board');
  await session.edit(boardOf(`# More\n${text}`));
  await say(session, 'sleep 5');
  expect(await say(session, 'bmc events')).toBe(events);
});

it('replays a recording of all those edits', async () => {
  const session = started(BOARD);
  const file = path.join(folderWith(), 'r.rbrec');
  const recording = await startRecording(session, file, { fromBoot: true, onFailure: expect.fail });
  for (const [, before, after] of EDITS) {
    await session.edit(boardOf(BOARD.replace(before, after)));
    await say(session, 'sleep 1300ms');
  }
  await recording.stop();
  const outcome = await replayed(file);
  expect([outcome.difference, outcome.session.checkpoint()]).toEqual([undefined, session.checkpoint()]);
});
