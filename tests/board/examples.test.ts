import { readdirSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { Session } from '../../core/session/session';
import { STANDARD } from '../../core/standard';
import { loadBoard } from '../../main/files/load-board';

const top = path.join(import.meta.dirname, '../..');
const examples = path.join(top, 'resources/examples');

test.each(readdirSync(examples).filter((name) => /\.(yaml|dts)$/.test(name)))('%s opens with no warning', (name) => {
  expect(loadBoard(path.join(examples, name)).warnings).toEqual([]);
});

test("the riser's wrongly declared shunt doubles its current", () => {
  const session = new Session(STANDARD, loadBoard(path.join(examples, 'riser.yaml')));
  const milliamps = (bus: number) =>
    Number(session.executeNow(`cat /sys/bus/i2c/devices/${bus}-0040/hwmon/*/curr1_input`).output);
  expect(milliamps(4)).toBeCloseTo(3200, -1);
  expect(milliamps(5)).toBeCloseTo(6400, -1);
});

test("the platform's loop holds its setpoint, and its riser can be pulled", () => {
  const session = new Session(STANDARD, loadBoard(path.join(examples, 'platform.yaml')));
  const sensor = (wanted: string) =>
    JSON.parse(session.executeNow('bmc sensors --json').output).find(({ name }) => name === wanted);
  for (const line of ['fans plant on', 'sleep 600']) session.executeNow(line);
  expect(sensor('CPU_TEMP').value).toBeCloseTo(70, 0);
  expect(sensor('RISER1_TEMP').state).toBe('ok');
  for (const line of ['unplug Example_Riser_1', 'sleep 5']) session.executeNow(line);
  expect(sensor('RISER1_TEMP').state).toBe('absent');
});
