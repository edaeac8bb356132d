import { errno } from '../../base/errno';
import { range } from '../../base/numbers';
import type { Client } from '../../linux/client';
import { PwmChip, type PwmLine, type Waveform } from '../../linux/pwm';
import { AST2600_PWM_STEPS, FULL_PWM, pwmLineCount } from './layout';

/** The block counts a 200 MHz clock, divided by a power of two and then by up to 256. */
const TICK_NS = 5;
const MOST_HALVINGS = 15;
const LARGEST_DIVISOR = 256;

/** The share of its period for which the pin is high, from 0 to 255, after the block has rounded it to its steps. */
export function levelOf({ periodNs, dutyNs, isEnabled, isInverted }: Waveform): number {
  const ticksPerStep = periodNs / (TICK_NS * AST2600_PWM_STEPS);
  if (ticksPerStep < 1) throw errno('ERANGE');
  const halvings = Math.min(Math.ceil(Math.log2(Math.ceil(ticksPerStep / LARGEST_DIVISOR))), MOST_HALVINGS);
  const stepNs = TICK_NS * 2 ** halvings * Math.min(Math.floor(ticksPerStep / 2 ** halvings), LARGEST_DIVISOR);
  const steps = isEnabled ? Math.min(Math.floor(dutyNs / stepNs), AST2600_PWM_STEPS) : 0;
  return ((isInverted ? AST2600_PWM_STEPS - steps : steps) * FULL_PWM) / AST2600_PWM_STEPS;
}

/** What Linux makes of registers that are all 0. */
export function idleLines({ properties }: Client): PwmLine[] {
  const waveform = { periodNs: TICK_NS, dutyNs: 0, isEnabled: false, isInverted: false };
  return range(pwmLineCount(properties)).map(() => ({ waveform, takenBy: null }));
}

export function pwmChipOf(client: Client, lines: PwmLine[]): PwmChip {
  return new PwmChip(client, lines, (channel, waveform) => client.writeMapped(`pwm${channel + 1}`, levelOf(waveform)));
}
