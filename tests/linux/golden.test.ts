import { expect, test } from 'vitest';
import { CATALOGUE } from '../../core/chips/catalogue';
import { readGolden } from './judge/golden';
import { findingsFor } from './judge/verdict';

for (const chip of CATALOGUE) {
  const golden = readGolden(chip.name);
  if (!golden) continue;
  test(`${chip.name} shows what Linux ${golden.linux} showed`, async () => {
    const mend = `if the model was meant to change: npm run test:linux -- --update ${chip.name}`;
    expect(await findingsFor(chip, golden), mend).toEqual([]);
  });
}
