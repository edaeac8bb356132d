import { chipNamesIn } from '../../board/dump-remarks';
import { identityOf } from '../../features/bench/chip/identity';
import type { RegisterImage } from '../../hardware/description';
import type { ChipDefinition } from '../../hardware/chip-definition';
import { hasLongPointer, type Register } from '../../hardware/registers';
import { Code } from '../../chips/pmbus/codes';
import { hex, swapBytes } from '../../base/numbers';

export interface Suggestion {
  chip: string;
  /** Why, in a few words. */
  evidence: string;
  /** Its ID registers match. Otherwise it is a guess. */
  isIdentified: boolean;
  /** The text around the dump names it, and its ID registers do not gainsay that. */
  isNamed?: true;
}

const MOST_SUGGESTIONS = 6;
const ANY_PMBUS_PART = 'pmbus';
const NAMED = 'named in the text';
const UNTELLING = [0, 0xff, 0xffff];
const KNOWN_REVISION = /^[0-5][0-5]$/;

/** What a dump would hold of a register's value, and what this one does. A byte dump has only the first byte of a word. */
function compared(
  { width, cells }: RegisterImage,
  { framing }: ChipDefinition,
  { address, bytes }: Register,
  value: number | readonly number[],
): { expected: number; found: number | null } {
  const isSwapped = bytes === 2 && framing.kind === 'pointer' && framing.byteOrder === 'big';
  const onWire = typeof value === 'number' ? (isSwapped ? swapBytes(value) : value) : value.length | (value[0] << 8);
  const mask = width === 'byte' || bytes === 1 ? 0xff : 0xffff;
  const cell = cells[address] ?? null;
  return { expected: onWire & mask, found: cell === null ? null : cell & mask };
}

type Match = { shown: string[]; bits: number } | 'differs' | 'unlikely' | 'cannot tell';

function matchOf(image: RegisterImage, chip: ChipDefinition): Match {
  const pairs = identityOf(chip, chip.addresses[0] ?? 0)
    .map(([register, value]) => ({ register, ...compared(image, chip, register, value) }))
    .filter(({ found }) => found !== null);
  if (pairs.some(({ expected, found }) => expected !== found)) return 'differs';
  // A block's length and first letter are too little to go by.
  const telling = pairs.filter(({ register, expected }) => register.bytes !== 'block' && !UNTELLING.includes(expected));
  if (telling.length === 0)
    return chip.registers.some(({ identity }) => identity) && !isPartial(image) ? 'unlikely' : 'cannot tell';
  return {
    shown: pairs.map(({ register, expected }) => `${register.name} ${hex(expected)}`),
    bits: pairs.reduce((sum, { register }) => sum + (image.width === 'word' && register.bytes === 2 ? 16 : 8), 0),
  };
}

/** A revision, or a limit that nobody has set, tells apart chips that have the same ID or none. */
function atResetValue(image: RegisterImage, chip: ChipDefinition): Register[] {
  return chip.registers.filter((register) => {
    if (register.identity || register.live || register.reset === undefined || Number(register.page)) return false;
    const { expected, found } = compared(image, chip, register, register.reset);
    // Real chips put anything in the bits that they do not keep.
    const kept = compared(image, chip, register, register.writableBits ?? 0xffff).expected;
    return found !== null && ((expected ^ found) & kept) === 0 && ![0, kept].includes(expected & kept);
  });
}

/** It stops short of where most chips keep their ID. */
function isPartial({ cells }: RegisterImage): boolean {
  return cells.slice(0x20).every((cell) => cell === null);
}

function looksLikePmbus({ width, cells }: RegisterImage): boolean {
  const [byte, word, revision] = [cells[Code.STATUS_BYTE], cells[Code.STATUS_WORD], cells[Code.PMBUS_REVISION]];
  if (width !== 'word' || byte === null || word === null || word === 0xffff || (byte & 0xff) !== (word & 0xff))
    return false;
  // A small chip that ignores the pointer's high bits repeats itself.
  const repeats =
    cells[Code.READ_VOUT] === cells[Code.READ_VOUT - 0x20] && cells[Code.READ_VIN] === cells[Code.READ_VIN - 0x20];
  return !repeats && (revision === null || revision === 0xffff || KNOWN_REVISION.test(hex(revision & 0xff).slice(2)));
}

