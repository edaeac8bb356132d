/** An object or an array takes about as much memory as this many plain values. */
const CONTAINER_WEIGHT = 4;
const [QUOTE, BACKSLASH, COMMA, OPEN_ARRAY, OPEN_OBJECT] = [...'"\\,[{'].map((text) => text.charCodeAt(0));

/** More than this would not fit in 512 MB once parsed, where three bytes of `{},` become sixty. */
const MOST_JSON_VALUES = 5_000_000;

/** Tells before `JSON.parse`, which cannot be stopped. */
export function holdsTooManyValues(json: string): boolean {
  if (json.length * CONTAINER_WEIGHT <= MOST_JSON_VALUES) return false;
  let isInString = false;
  for (let [at, weight] = [0, 0]; at < json.length; at++) {
    const code = json.charCodeAt(at);
    if (code === QUOTE) isInString = !isInString;
    else if (isInString) at += code === BACKSLASH ? 1 : 0;
    else if (code === COMMA) weight++;
    else if (code === OPEN_ARRAY || code === OPEN_OBJECT) weight += CONTAINER_WEIGHT;
    if (weight > MOST_JSON_VALUES) return true;
  }
  return false;
}
