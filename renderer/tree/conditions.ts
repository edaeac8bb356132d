import type { DeviceCondition, DeviceMarks } from '../../core/tools/views/device-status';
import type { IconName } from '../components/icons';
import { describeOff } from '../components/off-cause';

/** Each has a shape and a word of its own, so that none rests on colour. */
export const CONDITIONS = {
  bound: { icon: 'dot', tone: 'good', label: 'bound' },
  unbound: { icon: 'ring', tone: 'faint', label: 'no driver' },
  alarm: { icon: 'warning', tone: 'danger', label: 'alarm' },
  unplugged: { icon: 'close', tone: 'faint', label: 'unplugged' },
  unpowered: { icon: 'power', tone: 'faint', label: 'no power' },
  'not-modelled': { icon: 'question', tone: 'faint', label: 'not modelled' },
} as const satisfies Record<DeviceCondition, { icon: IconName; tone: string; label: string }>;

/** A search takes each of these as one word. */
export const CONDITION_PHRASES = Object.values(CONDITIONS).map(({ label }) => label);

/** All that a device's line says of how it is, in marks, words and tooltips. */
export function wordsOf({ condition, faults, off }: DeviceMarks): string {
  const cause = off && `off ${describeOff(off.cause).short} ${'fault' in off.cause ? (off.cause.fault ?? '') : ''}`;
  return [CONDITIONS[condition].label, ...faults.map((kind) => `fault ${kind}`), cause].join(' ');
}
