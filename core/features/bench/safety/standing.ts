import type { CommandName } from '../../../chips/pmbus/codes';
import type { RegisterValue } from '../../../session/console/register-access';
import type { Task } from '../../../base/task';
import type { ChipPort } from '../chip/chip-port';
import { READ_BACK_TOLERANCE } from '../chip/registers';
import type { KnownOutput, SentSetting } from '../stored/state';
import type { PageView } from './page-view';

const SERIAL = 'MFR_SERIAL';
const LEVEL_SETTINGS: readonly CommandName[] = [
  'VOUT_MODE',
  'VOUT_COMMAND',
  'VOUT_TRIM',
  'VOUT_CAL_OFFSET',
  'VOUT_SCALE_LOOP',
];
const NAMES: readonly string[] = [SERIAL, ...LEVEL_SETTINGS];

/** What tells one chip's page from another's: its serial number and voltage settings. Null where it gave no answer. */
export type Standing = (RegisterValue | null)[];

export function* standingOf(port: ChipPort, view: PageView): Task<Standing> {
  const serial = port.named(SERIAL, view.page);
  const values = [(serial && (yield* port.read(serial))) ?? null];
  for (const name of LEVEL_SETTINGS) values.push((yield* view.raw(name)) ?? null);
  return values;
}

function leftStanding({ leftAs }: KnownOutput): Standing {
  return JSON.parse(leftAs || '[]') as Standing;
}

function holds(value: RegisterValue, { name, raw }: SentSetting): boolean {
  return Math.abs(Number(value) - raw) <= (name === 'VOUT_COMMAND' ? raw * READ_BACK_TOLERANCE : 0);
}

/** The registers that answered before and do not now. Undefined if one that answers is not as it was left. */
export function silentSince(known: KnownOutput, now: Standing): string[] | undefined {
  const { unconfirmed } = known;
  const left = leftStanding(known);
  const isAsLeft = (value: Standing[number], index: number): boolean =>
    value === null ||
    JSON.stringify(value) === JSON.stringify(left[index]) ||
    (unconfirmed?.name === NAMES[index] && holds(value, unconfirmed));
  if (left.length === 0 || !now.every(isAsLeft)) return undefined;
  return NAMES.filter((_, index) => now[index] === null && left[index] !== null);
}

/** A register that does not answer after a write is as it was or, if it is the one written, may hold what was sent. */
export function noteStanding(known: KnownOutput, now: Standing, sent?: SentSetting): void {
  const left = leftStanding(known);
  known.leftAs = JSON.stringify(NAMES.map((_, index) => now[index] ?? left[index] ?? null));
  const isUnread = sent && NAMES.includes(sent.name) && (now[NAMES.indexOf(sent.name)] ?? null) === null;
  if (isUnread) known.unconfirmed = sent;
  else delete known.unconfirmed;
}
