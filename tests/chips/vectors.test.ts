import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, test } from 'vitest';
import { readDumps } from '../../core/board/dump';
import { hasShared, SHARED } from '../support/shared';
import { checkVector, type Vector } from '../support/vector';

const files = hasShared
  ? ['linux-vectors', 'dumps'].flatMap((folder) =>
      readdirSync(path.join(SHARED, folder))
        .filter((name) => name.endsWith('.json'))
        .map((name) => path.join(SHARED, folder, name)),
    )
  : [];

describe('what Linux 6.12 did with a register image', () => {
  if (!hasShared) test.skip('needs the shared vectors');
  for (const file of files) {
    const vector: Vector = JSON.parse(readFileSync(file, 'utf8'));
    test(`${path.basename(file, '.json')} (${vector.chip})`, () => {
      const dumpFile = file.replace(/json$/, 'txt');
      checkVector(vector, readDumps(readFileSync(dumpFile, 'utf8'), dumpFile)[0].image);
    });
  }
});
