import type { ChipContext, MappedTarget } from '../../hardware/chip';
import { clamp } from '../../base/numbers';
import { Model } from '../../hardware/model';
import { adcChannels, FULL_PWM, type AdcChannel, type FanBlock } from './layout';

/** Its state is each PWM setting, 0 to 255, by name. Its driver reads a tachometer in RPM. */
export class FanBlockModel extends Model<Record<string, number>> implements MappedTarget {
  readonly mapped: MappedTarget = this;

  constructor(
    context: ChipContext,
    private readonly block: Pick<FanBlock, 'pwmPorts' | 'pwmSteps'>,
  ) {
    super(context);
  }

  /** Until the driver runs, the fans' own pull-ups give full speed, except where an idle output is held low. */
  protected resetState(): Record<string, number> {
    const idle = this.block.pwmPorts > 0 ? FULL_PWM : 0;
    return Object.fromEntries((this.context.definition.outputs ?? []).map(({ name }) => [name, idle]));
  }

  readValue(name: string): number {
    return this.state[name] ?? Math.max(0, this.input(name));
  }

  writeValue(name: string, value: number): void {
    this.state[name] = value;
  }

  output(name: string): number {
    const { pwmSteps } = this.block;
    return (100 * Math.floor((this.state[name] * pwmSteps) / FULL_PWM)) / pwmSteps;
  }

  peek(): undefined {}
}

/** Its driver reads a channel in counts. */
export class AdcModel extends Model<null> implements MappedTarget {
  readonly mapped: MappedTarget = this;
  private readonly channels = new Map(adcChannels(this.context.fitted).map((channel) => [channel.name, channel]));

  protected resetState(): null {
    return null;
  }

  readValue(name: string): number {
    const { counts, fullScaleMillivolts } = this.channels.get(name) as AdcChannel;
    return clamp(Math.round((1000 * this.input(name) * counts) / fullScaleMillivolts), 0, counts - 1);
  }

  peek(): undefined {}
}
