import { spawnSync } from 'node:child_process';
import { devNull } from 'node:os';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { range } from '../../../core/base/numbers';
import { STANDARD } from '../../../core/standard';
import { exportTraffic } from '../../../core/tools/export';
import { openTraffic } from '../../../main/recording/open-traffic';
import { BLOCK_MARK, withBlockHeader } from '../../../main/recording/block';
import { builtCli } from '../../support/cli';
import { fileWith, withFile } from '../../support/traffic';

const MIB = 2 ** 20;
const block = (text: string | Buffer) => withBlockHeader(gzipSync(text, { level: 1 }));
const lines = (values: unknown[]) => values.map((value) => `${JSON.stringify(value)}\n`).join('');
const transfer = (bus: number, device: string, wire = '48 W 00') => [1, 0, 1e5, bus, bus, device, '', wire, null];

function header(buses: unknown[] = []) {
  const board = { name: 'b', buses, isa: [], sections: {}, warnings: [] };
  return lines([
    { format: 'railbench-recording', version: 1, program: '0', seed: 0, fromBoot: true, earlier: [], board },
  ]);
}

function exportWithin512Mb(content: (Buffer | string)[], format = 'csv') {
  const file = fileWith(Buffer.concat(content.map((part) => Buffer.from(part))), 'a.rbrec');
  const args = ['--max-old-space-size=512', builtCli(), 'export', file, '--format', format, '-o', devNull];
  return spawnSync(process.execPath, args, { encoding: 'utf8', timeout: 100_000 });
}

const falseHeader = Buffer.concat([BLOCK_MARK, Buffer.from([0, 0, 0x10, 0])]);

test.each<[string, () => (Buffer | string)[], string, string?]>([
  ['a block of 256 MiB', () => [block(Buffer.alloc(256 * MIB - 1, '\n'))], '48 MiB'],
  ['a smaller block of line ends', () => [block(Buffer.alloc(40 * MIB, '\n'))], '131,072 lines'],
  ['an unpacked line with no end', () => [header(), Buffer.alloc(49 * MIB, 'x')], '48 MiB'],
  ['a line of empty objects', () => [block(`{"a":[${'{},'.repeat(12 * MIB)}{}]}\n`)], '5 million values'],
  ['an endless transfer', () => [block(lines([transfer(1, 'a', `48 W${' 00'.repeat(2 * MIB)}`)]))], '4 MiB'],
  ['nothing but damage', () => [block(header()), ...range(100_000).map(() => falseHeader)], '10,000 lines or blocks'],
  ['a huge board', () => [block(header([{ number: 1, devices: range(500_000).map(() => ({})) }]))], '20,000 devices'],
  ['ever new devices', () => [header(), lines(range(50_000).map((n) => transfer(1, `d${n}`)))], '40,000', 'html'],
  ['ever new buses', () => [header(), lines(range(2000).map((n) => transfer(n, 'a')))], '1024 buses', 'vcd'],
])('%s is refused within a 512 MB heap, naming the limit', (_name, make, limit, format) => {
  expect(exportWithin512Mb(make(), format)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(new RegExp(`a\\.rbrec: .*limit of ${limit}`)),
  });
});

test('a checkpoint of 30 MiB still opens', () => {
  const checkpoint = { type: 'checkpoint', timeNs: 0, state: { text: '{,'.repeat(15 * MIB) } };
  expect(exportWithin512Mb([block(header()), block(lines([checkpoint]))])).toMatchObject({ status: 0 });
});

test('a VCD of transfers whose time stands still is written as it goes', async () => {
  const transfers = range(50).map(() => transfer(1, 'a', `48 W${' 55'.repeat(1000)}`));
  let longestWrite = 0;
  let fallCount = 0;
  await withFile(fileWith(header() + lines(transfers)), (input) =>
    exportTraffic({ equipment: STANDARD, traffic: openTraffic(input), knowledge: {}, selection: {} }, 'vcd', (text) => {
      longestWrite = Math.max(longestWrite, text.length);
      fallCount += text.match(/^0a$/gm)?.length ?? 0;
    }),
  );
  expect(longestWrite).toBeLessThan(MIB / 8);
  // SCL falls once for each bit, and once for each STOP.
  expect(fallCount).toBe(50 * (9 * 1001 + 1));
});
