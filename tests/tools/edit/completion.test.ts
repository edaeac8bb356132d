import { readFileSync } from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { memoryFiles } from '../../../core/board/files';
import { Session } from '../../../core/session/session';
import { STANDARD } from '../../../core/standard';
import { readBoardText } from '../../../core/tools/edit/board-file';
import { completionsAt } from '../../../core/tools/edit/completion/complete';
import { ROOT } from '../../support/cli';

const SERVER = readFileSync(path.join(ROOT, 'resources/examples/server.yaml'), 'utf8');
const board = readBoardText({ fileName: 'b.yaml', text: SERVER }, { equipment: STANDARD, files: memoryFiles({}) });
const session = new Session(STANDARD, board);

/** `|` is the cursor. */
const optionsAt = (text: string) => completionsAt(session, text.replace('|', ''), text.indexOf('|')).options;

it.each([
  ['railbench: 1\npl|\nbuses: {}\n', 'plant: ', 'buses: '],
  ['plant:\n  ambient: 3\n  |\nbmc:\n', 'heat: ', 'ambient: '],
  ['plant:\n  amb|ient: 3\n', 'ambient', 'ambient: '],
  ['plant:\n  power:\n    a: { kind: load, w| }\n', 'watts: ', 'efficiency: '],
  ['plant:\n  power:\n    a: { kind: |', 'regulator', 'kind: '],
  ['plant:\n  power:\n    a: { from: [p12v, |] }', 'vcore0', 'cpu0'],
  ['plant:\n  power:\n    a:\n      enable: not n|', 'net.vcore0_en', 'inlet'],
  ['plant:\n  power:\n    a:\n      powers:\n        - |', 'inlet', 'tmp75'],
  ['plant:\n  power:\n    a: { chip: | }', 'vr0', 'tmp75'],
  ['plant:\n  power:\n    a: { heats: | }', 'dimms', 'dimms0'],
  ['plant:\n  wires:\n    inlet.t|', 'inlet.temp1: ', 'inlet: '],
  ['buses:\n  1:\n    - { name: a, chip: tm| }', 'tmp75', 'vt1211'],
  ['buses:\n  1:\n    - chip: |\n      address: 0x40', 'board-cpld', 'inlet'],
  ['buses:\n  1:\n    - |', 'address: ', 'speed: '],
  ['buses:\n  1:\n    - channels: { 0: [{ chip: ina226, inputs: { | } }] }', 'vbus: ', 'temp1: '],
  ['isa:\n  - chip: |', 'vt1211', 'tmp75'],
  ['nets:\n  a: [host.power, cp|]', 'cpld.power-on', 'cpld'],
  ['modules:\n  a: { devices: [|] }', 'fan1', 'inlet.temp1'],
  ['modules:\n  a: { presence: { line: | } }', 'presence-ps0', 'low'],
  ['bmc:\n  alerts: |', 'false', 'on'],
  ['bmc:\n  sensors:\n    a: { read: | }', 'nic-power.power1', 'nic-power.vbus'],
  ['bmc:\n  zones:\n    a: { pid: { sensors: | } }', 'cpu0-temp', 'cpu0'],
  ['chips:\n  a:\n    registers:\n      ID: { address: 0, | }', 'fields: ', 'address: '],
])('offers at %j %j, and not %j', (text, wanted, unwanted) => {
  const texts = optionsAt(text).map((option) => option.text);
  expect(texts).toContain(wanted);
  expect(texts).not.toContain(unwanted);
});

it("gives a key the schema's description", () => {
  expect(optionsAt('plant: { | }')).toContainEqual(expect.objectContaining({ info: expect.stringContaining('°C') }));
});

it.each(['# pl|', 'plant: # a|', 'name: a|'])('offers nothing at %j', (text) => expect(optionsAt(text)).toEqual([]));

it('answers anywhere in text that is cut anywhere', () => {
  const offset = fc.nat(SERVER.length);
  const property = fc.property(offset, offset, (one, other) => {
    const [at, to] = [Math.min(one, other), Math.max(one, other)];
    const { from } = completionsAt(session, SERVER.slice(0, at) + SERVER.slice(to), at);
    expect(SERVER.slice(from, at)).toMatch(/^[^\s:,]*$/);
  });
  fc.assert(property, { seed: 24, numRuns: 40 });
});
