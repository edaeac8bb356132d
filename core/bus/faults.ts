import type { World } from '../sim/world';

export interface Fault {
  kind: string;
  /** How many more times it strikes; for ever if left out. */
  count?: number;
  untilNs?: number;
  /** The chance that it strikes at each opportunity. */
  probability?: number;
  /** What the kind needs: `byte`, `mask`, `stretchNs`, `input`. */
  options: Record<string, number | string>;
}

/** The faults injected into one device. */
export class FaultSet {
  active: Fault[] = [];

  constructor(private readonly world: World) {}

  /** The fault of this kind, if it is active. With `input`, only one that names that input or none. */
  find(kind: string, input?: string): Fault | undefined {
    if (this.active.length === 0) return undefined;
    return this.active.find(
      (fault) => fault.kind === kind && (input === undefined || (fault.options.input ?? input) === input),
    );
  }

  /** An opportunity for this kind of fault. Gives the fault if it strikes, which uses up one of its count. */
  strike(kind: string): Fault | undefined {
    const fault = this.find(kind);
    if (!fault || (fault.probability !== undefined && this.world.random.next() >= fault.probability)) return undefined;
    if (fault.count !== undefined && --fault.count <= 0) this.remove((other) => other === fault);
    return fault;
  }

  remove(matches: (fault: Fault) => boolean): void {
    this.active = this.active.filter((fault) => !matches(fault));
  }
}
