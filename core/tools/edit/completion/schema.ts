import type { z } from 'zod';
import type { Equipment } from '../../../board/equipment';
import { boardJsonSchema } from '../../../board/yaml/schema';
import type { Path } from '../yaml/nodes';
import type { Cursor } from './cursor';

type Schema = z.core.JSONSchema.JSONSchema;

const roots = new WeakMap<Equipment, Schema>();

function rootOf(equipment: Equipment): Schema {
  if (!roots.has(equipment)) roots.set(equipment, JSON.parse(boardJsonSchema(equipment)) as Schema);
  return roots.get(equipment) as Schema;
}

/** The forms that a value can take, each with the nearest description. */
function formsOf(root: Schema, given: unknown, inherited?: string): Schema[] {
  if (typeof given !== 'object' || given === null) return [];
  const { $ref, anyOf, oneOf, allOf, description = inherited } = given as Schema;
  const target = $ref && (root.definitions as Record<string, Schema>)[$ref.slice($ref.lastIndexOf('/') + 1)];
  const inner = target ? [target] : (anyOf ?? oneOf ?? allOf);
  return inner ? inner.flatMap((one) => formsOf(root, one, description)) : [{ ...given, description }];
}

export function choicesOf(form: Schema): unknown[] {
  return form.type === 'boolean' ? [true, false] : (form.enum ?? (form.const === undefined ? [] : [form.const]));
}

/** The board file's schema, as it applies to the text around a cursor. */
export class SchemaGuide {
  private readonly root: Schema;

  constructor(
    equipment: Equipment,
    private readonly cursor: Cursor,
  ) {
    this.root = rootOf(equipment);
  }

  formsAt(path: Path): Schema[] {
    const key = path.at(-1);
    if (key === undefined) return [this.root];
    return this.formsAt(path.slice(0, -1)).flatMap(({ properties = {}, additionalProperties, items }) => {
      if (typeof key === 'number') return formsOf(this.root, Array.isArray(items) ? items[key] : items);
      return formsOf(this.root, Object.hasOwn(properties, key) ? properties[key] : additionalProperties);
    });
  }

  /** With their descriptions. Of several forms, those count that fit what is written, such as a part's `kind`. */
  keysIn(path: Path): [key: string, description: string | undefined][] {
    const written = [...this.cursor.writtenIn(path)];
    const fits = ({ properties = {} }: Schema): boolean =>
      written.every(([key, value]) => {
        const choices = formsOf(this.root, properties[key]).flatMap(choicesOf);
        return choices.length === 0 || choices.includes(value);
      });
    const forms = this.formsAt(path);
    return (forms.some(fits) ? forms.filter(fits) : forms).flatMap(({ properties = {} }) =>
      Object.entries(properties).map(([key, inner]): [string, string | undefined] => [
        key,
        formsOf(this.root, inner)[0]?.description,
      ]),
    );
  }
}
