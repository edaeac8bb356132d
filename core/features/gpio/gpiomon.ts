import { Errno, errno } from '../../base/errno';
import { formatSeconds } from '../../base/time';
import type { GpioLine } from '../../linux/gpio/line';
import type { Level } from '../../linux/gpio/offer';
import { usageError } from '../../session/console/arguments';
import type { Command } from '../../session/console/command';
import { integerArgument, parseOptions } from '../../session/console/options';
import type { Session } from '../../session/session';
import { linesByName, linesByOffset, startsWithChip } from './line-choice';
import { oneOf, SHARED_LONG_OPTIONS, useOf, type LineRequest } from './request';

/** Which edges `gpiomon` waits for, and what it prints of each. */
export interface Monitoring extends LineRequest {
  /** The values that an edge may lead to. */
  wanted: readonly Level[];
  mostEvents: number;
  describe(line: GpioLine, value: Level, timeNs: number): string;
}

const EDGES = new Map<string, Level[]>([
  ['falling', [0]],
  ['rising', [1]],
  ['both', [0, 1]],
]);
const LONG_OPTIONS = {
  ...SHARED_LONG_OPTIONS,
  ...{ 'num-events': 'n', silent: 'q', quiet: 'q', edges: 'e' },
  ...{ 'rising-edge': 'r', 'falling-edge': 'f', 'line-buffered': 'L' },
};

export const gpiomon: Command = {
  name: 'gpiomon',
  usage: '[-l] [-n COUNT] [-r|-f] [--silent] CHIP NUMBER... | [-l] [-n COUNT] [-e EDGES] [-q] [-c CHIP] LINE...',
  summary: 'Waits for edges on GPIO lines; only a program under railbench exec can',
  *run() {
    throw new Errno('EOPNOTSUPP', 'gpiomon: the console cannot wait for an edge; "edges gpio.NAME" lists past ones');
  },
};

/** Throws for arguments that the tool refuses. */
export function gpiomonRequest(session: Session, args: readonly string[]): Monitoring {
  // In 1.6, -b buffers by lines. In 2.x it takes a bias.
  const hasBias = args.some((arg, index) => arg === '-b' && /^(pull-|disabled|as-is)/.test(args[index + 1] ?? ''));
  const parsed = parseOptions(gpiomon, args, {
    letters: `lB:c:C:n:e:rfsqLSYQb${hasBias ? ':' : ''}`,
    long: LONG_OPTIONS,
  });
  const { operands, values, flags } = parsed;
  if (operands.length === 0) throw usageError(gpiomon);
  const isByOffset = startsWithChip(session, parsed);
  const lines = isByOffset
    ? linesByOffset(gpiomon, session, operands[0], operands.slice(1))
    : linesByName(gpiomon, session, { ...parsed, flags: flags.replace('s', 'S') }, operands);
  for (const { chip, offset } of lines) {
    const place = `gpiomon: line ${offset} of ${chip.name}`;
    if (chip.client.isRealChip) throw new Errno('EOPNOTSUPP', `${place}: an adapter does not carry its interrupt`);
    if (!chip.offer.hasInterrupt?.(offset))
      throw new Errno('ENXIO', `${place} has no interrupt: ${errno('ENXIO').message}`);
  }
  const only = flags.includes('r') ? 'rising' : 'falling';
  const isSilent = flags.includes('q') || (isByOffset && flags.includes('s'));
  const quote = flags.includes('Q') ? '' : '"';
  return {
    use: useOf(gpiomon, parsed),
    setups: lines.map((line) => [line, 'input']),
    wanted: oneOf(
      gpiomon,
      'kind of edge',
      EDGES,
      values.e ?? (flags.includes('r') === flags.includes('f') ? 'both' : only),
    ),
    mostEvents: integerArgument(gpiomon, values.n ?? '0', [0, Infinity], 'gpiomon: bad number of events') || Infinity,
    describe({ offset, name, chip }, value, timeNs) {
      const [edge, time] = [value ? 'rising' : 'falling', formatSeconds(timeNs, 9)];
      if (isSilent) return '';
      if (isByOffset)
        return `event: ${edge.toUpperCase().padStart(7)} EDGE offset: ${offset} timestamp: [${time.padStart(18)}]\n`;
      const where = values.c === undefined ? [] : [chip.name, offset];
      return `${time}\t${edge}\t${[...where, ...(name ? [quote + name + quote] : [])].join(' ')}\n`;
    },
  };
}
