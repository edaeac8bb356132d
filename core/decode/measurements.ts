import { MILLISECOND_NS } from '../base/time';
import type { Quantity, Register } from '../hardware/registers';
import { isReading, type RegisterAccess } from './access';

/** A driver reads the two halves of a value within this time of each other, with few readings in between. */
export const PAIRING_NS = 100 * MILLISECOND_NS;
const MOST_WAITING = 256;

interface Waiting {
  access: RegisterAccess;
  timeNs: number;
  /** The register of its other half, until that has been read or given up. */
  wants?: Register;
  /** It is the high half read again, as drivers do to see that no conversion came between the two. */
  isCheck?: boolean;
}

function withShunt(access: RegisterAccess): RegisterAccess {
  const { chip, register, raw = 0, page } = access;
  if (!register?.acrossShunt) return access;
  const { fitted } = chip.place;
  const quantity = fitted && register.acrossShunt(raw, chip.lookupOn(page ?? chip.page), fitted);
  return quantity ? { ...access, quantity } : { ...access, unseen: [fitted ? 'calibration' : 'shunt resistance'] };
}

function wholeOf(high: RegisterAccess, low: RegisterAccess): Quantity | undefined {
  const lookup = high.chip.lookupOn(high.page ?? high.chip.page);
  const [upper, lower] = [high, low].map(({ register, raw = 0 }) => register?.decode?.(raw, lookup));
  const wholeIn = high.register?.lowHalf?.wholeIn;
  if (wholeIn !== 'sum') return wholeIn === 'high' ? upper : lower;
  return upper && lower && { ...upper, value: upper.value + lower.value };
}

function joined(high: RegisterAccess, low: RegisterAccess): RegisterAccess {
  return {
    ...high,
    bytes: [...high.bytes, ...low.bytes],
    raw: (high.raw ?? 0) * 0x100 + (low.raw ?? 0),
    quantity: wholeOf(high, low),
    unseen: high.unseen.filter((name) => name !== low.register?.name),
  };
}

/**
 * Makes measurements of register reads: the two halves of a value become one, under the high half's name, and a current
 * or a power gets its shunt. They come out in the order of their first reads. Show it each access as it is decoded.
 */
export class Measurements {
  private readonly waiting: Waiting[] = [];

  constructor(private readonly onMeasurement: (access: RegisterAccess, timeNs: number) => void) {}

  take(access: RegisterAccess, timeNs: number): void {
    const { chip, register } = access;
    if (!register?.live || access.kind !== 'read' || access.failed || access.raw === undefined) return;
    const wants = chip.otherHalfOf(register);
    if (!wants && !isReading(access)) return;
    this.release((first) => timeNs - first.timeNs > PAIRING_NS || this.waiting.length > MOST_WAITING);
    if (wants) this.pair({ access, timeNs, wants });
    else if (this.waiting.length > 0) this.waiting.push({ access: withShunt(access), timeNs });
    else this.onMeasurement(withShunt(access), timeNs);
    if (register.alsoGives && chip.place.fitted) this.take({ ...access, register: register.alsoGives }, timeNs);
  }

  /** Gives out what still waits. A half that was read alone is a measurement as far as it goes. */
  flush(): void {
    this.release(() => true);
  }

  private pair(half: Waiting): void {
    const { chip, register, page, raw } = half.access;
    const last = this.waiting.findLast(
      ({ access }) => access.chip === chip && access.page === page && [register, half.wants].includes(access.register),
    );
    if (last?.wants && last.wants === register) {
      const access = register.lowHalf ? joined(half.access, last.access) : joined(last.access, half.access);
      Object.assign(last, { access, wants: undefined, isCheck: false });
      return;
    }
    const isWhole = last !== undefined && !last.wants;
    this.waiting.push({ ...half, isCheck: isWhole && register?.lowHalf && last.access.bytes[0] === raw });
  }

  private release(isDue: (first: Waiting) => boolean): void {
    while (this.waiting.length > 0 && isDue(this.waiting[0])) {
      const { access, timeNs, isCheck } = this.waiting.shift() as Waiting;
      if (!isCheck && isReading(access)) this.onMeasurement(access, timeNs);
    }
  }
}
