import type { Input } from '../../hardware/signals';

export interface SettingState {
  overridden?: number;
  driven?: number;
}

/** An input of the plant, such as a load's power. */
export class Setting implements Input {
  state: SettingState = {};

  constructor(
    readonly name: string,
    readonly unit: string,
    readonly base: number,
    readonly lowest: number,
    private readonly onChange: () => void,
  ) {}

  read(): number {
    return Math.max(this.state.overridden ?? this.state.driven ?? this.base, this.lowest);
  }

  override(value: number | undefined): void {
    this.state.overridden = value;
    this.onChange();
  }

  held(): number | undefined {
    return this.state.overridden;
  }

  drive(value: number | undefined): void {
    if (value === this.state.driven) return;
    this.state.driven = value;
    this.onChange();
  }
}
