import { FIRST_DEVICE_ADDRESS, type Message } from '../../../hardware/message';
import type { ChipDefinition } from '../../../hardware/chip-definition';
import { addressesTakenBy, splitAtPointer, type PointerFraming, type Register } from '../../../hardware/registers';
import { Code } from '../../../chips/pmbus/codes';
import type { PmbusCommand } from '../../../chips/pmbus/command';
import { STANDARD_COMMANDS, standardCommand } from '../../../chips/pmbus/commands';
import { fromHighFirst, fromLowFirst, hex } from '../../../base/numbers';

/** All that the safety rules need to know of a part. */
export type Table = Pick<ChipDefinition, 'framing' | 'registers'>;

/** A write that does more than navigate. */
export interface Change {
  name: string;
  /** Undefined where the table does not have it. */
  register?: Register;
  effect: 'setting' | 'output' | 'non-volatile' | 'unknown';
  /** What follows the register's address. It may end in a PEC. */
  data: readonly number[];
  /** Only where the write names its own page. */
  page?: number;
}

const WORST_FIRST = ['non-volatile', 'output', undefined, 'navigation'];
const PROCESS_CALL_BYTES: Readonly<Record<number, number>> = {
  [Code.QUERY]: 1,
  [Code.SMBALERT_MASK]: 1,
  [Code.COEFFICIENTS]: 2,
};

/** On a PMBus part these act as soon as their code is heard, and some parts do not wait to see that a read follows. */
export const PMBUS_SEND_BYTES: readonly number[] = STANDARD_COMMANDS.filter(({ bytes }) => bytes === 0).map(
  ({ address }) => address,
);

export function isCommand(register: Register | undefined): boolean {
  return register?.bytes === 0 || register?.access === 'command';
}

/** The bank is not known for sure, so of the registers that share an address the one with the gravest effect counts. */
function writtenAt({ registers }: Table, address: number): Register | undefined {
  return registers
    .filter((register) => (register.writeAddress ?? register.address) === address)
    .sort((a, b) => WORST_FIRST.indexOf(a.effect) - WORST_FIRST.indexOf(b.effect))[0];
}

function changeOf(register: Register | undefined, address: number, data: readonly number[]): Change[] {
  if (!register) return [{ name: `register ${hex(address)}`, effect: 'unknown', data }];
  if (register.effect === 'navigation') return [];
  return [{ name: register.name, register, effect: register.effect ?? 'setting', data }];
}

function pmbusChanges(table: Table, [code, ...data]: readonly number[], readFollows: boolean): Change[] {
  const own: PmbusCommand | undefined = writtenAt(table, code);
  // A real part may have standard commands that its table leaves out.
  const register = own ?? standardCommand(code);
  if (readFollows) {
    if (data.length === 0 && !isCommand(register)) return [];
    const isCall = register?.processCall && data[0] === data.length - 1;
    if (isCall && code === Code.PAGE_PLUS_READ && data.length > 2) return pmbusChanges(table, data.slice(2), true);
    if (isCall && data[0] === PROCESS_CALL_BYTES[code]) return [];
  }
  if (code === Code.PAGE_PLUS_WRITE && register?.name === 'PAGE_PLUS_WRITE' && data.length > 2) {
    const carried = pmbusChanges(table, data.slice(2), false).map((change) => ({ page: data[1], ...change }));
    if (carried.length > 0) return carried;
  }
  // A part may use a standard code for something else, so only its own table makes one navigation.
  const isDoubtful = register?.effect === 'navigation' && (!own || data.length > Number(own.bytes) + 1);
  return changeOf(isDoubtful ? undefined : register, code, data);
}

function pointerChanges(
  table: Table,
  framing: PointerFraming,
  bytes: readonly number[],
  readFollows: boolean,
): Change[] {
  const { pointerMask = 0xff, autoIncrement, bytesPerAddress = 1 } = framing;
  const { pointer, data = [] } = splitAtPointer(framing, bytes) ?? {};
  if (pointer === undefined) return [{ name: 'half a register address', effect: 'unknown', data: bytes }];
  // A table may list a command, such as a one-shot, outside the bits that pick the other registers.
  let address = writtenAt(table, pointer) ? pointer : pointer & pointerMask;
  if (data.length === 0) {
    const register = writtenAt(table, address);
    const isKnown = register ?? table.registers.some((other) => other.address === address);
    return isCommand(register) || (!isKnown && !readFollows) ? changeOf(register, address, []) : [];
  }
  const changes: Change[] = [];
  for (let offset = 0; offset < data.length;) {
    const register = writtenAt(table, address);
    const width = Number(register?.bytes) || bytesPerAddress;
    const isPastNavigation = offset > 0 && !autoIncrement && changes.length === 0;
    changes.push(...changeOf(isPastNavigation ? undefined : register, address, data.slice(offset, offset + width)));
    offset += width;
    if (autoIncrement) address = (address + addressesTakenBy(framing, width)) & pointerMask;
    else if (changes.length > 0) break;
  }
  return changes;
}

