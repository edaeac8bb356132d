import { fromLowFirst, hex } from '../../base/numbers';
import type { Register } from '../../hardware/registers';
import { quantize } from '../kit/converter';
import { PointerModel, type PointerState } from '../kit/pointer-model';
import * as reg from './registers';

interface State extends PointerState {
  limitMw: number;
}

const USUAL_HIGHEST_LIMIT_MW = 225_000;

/** The processor's firmware answers each message at once. */
export class SbrmiModel extends PointerModel<State> {
  private readonly highestLimitMw = this.context.fitted.number('power-limit-milliwatt') ?? USUAL_HIGHEST_LIMIT_MW;

  protected resetState(): State {
    return { pointer: 0, registers: this.resetRegisters(), limitMw: this.highestLimitMw };
  }

  output(): number {
    return this.state.limitMw / 1000;
  }

  protected override onWrite(register: Register, value: number, page: number): void {
    super.onWrite(register, value, page);
    if (register.address !== reg.DOORBELL || !(value & 1)) return;
    const command = this.get(reg.INBOX);
    const answer = this.serve(command, fromLowFirst(reg.dataOf(reg.INBOX).map((address) => this.get(address))));
    if (answer === undefined)
      this.context.remark('warning', `mailbox command ${hex(command)} is not modelled, and is refused`);
    this.set(reg.OUTBOX, command);
    reg.dataOf(reg.OUTBOX).forEach((address, index) => this.set(address, ((answer ?? 0) >>> (8 * index)) & 0xff));
    this.set(reg.OUTBOX + reg.LAST_OF_BOX, answer === undefined ? reg.UNKNOWN_COMMAND : 0);
    if (!(this.get(reg.CONTROL) & reg.ALERT_MASKED)) this.set(reg.STATUS, reg.DONE);
  }

  private serve(command: number, data: number): number | undefined {
    switch (command) {
      case reg.Command.ReadPower:
        return quantize(this.input('power'), 0.001, 0, 2 ** 31 - 1);
      case reg.Command.WriteLimit:
        this.state.limitMw = Math.min(data, this.highestLimitMw);
        return 0;
      case reg.Command.ReadLimit:
        return this.state.limitMw;
      case reg.Command.ReadHighestLimit:
        return this.highestLimitMw;
      default:
        return undefined;
    }
  }
}
