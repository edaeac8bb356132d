import { FIRST_DEVICE_ADDRESS, LAST_DEVICE_ADDRESS } from '../hardware/message';

/** What people write around a dump: "TMP102 at 0x4a", a devicetree node, a line of dmesg. */

/** Linux's name for a client, which gives the bus too. */
const CLIENT = /(?<![\w.-])(?<bus>\d{1,4})-00(?<address>[0-7][\da-f])(?![\w-])/gi;
const NODE = /[a-z\d]@(?<address>[0-7][\da-f])(?=\s*\{|\s*$)/gim;
const PHRASE = /(?:\b(?:at|addr|address)\b|@)[ \t:=]*(?:is )?0x(?<address>[0-7][\da-f])\b/gi;
/** "The register at 0x10" is no chip's address. */
const OF_A_REGISTER = /\b(?:reg|register|offset|command|pointer|value|byte|word|bit)s?\W+(?:\w+\W+)?$/i;
const LOOK_BACK_CHARACTERS = 30;

export interface MentionedPlace {
  bus?: number;
  address: number;
}

/** Undefined unless the text speaks of just one address. */
export function placeIn(remarks: string): MentionedPlace | undefined {
  const before = (index: number): string =>
    remarks.slice(Math.max(0, index - LOOK_BACK_CHARACTERS), index).replace(/.*\n/s, '');
  const phrases = [...remarks.matchAll(PHRASE)].filter(({ index }) => !OF_A_REGISTER.test(before(index)));
  const places = [...remarks.matchAll(CLIENT), ...remarks.matchAll(NODE), ...phrases]
    .map(({ groups = {} }) => ({
      address: parseInt(groups.address, 16),
      ...(groups.bus && { bus: Number(groups.bus) }),
    }))
    .filter(({ address }) => address >= FIRST_DEVICE_ADDRESS && address <= LAST_DEVICE_ADDRESS);
  return places.every(({ address }) => address === places[0].address) ? places[0] : undefined;
}

/** An order code counts as the longest name that it begins with: TMP75AIDGKT is a tmp75, and TMP751 is not. */
export function chipNamesIn(remarks: string, names: readonly string[]): Set<string> {
  const longestFirst = [...names].sort((a, b) => b.length - a.length);
  const isCodeOf = (word: string, name: string): boolean =>
    word === name || (/\d/.test(name) && word.startsWith(name) && /[a-z]/.test(word[name.length]));
  const words = new Set(remarks.toLowerCase().match(/[a-z\d]+/g));
  return new Set([...words].flatMap((word) => longestFirst.find((name) => isCodeOf(word, name)) ?? []));
}
