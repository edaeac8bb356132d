/** Linux numbers buses and hwmon's devices and channels, and the first of them is no part of the tenth. */
const ENDS_IN_INDEX = /(?:^|[^a-z])(?:i2c-|hwmon|gpiochip|temp|in|curr|power|fan|pwm)\d+$/;
/** A place, as `1-0048`. */
const STARTS_WITH_BUS = /^\d+-/;

function patternOf(term: string): RegExp {
  const before = STARTS_WITH_BUS.test(term) ? '(?<!\\d)' : '';
  const after = ENDS_IN_INDEX.test(term) ? '(?!\\d)' : '';
  return new RegExp(before + term.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&') + after);
}

/**
 * A test for text that holds every word of a search, in any case. A word with `-` in front must be absent. Words in
 * quotes count as one, and so do those of `phrases`.
 */
export function searchFor(search: string, phrases: readonly string[] = []): (text: string) => boolean {
  const plain = search.toLowerCase().replace(/[“”]/g, '"').replace(/\s+/g, ' ');
  const terms: { pattern: RegExp; isWanted: boolean }[] = [];
  for (let rest = plain.trim(); rest !== '';) {
    const isWanted = !/^-\S/.test(rest);
    if (!isWanted) rest = rest.slice(1);
    const phrase = phrases.find((each) => rest.startsWith(each));
    const [taken, quoted] = phrase ? [phrase] : (/^"([^"]*)"?|^\S+/.exec(rest) ?? [rest]);
    if (quoted !== '') terms.push({ pattern: patternOf(quoted ?? taken), isWanted });
    rest = rest.slice(taken.length).trimStart();
  }
  return (text) => {
    const lowerCase = text.toLowerCase();
    return terms.every(({ pattern, isWanted }) => pattern.test(lowerCase) === isWanted);
  };
}
