import fc from 'fast-check';
import { expect, test } from 'vitest';
import { filesNamedIn, withImage } from '../../../core/links/qemu/arguments';
import { splitWords } from '../../../core/session/console/words';

const wordsOf = (typed: string) => splitWords(typed).map(({ text }) => text);

test('an image takes the place of the last one, and the other arguments stay as typed', () => {
  const typed = `-append 'a -drive if=mtd' -drive file=disk,if=sd -drive "file=old one,if=mtd" -nic user`;
  expect(withImage(typed, '/new.mtd')).toBe(
    `-append 'a -drive if=mtd' -drive file=disk,if=sd -drive file=/new.mtd,format=raw,if=mtd,snapshot=on -nic user`,
  );
});

test("any file's name stays one name, however often an image is chosen", () => {
  const name = fc.string({ unit: fc.constantFrom(...`a ,'"\\$|;=é’`), minLength: 1 }).map((text) => `/${text}`);
  fc.assert(
    fc.property(name, name, (first, second) => {
      const words = wordsOf(withImage(withImage('-M romulus-bmc', first), second));
      expect(words).toEqual(['-drive', expect.any(String), '-M', 'romulus-bmc']);
      expect(filesNamedIn(words)).toContain(second);
    }),
    { seed: 24 },
  );
});
