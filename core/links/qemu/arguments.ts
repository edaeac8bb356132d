import { quoteWord } from '../../session/console/words';

/** What QEMU's own arguments say. */

/** The values that they give to an option, which QEMU takes with one dash or two. */
export function optionValues(args: readonly string[], ...names: string[]): string[] {
  return args.filter((_, index) => names.some((name) => [`-${name}`, `--${name}`].includes(args[index - 1])));
}

/** `-machine` may also only set a property, such as `fmc-model=w25q512jv`. */
export function namesMachine(args: readonly string[]): boolean {
  return optionValues(args, 'M', 'machine').some((value) => /^[^=,]+(,|$)|(^|,)type=/.test(value));
}

/** All that may be a file's name: each argument, and each value in a list such as `file=a,,b.mtd,if=mtd`. */
export function filesNamedIn(args: readonly string[]): string[] {
  const values = args.flatMap((arg) => [...arg.matchAll(/=((?:[^,]|,,)+)/g)]);
  return [...args, ...values.map(([, value]) => value.replaceAll(',,', ','))];
}

/** One argument as it is typed, with its quotes. */
const TYPED_WORD = /(?:'[^']*'|"(?:[^"\\]|\\.)*"|\\.|[^\s'"\\])+/gs;

/**
 * Typed arguments, with this as their first flash image and the rest as they were. The guest's writes go to a snapshot,
 * so the file stays as it is.
 */
export function withImage(typed: string, path: string): string {
  const drive = quoteWord(`file=${path.replaceAll(',', ',,')},format=raw,if=mtd,snapshot=on`);
  const words = [...typed.matchAll(TYPED_WORD)];
  const old = words.find(([word], index) => /^--?drive$/.test(words[index - 1]?.[0]) && /\bif=mtd\b/.test(word));
  if (!old) return `-drive ${drive} ${typed}`.trim();
  return typed.slice(0, old.index) + drive + typed.slice(old.index + old[0].length);
}
