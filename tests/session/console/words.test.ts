import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { commandLine, splitPlainLine, splitWords } from '../../../core/session/console/words';
import { Errno } from '../../../core/base/errno';
import { errnoOr } from '../../support/rig';

const texts = (line: string) => splitWords(line).map(({ text }) => text);
const awkward = fc.string({ unit: fc.constantFrom(...'ab2 \t\n\'"‘’“”\\#*?[]|&;<>$é-') });

test('a quoted word comes back as it was, and is no pattern or operator', () => {
  const roundTrips = fc.property(fc.array(awkward), (words) => {
    const split = splitWords(commandLine(...words));
    expect(split.map(({ text }) => text)).toEqual(words);
    expect(split.filter(({ kind, pattern }) => kind === 'operator' || pattern !== undefined)).toEqual([]);
  });
  fc.assert(roundTrips, { seed: 1, numRuns: 1000 });
});

test('any line gives words or EINVAL, and the short cut agrees with the long way', () => {
  const isHandled = fc.property(fc.oneof(awkward, fc.string({ unit: fc.constantFrom(...'a2 -@=/') })), (line) => {
    const words = errnoOr(() => texts(line));
    if (words instanceof Errno) expect(words.code).toBe('EINVAL');
    const plain = splitPlainLine(line);
    if (plain) expect(plain).toEqual(words);
  });
  fc.assert(isHandled, { seed: 1, numRuns: 3000 });
});

test.skipIf(!existsSync('/bin/sh'))('quotes, backslashes and comments mean what they mean to sh', () => {
  const piece = fc.constantFrom(
    'a',
    'b#',
    ' ',
    ' ',
    "''",
    "'a \\ \"'",
    '""',
    '"a \\" \\\\ \\n #\'"',
    '\\ ',
    '\\\\',
    "\\'",
    '#',
  );
  const lines = fc
    .sample(fc.array(piece, { maxLength: 8 }), { seed: 1, numRuns: 300 })
    .map((pieces) => `x ${pieces.join('')}`);
  const script = lines.map((line) => `printf '[%s]' ${line}\necho\n`).join('');
  const real = execFileSync('/bin/sh', { input: script, encoding: 'utf8' }).trimEnd().split('\n');
  expect(lines.map((line) => `[${texts(line).join('][')}]`)).toEqual(real);
});

test('a path from Windows keeps its backslashes, whether it is bare, quoted or escaped', () => {
  const line = String.raw`cat C:\bench\vr.yaml|x "C:\my bench\vr.yaml" C:\\my\ bench`;
  expect(texts(line)).toEqual(['cat', 'C:\\bench\\vr.yaml', '|', 'x', 'C:\\my bench\\vr.yaml', 'C:\\my bench']);
});

test('typographic quotes work like plain ones', () => {
  expect(texts('echo “a b” ‘c d’')).toEqual(['echo', 'a b', 'c d']);
});
