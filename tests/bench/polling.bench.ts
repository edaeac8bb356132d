import { join } from 'node:path';
import { bench, describe, expect } from 'vitest';
import { builtCli, folderWith, railbench, ROOT } from '../support/cli';

const VIRTUAL_SECONDS = 3600;

/** 25 sensors: six on a fan controller, and behind a mux, eight on a supply, four each on two more chips, and three. */
function bus(number: number) {
  const supply = { chip: 'dps800', address: 0x58 };
  const card = [
    { chip: 'ina226', address: 0x40 },
    { chip: 'tmp422', address: 0x4c },
    { chip: 'tmp75', address: 0x48 },
  ];
  const mux = { chip: 'pca9548', address: 0x70, channels: { 0: [supply], 1: card } };
  return [number, [{ chip: 'max31790', address: 0x20 }, mux]];
}

const buses = Object.fromEntries(Array.from({ length: 12 }, (_, number) => bus(number)));
const cwd = folderWith({ 'board.yaml': JSON.stringify({ railbench: 1, buses }) });
const few = { iterations: 3, time: 0, warmupIterations: 0, warmupTime: 0 };
const input = `sleep ${VIRTUAL_SECONDS}\nbmc sensors\n`;

function sensorsOk(...args: string[]) {
  return railbench(['run', ...args], { cwd, input }).stdout.match(/ ok /g)?.length;
}

builtCli();

// Times real time is VIRTUAL_SECONDS times a row's `hz`. Start-up is included. The goal for the first is 500.
describe('an hour of polling, once a second', () => {
  bench('300 sensors', () => expect(sensorsOk('--bmc', 'board.yaml')).toBe(300), few);
  bench(
    'the example server, with its plant and fan control',
    () => expect(sensorsOk(join(ROOT, 'resources/examples/server.yaml'))).toBe(30),
    few,
  );
});
