import assert from 'node:assert/strict';
import path from 'node:path';
import type { Session } from '../../core/session/session';
import { folderWith } from '../support/cli';

/** Six on a fan controller and, behind a mux, eleven on a supply, and four, three and one on a card. */
export const SENSORS_PER_BUS = 25;
export const DEVICES_PER_BUS = 6;
export const BUSES_FOR_300_SENSORS = 12;

function devicesOn(bus: number) {
  const part = (name: string, chip: string, address: number) => ({ name: `${name}${bus}`, chip, address });
  const card = [part('meter', 'ina226', 0x40), part('diodes', 'tmp422', 0x4c), part('inlet', 'tmp75', 0x48)];
  const channels = { 0: [part('supply', 'dps800', 0x58)], 1: card };
  return [part('fans', 'max31790', 0x20), { ...part('mux', 'pca9548', 0x70), channels }];
}

/** The path of a board with six devices on each bus, and a BMC that polls all of their sensors once a second. */
export function sensorBoard(busCount: number) {
  const buses = Object.fromEntries(Array.from({ length: busCount }, (_, bus) => [bus, devicesOn(bus)]));
  return path.join(folderWith({ 'sensors.yaml': JSON.stringify({ railbench: 1, buses, bmc: {} }) }), 'sensors.yaml');
}

/** How many lines of `bmc sensors` are fresh and within their limits. */
export function countHealthy(table: string) {
  return table.match(/ ok /g)?.length ?? 0;
}

/** The command's own, and those that the BMC makes meanwhile. */
export function transfersDuring(session: Session, line: string) {
  // What drivers remember from the start is older on a larger board. After two polls it is alike.
  session.executeNow('sleep 2');
  const before = session.hardware.trace.total;
  assert.equal(session.executeNow(line).error ?? null, null);
  return session.hardware.trace.total - before;
}
