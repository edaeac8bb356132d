import type { I2cTarget } from '../../hardware/chip';
import { PointerModel, type PointerState } from './pointer-model';
import { PointerTarget } from './pointer-target';

export interface OnDemandState extends PointerState {
  busyUntilNs: number;
}

class BusyTarget extends PointerTarget {
  constructor(private readonly model: OnDemandModel<OnDemandState>) {
    super(model, { byteOrder: 'big' });
  }

  override start(reading: boolean): boolean {
    this.model.onStart();
    return !(reading && this.model.isBusy) && super.start(reading);
  }
}

/** A sensor that measures when it is told to, and NACKs a read until the result is there. */
export abstract class OnDemandModel<State extends OnDemandState> extends PointerModel<State> {
  override readonly i2c: I2cTarget = new BusyTarget(this);

  get isBusy(): boolean {
    return this.context.wireTimeNs() < this.state.busyUntilNs;
  }

  /** Hook: a message begins. */
  onStart(): void {}

  protected stayBusy(durationNs: number): void {
    this.state.busyUntilNs = durationNs > 0 ? this.context.wireTimeNs() + durationNs : 0;
  }
}
