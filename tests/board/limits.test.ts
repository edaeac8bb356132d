import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { OVER_LIMIT } from './over-limit';

const messages = new Map<string, string>();

beforeAll(() => {
  const script = path.join(import.meta.dirname, 'read-over-limit.ts');
  const output = execFileSync(process.execPath, ['--max-old-space-size=512', '--import', 'tsx', script]);
  for (const line of output.toString().trim().split('\n')) {
    const { name, message } = JSON.parse(line);
    messages.set(name, message);
  }
});

test.each(Object.entries(OVER_LIMIT))('%s is refused within a 512 MB heap, naming the limit', (name, [, refusal]) => {
  expect(messages.get(name)).toMatch(refusal);
});
