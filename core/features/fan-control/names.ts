import { RE2JS, RE2JSException } from 're2js';

/** A sensor's name or a pattern, as a word that needs no quotes. */
export function plainWord(name: string): string {
  return name.replace(/[^\w-]+/g, '_');
}

/** The names that an entry's input or output stands for. It must match from a name's start to its end. */
export function namesMatching(pattern: string, names: Iterable<string>): string[] {
  if (/^\w*$/.test(pattern)) return [...names].filter((name) => name === pattern);
  try {
    const expression = RE2JS.compile(`/${pattern}$`);
    return [...names].filter((name) => expression.matcher(`/${name}`).find()).sort();
  } catch (error) {
    if (error instanceof RE2JSException) return [];
    throw error;
  }
}
