import { RegisterIndex } from '../../chips/kit/register-index';
import { isSafeToRead, keyOf, slotsOf } from '../../features/bench/chip/registers';
import { holdsOneNumber, splitAtDevice } from '../../features/sweep/meters';
import type { Device } from '../../hardware/device';
import { fittedOf } from '../../hardware/properties';
import type { Field, Lookup, Quantity, Register } from '../../hardware/registers';
import { findTarget } from '../../session/console/commands/reg';
import { commandLine } from '../../session/console/words';
import type { Session } from '../../session/session';
import { Errno } from '../../base/errno';
import { bitField } from '../../base/numbers';
import { peekNumber } from '../views/registers';
import type { Series, SeriesName } from './series';

/** A register or a field, on one page of one device. */
export interface RegisterPlace {
  device: Device;
  register: Register;
  field?: Field;
  page: number;
}

export function fieldQuantity(field: Field, raw: number): Quantity {
  const count = bitField(raw, field.bit, field.width);
  return field.decode?.(count) ?? { value: count, unit: '' };
}

export function hasFormat({ decode, acrossShunt }: Register): boolean {
  return decode !== undefined || acrossShunt !== undefined;
}

/** As `vr.page1.STATUS_WORD.OFF`. Undefined if the board has no such number. */
export function findRegisterPlace(session: Session, name: string): RegisterPlace | undefined {
  const [device, rest = ''] = splitAtDevice(session, name) ?? [];
  if (!device?.definition) return undefined;
  const [, pageText = '0', text] = /^(?:page(\d+)\.)?(.*)$/s.exec(rest) as string[];
  const page = Number(pageText);
  try {
    const { register, field } = findTarget(device.definition, text, page);
    const exists = page < (device.definition.pages ?? 1) && holdsOneNumber(register);
    return exists ? { device, register, field, page } : undefined;
  } catch (error) {
    if (error instanceof Errno) return undefined;
    throw error;
  }
}

export function registerPlacesOf(device: Device): RegisterPlace[] {
  const slots = device.definition ? slotsOf(device.definition) : [];
  return slots
    .filter(({ register }) => holdsOneNumber(register))
    .map(({ register, page }) => ({ device, register, page }));
}

/** A reading in two registers goes whole under its high half's name, and a current gets its shunt, as on the wire. */
function quantityAt({ device, register, field, page }: RegisterPlace, lookup: Lookup): Quantity | undefined {
  const raw = lookup(register.address);
  if (raw === undefined) return undefined;
  if (field) return fieldQuantity(field, raw);
  if (register.acrossShunt) return register.acrossShunt(raw, lookup, fittedOf(device.description));
  if (!register.decode) return { value: raw, unit: '' };
  const own = register.decode(raw, lookup);
  const { address = 0, wholeIn = 'high' } = register.lowHalf ?? {};
  const lowRaw = wholeIn === 'high' ? undefined : lookup(address);
  if (lowRaw === undefined) return own;
  const low = RegisterIndex.of(device.definition?.registers ?? [])
    .find(address, page)
    ?.decode?.(lowRaw, lookup);
  return wholeIn === 'sum' ? own && low && { ...own, value: own.value + low.value } : low;
}

/** With no bus traffic: the model's value, or the last one seen of a real chip. */
export function peekAt(place: RegisterPlace): Quantity | undefined {
  return quantityAt(place, (address) => peekNumber(place.device, address, place.page));
}

/** Until a value is known, its unit is the one that zeros would have. */
export function registerSeries(place: RegisterPlace): Series {
  const { device, register, field, page } = place;
  const quantity = quantityAt(place, (address) => peekNumber(device, address, page) ?? 0);
  return {
    kind: 'register',
    name: `${device.name}.${keyOf(register, page)}${field ? `.${field.name}` : ''}`,
    unit: quantity?.unit ?? '',
    hexDigits: field || hasFormat(register) ? undefined : 2 * Number(register.bytes),
    isFromWire: device.real !== undefined,
  };
}

/** The commands that read these series from real chips. A register that a read clears has none. */
export function pollLines(session: Session, names: readonly SeriesName[]): string[] {
  const places = names.flatMap(({ kind, name }) => (kind === 'register' && findRegisterPlace(session, name)) || []);
  const lines = places.flatMap(({ device, register, field, page }) => {
    const { registers = [], pages = 1 } = device.definition ?? {};
    const low = !field && register.lowHalf && RegisterIndex.of(registers).find(register.lowHalf.address, page);
    const halves = low ? [register, low] : [register];
    if (!device.real || !halves.every(isSafeToRead)) return [];
    const onPage = pages > 1 && register.page !== undefined ? ['--page', page] : [];
    return halves.map(({ name }) => commandLine('reg', device.name, name, ...onPage));
  });
  return [...new Set(lines)];
}
