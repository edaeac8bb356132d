import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { yamlSession } from '../support/yaml-board';

const page = readFileSync('docs/pmbus.md', 'utf8').replaceAll('\r\n', '\n');
const examples = [...page.matchAll(/```yaml\n([^`]*)```[^`]*```console\n([^`]*)```/g)];

test('each board in docs/pmbus.md prints what the page says', () => {
  expect(examples).toHaveLength(2);
  for (const [, yaml, transcript] of examples) {
    const session = yamlSession(yaml);
    const lines = transcript.split('\n').filter((line) => line.startsWith('$ '));
    const printed = lines.map((line) => {
      const { output, error } = session.executeNow(line.slice(2));
      return `${line}\n${output}${error?.message ?? ''}`;
    });
    expect(printed.join('')).toBe(transcript);
  }
});
