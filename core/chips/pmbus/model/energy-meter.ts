import { lowBytesFirst } from '../../../base/numbers';

/** The accumulator behind READ_EIN: the power codes added up over `samples` samples by `lastNs`, and the code since. */
export interface EnergyMeter {
  lastNs: number;
  samples: number;
  sum: number;
  code: number;
  sampleNs: number;
}

const SAMPLE_COUNTS = 2 ** 24;

export function emptyMeter(nowNs: number, sampleNs: number): EnergyMeter {
  return { lastNs: nowNs, samples: 0, sum: 0, code: 0, sampleNs };
}

/** `rollover` is the count at which the low word carries into the byte above it. */
function meterAt(meter: EnergyMeter, atNs: number, rollover: number): EnergyMeter {
  const fresh = Math.floor((atNs - meter.lastNs) / meter.sampleNs);
  const sumCounts = rollover * 256;
  return {
    ...meter,
    lastNs: meter.lastNs + fresh * meter.sampleNs,
    samples: (meter.samples + fresh) % SAMPLE_COUNTS,
    sum: (meter.sum + meter.code * (fresh % sumCounts)) % sumCounts,
  };
}

/** From now on, each sample adds `code`. */
export function meterPower(meter: EnergyMeter, atNs: number, rollover: number, code: number, sampleNs: number): void {
  if (code === meter.code && sampleNs === meter.sampleNs) return;
  Object.assign(meter, meterAt(meter, atNs, rollover), { code, sampleNs });
}

export function energyBlock(meter: EnergyMeter, atNs: number, rollover: number): number[] {
  const { sum, samples } = meterAt(meter, atNs, rollover);
  return [...lowBytesFirst(sum % rollover, 2), Math.floor(sum / rollover), ...lowBytesFirst(samples, 3)];
}
