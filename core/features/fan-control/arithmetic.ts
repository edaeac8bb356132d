import type { Coefficients, LoopConfig } from './config';

/** What a loop remembers from one cycle to the next. */
export interface LoopMemory {
  /** The reading that it goes by, which hysteresis may hold behind the real one. */
  held: number | null;
  integral: number;
  error: number;
  output: number;
  /** Until then there is no output for a slew limit to count from. */
  hasComputed: boolean;
}

type Manner = Pick<LoopConfig, 'sampleSeconds' | 'hasSetpointBand'>;

export function emptyMemory(): LoopMemory {
  return { held: null, integral: 0, error: 0, output: 0, hasComputed: false };
}

/** With limits the wrong way round, this gives what the daemon gives, and `clamp` does not. */
function limited(value: number, least: number, most: number): number {
  return value < least ? least : Math.min(value, most);
}

function escapesHysteresis({ hysteresisUp, hysteresisDown }: Coefficients, held: number, reading: number): boolean {
  return reading - held > hysteresisUp || held - reading > hysteresisDown;
}

function slewed({ slewDown, slewUp }: Coefficients, from: number, to: number, seconds: number): number {
  const floor = slewDown === 0 ? -Infinity : from + slewDown * seconds;
  const ceiling = slewUp === 0 ? Infinity : from + slewUp * seconds;
  return Math.min(Math.max(to, floor), ceiling);
}

/** The error is the setpoint minus the reading, so a temperature needs negative gains. */
function compute(gains: Coefficients, seconds: number, memory: LoopMemory, reading: number, setpoint: number): void {
  const withinLimits = (integral: number): number => limited(integral, gains.integralMin, gains.integralMax);
  const error = setpoint - reading;
  const proportional = gains.p * error;
  const integral = gains.i === 0 ? 0 : withinLimits(memory.integral + error * gains.i * seconds);
  const derivative = gains.d * ((error - memory.error) / seconds);
  const forward = (setpoint + gains.forwardOffset) * gains.forwardGain;
  const wanted = limited(proportional + integral + derivative + forward, gains.outputMin, gains.outputMax);
  const slews = memory.hasComputed && (gains.slewDown !== 0 || gains.slewUp !== 0);
  memory.output = slews ? slewed(gains, memory.output, wanted, seconds) : wanted;
  // With a slew limit, even one that is not reached, the integral becomes all of the output that is not proportional.
  memory.integral = withinLimits(slews ? memory.output - proportional : integral);
  memory.error = error;
  memory.hasComputed = true;
}

export function pidOutput(
  gains: Coefficients,
  { sampleSeconds, hasSetpointBand }: Manner,
  memory: LoopMemory,
  reading: number,
  setpoint: number,
): number {
  if (!hasSetpointBand) {
    if (memory.held === null || escapesHysteresis(gains, memory.held, reading)) memory.held = reading;
    compute(gains, sampleSeconds, memory, memory.held, setpoint);
  } else if (reading > setpoint + gains.hysteresisUp) {
    compute(gains, sampleSeconds, memory, reading, setpoint);
  } else if (reading < setpoint - gains.hysteresisDown) {
    memory.integral = memory.output = 0;
  }
  return memory.output;
}

/** Below the first reading, the first output holds. The table is read up to its first reading that is too high. */
export function stepwiseOutput(table: Coefficients, memory: LoopMemory, reading: number): number {
  if (memory.held === null || escapesHysteresis(table, memory.held, reading)) memory.held = reading;
  const { held } = memory;
  const beyond = table.readings.findIndex((from, step) => step > 0 && from > held);
  return (memory.output = table.outputs[(beyond < 0 ? table.readings.length : beyond) - 1]);
}
