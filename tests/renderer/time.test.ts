import fc from 'fast-check';
import { expect, it } from 'vitest';
import { formatClock, formatTimestamp } from '../../renderer/components/format';
import { parseTimeNs } from '../../renderer/recording/time';
import { yamlSession } from '../support/yaml-board';

const HUNDRED_DAYS_MS = 100 * 86_400_000;

it.each([
  ['0:00:29.088', 29_088_000_000],
  [' 1:02:03 ', 3_723_000_000_000],
  ['100:00:00.000000001', 360_000_000_000_001],
  ['0:00:29,088', 29_088_000_000],
  ['2:03.5', 123_500_000_000],
  ['−0:00:00.250', -250_000_000],
  ['29.088 s', 29_088_000_000],
])('reads %s', (typed, timeNs) => {
  expect(parseTimeNs(typed)).toBe(timeNs);
});

it.each(['2:03', '0:60:00', '0:00:60', '0:0:1', '1:00:00:00', ':29.088', '0:00:29.', '9999999:00:00'])(
  'refuses %s',
  (typed) => expect(parseTimeNs(typed)).toBeUndefined(),
);

it('reads back every time that the clock or a log shows', () => {
  const milliseconds = fc.integer({ min: -HUNDRED_DAYS_MS, max: HUNDRED_DAYS_MS });
  fc.assert(
    fc.property(milliseconds, fc.nat(999_999), (wholeMs, restNs) => {
      const timeNs = wholeMs * 1e6;
      expect(parseTimeNs(formatClock(timeNs + Math.sign(timeNs) * restNs))).toBe(timeNs);
      expect(Math.round(parseTimeNs(formatTimestamp(timeNs))! / 1e3)).toBe(wholeMs * 1e3);
    }),
    { seed: 24, numRuns: 1000 },
  );
});

it("takes the clock's format in commands, and so in the forms that make them", () => {
  const session = yamlSession('buses: { 1: [{ name: inlet, chip: tmp75, address: 0x48 }] }');
  const startNs = session.nowNs;
  expect(session.executeNow('sleep 0:01:30.5').error).toBeNull();
  expect(session.nowNs - startNs).toBe(90_500_000_000);
});
