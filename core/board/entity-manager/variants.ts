import type { Configuration } from './configuration';

function fixedPlaces({ entries }: Configuration): string[] {
  return entries.flatMap(({ values: { Bus, Address } }) => {
    const place = `${Number(Bus)}:${Number(Address)}`;
    return place.includes('NaN') ? [] : place;
  });
}

function namesItsPlace({ probe }: Configuration): boolean {
  return probe.terms.some((term) => term.kind === 'search' && (term.wanted.has('BUS') || term.wanted.has('ADDRESS')));
}

/** Two configurations that describe the same board in different ways, and so are never there together. */
function areVariants(one: Configuration, other: Configuration): boolean {
  const [own, others] = [fixedPlaces(one), new Set(fixedPlaces(other))];
  const text = ({ probe }: Configuration): string => probe.terms.map((term) => term.text).join();
  if (text(one) === text(other)) return false;
  if (2 * own.filter((place) => others.has(place)).length > own.length) return true;
  return one.name === other.name && !one.name.includes('$') && !namesItsPlace(one) && own.length === 0;
}

/**
 * Of a named file's records, those that are not fitted, with the reason: a variant of an earlier one,
 * or one that needs another board than the first does, which is not among the `given` Names.
 */
export function recordsToPassOver(
  records: readonly Configuration[],
  given: ReadonlySet<string>,
): Map<Configuration, string> {
  const lacking = ({ probe }: Configuration): string[] =>
    probe.terms.flatMap((term) => (term.kind === 'found' && !given.has(term.name) ? term.name : []));
  const left = new Map<Configuration, string>();
  for (const [index, record] of records.entries()) {
    const twin = records.slice(0, index).find((other) => !left.has(other) && areVariants(record, other));
    const parent = lacking(record).find((name) => !lacking(records[0]).includes(name));
    if (twin) left.set(record, `it is a variant of ${twin.name} (${twin.place})`);
    else if (parent !== undefined) left.set(record, `it belongs with ${parent}, which is not given`);
  }
  return left;
}

/** As `BUS:ADDRESS`. */
export function placesNamedBy(configurations: readonly Configuration[]): Set<string> {
  return new Set(configurations.flatMap(fixedPlaces));
}
