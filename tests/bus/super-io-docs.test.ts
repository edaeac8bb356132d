import path from 'node:path';
import { expect, test } from 'vitest';
import { loadText } from '../../main/files/disk';
import { yamlSession } from '../support/yaml-board';

test('the example in docs/super-io.md runs as shown', () => {
  const text = loadText(path.join(import.meta.dirname, '../../docs/super-io.md'));
  const [board, transcript] = [...text.matchAll(/```\w+\n([^`]*)```/g)].map(([, block]) => block);
  const session = yamlSession(board);
  const lines = transcript.match(/(?<=^\$ ).*/gm)!;
  expect(lines.map((line) => `$ ${line}\n${session.executeNow(line).output}`).join('')).toBe(transcript);
});
