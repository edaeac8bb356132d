import { isReading, type RegisterAccess } from '../../decode/access';
import { doubtsOf } from '../../decode/describe';
import { Measurements } from '../../decode/measurements';
import { keyOf } from '../../features/bench/chip/registers';
import type { Register } from '../../hardware/registers';
import type { Consumer } from '../recording/consume';
import type { Item } from '../recording/interpreter';
import { fieldQuantity, hasFormat } from './registers';
import type { Series } from './series';

const MOST_LISTED = 20_000;

function nameOf({ chip, page }: RegisterAccess, register: Register): string {
  return `${chip.name}.${page === undefined ? `page?.${register.name}` : keyOf(register, page ?? 0)}`;
}

/** Gives the value of each register and field that a file's transfers read or write. */
export class WireValues implements Consumer {
  private readonly measurements = new Measurements((access, timeNs) => this.giveRegister(access, timeNs));

  constructor(private readonly onValue: (series: Series, timeNs: number, value: number) => void) {}

  add(item: Item): void {
    if (item.type !== 'decoded') return;
    const { timeNs } = item.decoded.transfer;
    for (const access of item.decoded.accesses) {
      const { register, raw, kind, failed } = access;
      // What is written to any other register, such as the flags to clear, is not what it then holds.
      const isHeld = kind === 'read' || (kind === 'write' && register?.access === 'read-write');
      if (!register || raw === undefined || failed || !isHeld) continue;
      this.measurements.take(access, timeNs);
      if (!isReading(access)) this.giveRegister(access, timeNs);
      for (const field of register.fields ?? []) {
        const { value, unit } = fieldQuantity(field, raw);
        const name = `${nameOf(access, register)}.${field.name}`;
        this.onValue({ kind: 'register', name, unit, isFromWire: true }, timeNs, value);
      }
    }
  }

  finish(): void {
    this.measurements.flush();
  }

  private giveRegister(access: RegisterAccess, timeNs: number): void {
    const { register, quantity, raw = 0, bytes } = access;
    if (!register) return;
    const name = nameOf(access, register) + (!quantity && hasFormat(register) ? ' raw' : '');
    const doubts = doubtsOf(access);
    const doubt = doubts.length > 0 ? `${name}: ${doubts.join('; ')}` : undefined;
    const hexDigits = quantity ? undefined : 2 * bytes.length;
    const series = { kind: 'register', name, unit: quantity?.unit ?? '', hexDigits, isFromWire: true, doubt } as const;
    this.onValue(series, timeNs, quantity?.value ?? raw);
  }
}

/** Lists what a file's transfers have to plot. */
export class WireCatalogue extends WireValues {
  constructor(private readonly byName: Map<string, Series> = new Map()) {
    super((series) => byName.has(series.name) || byName.size >= MOST_LISTED || byName.set(series.name, series));
  }

  /** Those with a unit first, and fields last. */
  get series(): Series[] {
    const rankOf = ({ unit, hexDigits }: Series): number => (unit !== '' ? 0 : hexDigits ? 1 : 2);
    return [...this.byName.values()].sort((a, b) => rankOf(a) - rankOf(b));
  }
}
