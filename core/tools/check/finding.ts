import { listed } from '../../base/text';

export const RULES = {
  'misspelt-compatible': 'A compatible that is one slip away from a real part',
  'misspelt-type': "An entry's Type that is one slip away from a real one",
  'bad-node': 'A devicetree node that Linux leaves out, or reads otherwise than it looks',
  'impossible-address': 'An address that the part cannot have',
  'address-clash': 'Two devices that answer at one address',
  'mux-collision': 'A mux that stays connected, with the same address behind it as behind a sibling',
  'ignored-property': 'A property that the driver never reads, while the one that it does read is missing',
  'bad-property': 'A value that the driver will misread',
  'chip-mismatch': 'The devicetree and an entry name different chips at one place',
  'missing-bus': 'An entry on a bus that the board does not have',
  'unsure-bus': 'Entries that do not fit the numbers of mux channels that have no alias',
  'missing-device': 'An entry for a controller, a chip or a line that the board does not have',
  'missing-label': 'A label or a channel that the chip never offers',
  'bad-setting': 'A key of an entry that has no effect, or that its daemon refuses',
  'threshold-order': 'Thresholds that are out of order',
  'threshold-range': 'A threshold that the chip cannot measure',
  'duplicate-name': 'Two sensors or loops with one name, or two entries for one device',
  'fan-input': "A fan loop's input that does not exist",
  'fan-output': "A fan loop's output that does not exist, or that does not pair with its inputs",
  'fan-zone': "A fan loop's zone that does not exist, or a zone that drives no fan",
  'fan-setting': 'A fan setting that the daemon refuses or ignores, or that works backwards',
} as const;

export type Rule = keyof typeof RULES;

/** A likely mistake in a board's files. */
export interface Finding {
  rule: Rule;
  /** `file:line`, or `file:/node/path` in a blob. */
  place: string;
  /** The name of the device, entry, sensor or loop. */
  subject: string;
  cause: string;
  mend: string;
  /** The device of the board that it is about, if there is one. */
  device?: string;
}

export function messageOf({ cause, mend }: Finding): string {
  return `${cause}; ${mend}`;
}

const MOST_LISTED = 6;

/** One more is shorter named than counted. */
export function briefly(items: readonly string[]): string {
  return listed(items, items.length === MOST_LISTED + 1 ? items.length : MOST_LISTED);
}
