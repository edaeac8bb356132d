import { existsSync, readdirSync, statSync } from 'node:fs';
import path from 'node:path';
import { bench, describe } from 'vitest';
import { Session } from '../../core/session/session';
import { loadBoard } from '../../main/files/load-board';
import { SHARED } from '../support/shared';

const folder = path.join(SHARED, 'boards');

function largest(extension: string) {
  const files = readdirSync(folder).filter((name) => name.endsWith(extension));
  return files.map((name) => path.join(folder, name)).sort((a, b) => statSync(b).size - statSync(a).size)[0];
}

// The goal is under a second. Run it with `npx vitest bench --run --project unit tests/bench/open-board`.
describe.skipIf(!existsSync(folder))('open the largest real board and bind its drivers', () => {
  for (const file of existsSync(folder) ? ['.dtb', '.dts'].map(largest) : []) {
    bench(path.basename(file), () => void new Session(loadBoard(file)), { warmupIterations: 0, warmupTime: 0 });
  }
});