function unknownChanges({ address, bytes }: Message, readFollows: boolean): Change[] {
  const isRead = readFollows && bytes.length === 1 && address >= FIRST_DEVICE_ADDRESS;
  if (isRead && !PMBUS_SEND_BYTES.includes(bytes[0])) return [];
  const name = isRead
    ? `${hex(bytes[0])}, which is ${standardCommand(bytes[0])?.name} on a PMBus part,`
    : hex(bytes[0]);
  return [{ name, effect: 'unknown', data: bytes.slice(1) }];
}

export function changesOfMessage(table: Table | undefined, message: Message, readFollows: boolean): Change[] {
  const { bytes } = message;
  switch (table?.framing.kind) {
    case 'pmbus':
      return pmbusChanges(table, bytes, readFollows);
    case 'pointer':
      return pointerChanges(table, table.framing, bytes, readFollows);
    case 'single':
      return changeOf(table.registers[0], 0, bytes);
    case 'memory':
      return bytes.length > table.framing.addressBytes
        ? [{ name: 'its memory', effect: 'non-volatile', data: bytes }]
        : [];
    default:
      return unknownChanges(message, readFollows);
  }
}

/** What a transfer to one chip would change. With no table, only an address alone and a register read change nothing. */
export function changesIn(table: Table | undefined, messages: readonly Message[]): Change[] {
  return messages.flatMap((message, index) =>
    message.read || message.bytes.length === 0
      ? []
      : changesOfMessage(table, message, messages[index + 1]?.read ?? false),
  );
}

const NAVIGATING_CODES: readonly number[] = [Code.PAGE, Code.PHASE];
const guardedTables = new WeakMap<Table, Table>();

/**
 * A table can come from a file, and must not widen what goes out. So on a PMBus part only the standard's own codes
 * navigate, and its commands stay commands. Rows that say otherwise are left out, and the standard's count. So are the
 * rows that a board has added to any part, unless they warn of a command.
 */
export function guarded(table: Table | undefined): Table | undefined {
  if (!table) return undefined;
  if (!guardedTables.has(table)) {
    const keepsToStandard = (register: Register): boolean =>
      (register.effect !== 'navigation' || (NAVIGATING_CODES.includes(register.address) && register.bytes === 1)) &&
      (!PMBUS_SEND_BYTES.includes(register.address) || isCommand(register));
    const registers = table.registers.filter(
      (register) =>
        (!register.isAdded || (isCommand(register) && !standardCommand(register.address))) &&
        (table.framing.kind !== 'pmbus' || keepsToStandard(register)),
    );
    guardedTables.set(table, { framing: table.framing, registers });
  }
  return guardedTables.get(table);
}

/** A mux needs one byte. To any other part, more would be a register and its value. */
export function surplusIn(table: Table | undefined, messages: readonly Message[]): Change[] {
  if (table?.framing.kind !== 'single' || table.registers[0]?.effect !== 'navigation') return [];
  return messages
    .filter(({ read, bytes }) => !read && bytes.length > 1)
    .map(({ bytes }) => ({ name: 'more than one byte', effect: 'unknown', data: bytes }));
}

/** The value that a change writes; undefined unless it carries the whole register. */
export function valueOf({ framing }: Table, { register, data }: Change): number | number[] | undefined {
  if (!register) return undefined;
  if (register.bytes === 'block') return data.length > data[0] ? data.slice(1, 1 + data[0]) : undefined;
  if (data.length < register.bytes || register.bytes === 0) return undefined;
  const bytes = data.slice(0, register.bytes);
  return framing.kind === 'pointer' && framing.byteOrder === 'big' ? fromHighFirst(bytes) : fromLowFirst(bytes);
}

/** A register that keeps what is written to it, unlike a command or a flag that is cleared. */
export function isSetting(register: Register | undefined): register is Register {
  return register?.access === 'read-write' && !register.live && register.effect !== 'navigation';
}
