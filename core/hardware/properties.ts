import type { DeviceDescription, Properties, PropertyValue } from './description';

/** Typed access to devicetree properties or module parameters. A value of the wrong type counts as absent. */
export class PropertyReader {
  /** The names that have been looked for, present or not. */
  readonly asked = new Set<string>();

  constructor(readonly values: Properties = {}) {}

  has(name: string): boolean {
    return (this.lookUp(name) ?? false) !== false;
  }

  numbers(name: string): number[] | undefined {
    const value = this.lookUp(name);
    if (typeof value === 'number') return [value];
    return Array.isArray(value) && value.every((cell) => typeof cell === 'number') ? value : undefined;
  }

  number(name: string): number | undefined {
    return this.numbers(name)?.[0];
  }

  /** A cell read as 32-bit two's complement. */
  signedNumber(name: string): number | undefined {
    const cell = this.number(name);
    return cell === undefined ? undefined : cell | 0;
  }

  /** A switch that may be written as a bare property, `true` or 1. */
  flag(name: string): boolean {
    return this.has(name) && this.values[name] !== 0;
  }

  string(name: string): string | undefined {
    const value = this.lookUp(name);
    const first = Array.isArray(value) ? value[0] : value;
    return typeof first === 'string' ? first : undefined;
  }

  strings(name: string): string[] | undefined {
    const value = this.lookUp(name);
    if (typeof value === 'string') return [value];
    return Array.isArray(value) && value.every((entry) => typeof entry === 'string') ? value : undefined;
  }

  /** By the node's `status`, which may be left out. */
  isEnabled(): boolean {
    return ['okay', 'ok'].includes(this.string('status') ?? 'okay');
  }

  children(): [name: string, node: PropertyReader][] {
    return Object.entries(this.values).flatMap(([name, value]): [string, PropertyReader][] =>
      typeof value === 'object' && !Array.isArray(value) ? [[name, new PropertyReader(value)]] : [],
    );
  }

  private lookUp(name: string): PropertyValue | undefined {
    this.asked.add(name);
    return Object.hasOwn(this.values, name) ? this.values[name] : undefined;
  }
}

/** What a device really has around it: `fitted`, and for the rest what Linux is told. */
export function fittedOf({ properties, fitted }: Pick<DeviceDescription, 'properties' | 'fitted'>): PropertyReader {
  return new PropertyReader({ ...properties, ...fitted });
}
