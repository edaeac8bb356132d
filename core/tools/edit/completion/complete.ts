import type { Session } from '../../../session/session';
import type { Path } from '../yaml/nodes';
import { scalar } from '../yaml/pieces';
import { cursorIn, type Cursor } from './cursor';
import { namesFor, type Name } from './names';
import { choicesOf, SchemaGuide } from './schema';

export interface Completion extends Name {
  /** What takes the place of the word. */
  text: string;
  /** The schema's description. */
  info?: string;
}

const isInDevice = ([section]: Path): boolean => ['buses', 'isa', 'amend'].includes(String(section));
const spelled = (label: string): string => (/^\d+$/.test(label) ? label : scalar(label).inline);

function chipsFor({ chips }: Session, path: Path): Name[] {
  if (!isInDevice(path) || !['chip', 'driver'].includes(String(path.at(-1)))) return [];
  const bus = path[0] === 'isa' ? 'isa' : 'i2c';
  return chips.filter((chip) => chip.bus === bus).map(({ name, title }) => ({ label: name, detail: title }));
}

function inputsFor({ chips, hardware }: Session, cursor: Cursor, path: Path): Name[] {
  if (!isInDevice(path) || path.at(-1) !== 'inputs') return [];
  const chip = String(cursor.writtenIn(path.slice(0, -1)).get('chip'));
  const definition =
    chips.findLast(({ name }) => name === chip) ?? hardware.findDevice(String(path.at(-2)))?.definition;
  return definition?.inputs.map(({ name, unit }) => ({ label: name, detail: unit })) ?? [];
}

function valuesAt(session: Session, guide: SchemaGuide, path: Path): Completion[] {
  const choices = guide.formsAt(path).flatMap((form) => choicesOf(form).map(String));
  const names = [...chipsFor(session, path), ...namesFor(session, { path, isKey: false })];
  return [
    ...choices.map((label) => ({ label, text: label })),
    ...names.map((name) => ({ ...name, text: spelled(name.label) })),
  ];
}

function keysIn(session: Session, guide: SchemaGuide, cursor: Cursor, path: Path): Completion[] {
  const written = cursor.writtenIn(path);
  return [
    ...guide.keysIn(path).map(([label, info]) => ({ label, info })),
    ...inputsFor(session, cursor, path),
    ...namesFor(session, { path: [...path, ''], isKey: true }),
  ]
    .filter(({ label }) => !written.has(label))
    .map((key) => ({ ...key, text: spelled(key.label) + (cursor.hasColon ? '' : ': ') }));
}

/** All that can stand where the word at `offset` does, from the schema and from the running board. */
export function completionsAt(session: Session, text: string, offset: number): { from: number; options: Completion[] } {
  const cursor = cursorIn(text, offset);
  if (!cursor) return { from: offset, options: [] };
  const { from, valueAt, keyIn } = cursor;
  const guide = new SchemaGuide(session.equipment, cursor);
  const all = [
    ...(keyIn ? keysIn(session, guide, cursor, keyIn) : []),
    ...(valueAt ? valuesAt(session, guide, valueAt) : []),
  ];
  return { from, options: [...new Map(all.map((option) => [option.text, option])).values()] };
}
