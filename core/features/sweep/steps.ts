import { Errno } from '../../base/errno';
import { range } from '../../base/numbers';

const MOST_STEPS = 10_000;
const DIGITS = 12;
/** A range's end counts as a step although the division falls this short of it. */
const SLACK = 1e-9;
const RAW_NUMBER = /^0[xb]/i;

function refusal(cause: string): Errno {
  return new Errno(
    'EINVAL',
    `${cause}; write steps as 0.9,1,1.1 or as FROM:TO:STEP, such as 0.95:1.05:0.01 or -5%:5%:1%`,
  );
}

function tooMany(): Errno {
  return new Errno('E2BIG', 'a sweep has at most 10,000 steps; take larger ones');
}

function numberIn(text: string): number {
  const value = /\d/.test(text) ? Number(text.replace(/%$/, '')) : NaN;
  if (!Number.isFinite(value)) throw refusal(`"${text}" is not a number`);
  return value;
}

function rangeOf(text: string): string[] {
  const parts = text.split(':');
  if (parts.length !== 3) throw refusal(`"${text}" is no range`);
  const [from, to, step] = parts.map(numberIn);
  const suffix = parts[0].endsWith('%') ? '%' : '';
  const isRaw = RAW_NUMBER.test(parts[0]);
  if (parts.some((part) => part.endsWith('%') !== (suffix === '%')) || RAW_NUMBER.test(parts[1]) !== isRaw)
    throw refusal(`"${text}" mixes kinds of number`);
  if (step === 0 || (isRaw && !Number.isInteger(step))) throw refusal(`"${text}" cannot be taken in steps of ${step}`);
  const count = Math.floor(Math.abs((to - from) / step) + SLACK) + 1;
  if (count > MOST_STEPS) throw tooMany();
  const stride = Math.sign(to - from) * Math.abs(step);
  return range(count).map((index) => {
    const value = from + index * stride;
    const tidy = Math.abs(value) < Math.abs(step) * SLACK ? 0 : Number(value.toPrecision(DIGITS));
    return isRaw ? `0x${value.toString(16)}` : `${tidy}${suffix}`;
  });
}

/** Each step as a value that `reg` or `set` takes, or as a percentage. A range never goes past its end. */
export function parseSteps(text: string): string[] {
  const steps: string[] = [];
  for (const item of text.split(',').map((each) => each.trim())) {
    if (item === '') throw refusal(`"${text}" has an empty step`);
    if (item.endsWith('%') && !item.includes(':')) numberIn(item);
    steps.push(...(item.includes(':') ? rangeOf(item) : [item]));
    if (steps.length > MOST_STEPS) throw tooMany();
  }
  return steps;
}

/** A percentage counts from the value that was there before the sweep. */
export function resolveStep(step: string, oldValue: number): string {
  if (!step.endsWith('%')) return step;
  if (oldValue === 0) throw new Errno('EINVAL', `${step} of 0 is no step; give the values themselves`);
  return String(Number((oldValue * (1 + numberIn(step) / 100)).toPrecision(DIGITS)));
}