/** By the registers and the address. A name only decides between chips whose IDs match as well. */
function suggestByRegisters(
  image: RegisterImage,
  address: number | undefined,
  chips: readonly ChipDefinition[],
  named: ReadonlySet<string>,
): Suggestion[] {
  const isPmbus = looksLikePmbus(image);
  const isUsual = ({ addresses }: ChipDefinition): boolean => address !== undefined && addresses.includes(address);
  const candidates = chips
    .filter(({ framing }) => framing.kind === (isPmbus ? 'pmbus' : 'pointer'))
    .map((chip) => ({ chip, match: matchOf(image, chip), agreeing: atResetValue(image, chip) }));
  type Fit = { chip: ChipDefinition; agreeing: Register[] };
  const byFit = (a: Fit, b: Fit): number =>
    b.agreeing.length - a.agreeing.length || Number(isUsual(b.chip)) - Number(isUsual(a.chip));
  const identified = candidates
    .flatMap(({ chip, match, agreeing }) => (typeof match === 'string' ? [] : [{ chip, ...match, agreeing }]))
    // One byte matches by chance in too many dumps, unless the address agrees.
    .filter(({ chip, bits }) => bits > 8 || isUsual(chip) || named.has(chip.name))
    .sort((a, b) => b.bits - a.bits || Number(named.has(b.chip.name)) - Number(named.has(a.chip.name)) || byFit(a, b))
    .map(({ chip, shown, agreeing }) => {
      const constants = agreeing.filter(({ access }) => access === 'read-only');
      const evidence = [...shown, ...constants.map(({ name, reset = 0 }) => `${name} ${hex(reset)}`)].join(', ');
      return { chip: chip.name, evidence, isIdentified: true };
    });
  if (isPmbus) {
    const generic = { chip: ANY_PMBUS_PART, evidence: 'its status registers are those of PMBus', isIdentified: false };
    return [...identified.slice(0, MOST_SUGGESTIONS - 1), generic];
  }
  const guesses = candidates
    .filter(({ chip, match }) => match === 'cannot tell' && chip.name === chip.driver?.name)
    .filter(({ chip, agreeing }) => isUsual(chip) || agreeing.length > 1)
    .sort(byFit)
    .map(({ chip, agreeing }) => {
      const grounds =
        agreeing.length > 0 ? `reset values of ${agreeing.map(({ name }) => name).join(', ')}` : 'address';
      return { chip: chip.name, evidence: `a guess from the ${grounds}`, isIdentified: false };
    });
  return (identified.length > 0 ? identified : guesses).slice(0, MOST_SUGGESTIONS);
}

/** The chips that a dump may be of, the likeliest first. `remarks` is the text around it. */
export function suggestChips(
  image: RegisterImage,
  address: number | undefined,
  chips: Iterable<ChipDefinition>,
  remarks: string = '',
): Suggestion[] {
  const possible = [...chips].filter(({ bus, framing }) => bus === 'i2c' && !hasLongPointer(framing));
  const partNames = possible.map(({ name }) => name).filter((name) => name !== ANY_PMBUS_PART);
  const names = chipNamesIn(remarks, partNames);
  const found = suggestByRegisters(image, address, possible, names);
  const identified = found
    .filter(({ isIdentified }) => isIdentified)
    .map((each): Suggestion =>
      names.has(each.chip) ? { ...each, evidence: `${NAMED}; ${each.evidence}`, isNamed: true } : each,
    );
  const named = possible.filter(({ name }) => names.has(name));
  // The kernel's messages name the driver beside the chip, as in "lm75 3-0048: sensor 'tmp75'".
  const drivesAnother = (chip: ChipDefinition): boolean =>
    named.some((other) => other !== chip && other.driver?.name === chip.name);
  const others = named
    .filter(({ name }) => !identified.some(({ chip }) => chip === name))
    .sort((a, b) => Number(drivesAnother(a)) - Number(drivesAnother(b)))
    .map((chip): Suggestion => {
      const suggestion = { chip: chip.name, evidence: NAMED, isIdentified: false };
      if (matchOf(image, chip) !== 'differs') return { ...suggestion, isNamed: true };
      return { ...suggestion, evidence: `${NAMED}, but the dump has another ID` };
    });
  const guesses = found.filter(({ isIdentified, chip }) => !isIdentified && !names.has(chip));
  const [agreeing, gainsaid] = [others.filter(({ isNamed }) => isNamed), others.filter(({ isNamed }) => !isNamed)];
  return [...identified, ...agreeing, ...guesses, ...gainsaid];
}
