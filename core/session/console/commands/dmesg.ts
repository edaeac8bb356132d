import type { LogEntry } from '../../../base/log';
import { MICROSECOND_NS, MILLISECOND_NS, SECOND_NS } from '../../../base/time';
import { usageError } from '../arguments';
import type { Command } from '../command';
import { isColorOption, parseOptions, refuse, type OptionSpec } from '../options';

/** By syslog priority. */
const LEVEL_NAMES = ['emerg', 'alert', 'crit', 'err', 'warn', 'notice', 'info', 'debug'];
const PRIORITIES = { error: 3, warning: 4, info: 6 };

function timeStamp(timeNs: number): string {
  const seconds = String(Math.floor(timeNs / SECOND_NS)).padStart(5);
  return `[${seconds}.${String(Math.floor((timeNs % SECOND_NS) / MICROSECOND_NS)).padStart(6, '0')}] `;
}

/** The simulated board has no real-time clock, so it starts at the epoch. */
function dateStamp(timeNs: number): string {
  const [weekday, day, month, year, time] = new Date(timeNs / MILLISECOND_NS).toUTCString().split(/,? /);
  return `[${weekday} ${month} ${day.replace(/^0/, ' ')} ${time} ${year}] `;
}

function prefixOf({ level, timeNs }: LogEntry, flags: string): string {
  if (flags.includes('r')) return `<${PRIORITIES[level]}>${timeStamp(timeNs)}`;
  const decoded = flags.includes('x') ? `kern  :${LEVEL_NAMES[PRIORITIES[level]].padEnd(6)}: ` : '';
  return decoded + (flags.includes('t') ? '' : flags.includes('T') ? dateStamp(timeNs) : timeStamp(timeNs));
}

const OPTIONS: OptionSpec = {
  letters: 'tTxrkl:cC',
  long: { notime: 't', ctime: 'T', decode: 'x', raw: 'r', kernel: 'k', level: 'l', 'read-clear': 'c', clear: 'C' },
  takesLong: isColorOption,
  refusal: (option) =>
    `dmesg: unknown option ${option}${/^-w|^--follow/i.test(option) ? '; "dmesg -c" prints what is new each time' : ''}`,
};

export const dmesg: Command = {
  name: 'dmesg',
  usage: '[-t | -T | -r] [-kx] [-l LEVEL,...] [-c | -C]',
  summary: "Prints the kernel's messages; -t leaves out times, -c then clears them",
  traits: { looks: true },
  *run({ session, print }, args) {
    const { flags, values, operands } = parseOptions(dmesg, args, OPTIONS);
    if (operands.length > 0) throw usageError(dmesg);
    const levels = values.l?.split(',') ?? LEVEL_NAMES;
    const unknown = levels.find((name) => !LEVEL_NAMES.includes(name));
    if (unknown !== undefined) throw refuse(dmesg, `dmesg: no level "${unknown}"; there are ${LEVEL_NAMES.join(', ')}`);
    const { state } = session.world.log;
    for (const entry of flags.includes('C') ? [] : state.entries) {
      if (entry.source !== 'kernel' || entry.sequence < (state.clearedBefore ?? 0)) continue;
      if (levels.includes(LEVEL_NAMES[PRIORITIES[entry.level]])) print(`${prefixOf(entry, flags)}${entry.text}\n`);
    }
    if (/c/i.test(flags)) state.clearedBefore = state.total;
  },
};
