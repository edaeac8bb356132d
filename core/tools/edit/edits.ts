import { z } from 'zod';
import type { BoardDescription, RegisterImage } from '../../hardware/description';
import { MAX_BUS_NUMBER } from '../../board/limits';
import { consoleWord } from '../../board/names';
import { sectionOf } from '../../board/section';
import { bmcSection } from '../../features/bmc/section';
import { quoted } from '../../base/text';
import type { PlacedDevice } from '../../board/walk';
import { InputError } from '../../base/input-error';
import { hex } from '../../base/numbers';
import { didYouMean } from '../../base/suggest';
import { BoardFile, readBoardText, type BoardText, type Surroundings } from './board-file';
import { inlineChip } from './chip-files';
import { References } from './references';
import { deviceRoute, ISA_ROUTE, routeOn, Routes, segmentRoute, type Route } from './routes';
import { changeValue, valueChangeSchema } from './values';
import { dumpPiece } from './write-yaml';
import type { Path } from './yaml/nodes';
import { data, list, mapping, scalar } from './yaml/pieces';

const word = z.string().max(1000);
const busNumber = z.int().min(0).max(MAX_BUS_NUMBER);
const place = { bus: z.union([busNumber, z.literal('isa')]), address: z.int().min(0).max(0xffff) };
const image: z.ZodType<RegisterImage, RegisterImage> = z.strictObject({
  width: z.enum(['byte', 'word']),
  cells: z.array(z.int().min(0).max(0xffff).nullable()).length(256),
});

export const editSchema = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('name-board'), name: word.min(1) }),
  z.strictObject({ kind: z.literal('add-bmc') }),
  z.strictObject({ kind: z.literal('inline-chip'), chip: word }),
  z.strictObject({ kind: z.literal('add-bus'), bus: busNumber, speedHz: z.int().optional() }),
  z.strictObject({ kind: z.literal('delete-bus'), bus: busNumber }),
  z.strictObject({
    kind: z.literal('add'),
    ...place,
    chip: word.nullable(),
    name: word.optional(),
    image: image.optional(),
  }),
  z.strictObject({ kind: z.literal('move'), device: word, ...place }),
  z.strictObject({ kind: z.literal('rename'), device: word, name: word }),
  z.strictObject({ kind: z.literal('set'), device: word, values: z.array(valueChangeSchema).min(1).max(1000) }),
  z.strictObject({ kind: z.literal('delete'), device: word }),
]);

export type Edit = z.infer<typeof editSchema>;
type EditOf<Kind> = Extract<Edit, { kind: Kind }>;

export interface Edited<Started> extends BoardText {
  /** What `start` made of the new board. */
  started: Started;
  /** The name of the device that was added or changed. */
  device?: string;
  /** What else has gone: the devices behind it, the entries of other sections that named any of them, and comments. */
  removed: string[];
}

/** A device or a segment that was at one route, and is at another. An addition has no `from`, a deletion no `to`. */
interface Shift {
  from?: Route;
  to?: Route;
}

function checkName(file: BoardFile, name: string, own?: PlacedDevice): void {
  if (name !== consoleWord(name) || !/^\w/.test(name)) file.fail('a name is up to 40 letters, digits, "-" and "_"');
  if (/^(0x[\da-f]+|\d+|(\d+|isa)-[\da-f]{4})$/i.test(name)) file.fail(`${name} would be taken for an address`);
  if ((file.routes.findDevice(name) ?? own) !== own) file.fail(`there is already a device ${quoted(name)}`);
}

/** A bus that the board lacks is made. */
function freePlace(file: BoardFile, { bus, address }: EditOf<'add' | 'move'>): { route: Route; path: Path } {
  const segment = bus === 'isa' ? undefined : file.routes.findBus(bus);
  const route = routeOn(segment ? segmentRoute(segment) : bus === 'isa' ? ISA_ROUTE : routeOn('', bus), address);
  const occupant = file.routes.devices.get(route)?.device.name;
  if (occupant) file.fail(`${occupant} is at ${hex(address)} on ${bus === 'isa' ? 'ISA' : `bus ${bus}`} already`);
  return { route, path: segment ? file.listOf(segment) : bus === 'isa' ? ['isa'] : ['buses', bus] };
}

function add(file: BoardFile, edit: EditOf<'add'>): Shift {
  const { bus, address, chip, name, image: dumped } = edit;
  const { chips } = file.routes;
  if (chip !== null && !chips.has(chip)) file.fail(`unknown chip ${quoted(chip)}${didYouMean(chip, chips.keys())}`);
  if (name !== undefined) checkName(file, name);
  const { route, path } = freePlace(file, edit);
  const isMux = chips.get(chip ?? '')?.muxChannels !== undefined;
  const keys = { name: data(name), chip: scalar(chip), [bus === 'isa' ? 'port' : 'address']: { inline: hex(address) } };
  file.yaml.append(path, mapping(Object.entries({ ...keys, dump: dumped && dumpPiece(dumped) }), isMux));
  return { to: route };
}

function move(file: BoardFile, edit: EditOf<'move'>): Shift {
  const placed = file.deviceNamed(edit.device);
  const { name, address } = placed.device;
  const from = deviceRoute(placed);
  file.checkOwn(from, name);
  if ((edit.bus === 'isa') !== (placed.on === undefined)) file.fail(`${name} cannot move between I2C and ISA`);
  const staysOnBus = edit.bus === (placed.on?.number ?? 'isa');
  if (staysOnBus && edit.address === address) return { from, to: from };
  const { route, path } = freePlace(file, edit);
  if (route.startsWith(from)) file.fail(`${name} cannot go behind itself`);
  const entry = file.entryOf(placed);
  if (edit.address !== address)
    file.yaml.set([...entry, placed.on ? 'address' : 'port'], { inline: hex(edit.address) });
  if (!staysOnBus) file.yaml.move(entry, path);
  return { from, to: route };
}

function rename(file: BoardFile, { device, name }: EditOf<'rename'>): Shift {
  const placed = file.deviceNamed(device);
  checkName(file, name, placed);
  file.yaml.set([...file.entryOf(placed), 'name'], scalar(name));
  return { from: deviceRoute(placed), to: deviceRoute(placed) };
}

function setValues(file: BoardFile, { device, values }: EditOf<'set'>): Shift {
  const placed = file.deviceNamed(device);
  for (const change of values) changeValue(file, placed, change);
  return { from: deviceRoute(placed), to: deviceRoute(placed) };
}

function deleteDevice(file: BoardFile, { device }: EditOf<'delete'>): Shift {
  const placed = file.deviceNamed(device);
  file.checkOwn(deviceRoute(placed), placed.device.name);
  file.yaml.remove(file.entryOf(placed));
  return { from: deviceRoute(placed) };
}

function addBus(file: BoardFile, { bus, speedHz }: EditOf<'add-bus'>): Shift {
  if (file.routes.findBus(bus)?.isFixed) file.fail(`there is a bus ${bus} already`);
  file.yaml.set(['buses', bus], speedHz === undefined ? list([]) : mapping([['speed', scalar(speedHz)]], true));
  return {};
}

function deleteBus(file: BoardFile, { bus }: EditOf<'delete-bus'>): Shift {
  const segment = file.routes.findBus(bus) ?? file.fail(`there is no bus ${bus}`);
  if (segment.parent) file.fail(`bus ${bus} is a channel of a mux, and goes only with that`);
  file.checkOwn(segmentRoute(segment), `bus ${bus}`);
  file.yaml.remove(['buses', bus]);
  return { from: segmentRoute(segment) };
}

function perform(file: BoardFile, edit: Edit, around: Surroundings): Shift {
  switch (edit.kind) {
    case 'name-board':
      file.yaml.set(['name'], scalar(edit.name));
      return {};
    case 'add-bmc':
      if (!sectionOf(file.routes.board, bmcSection)) file.yaml.set([bmcSection.key], { inline: '{}' });
      return {};
    case 'inline-chip':
      inlineChip(file, edit.chip, around.files);
      return {};
    case 'add-bus':
      return addBus(file, edit);
    case 'delete-bus':
      return deleteBus(file, edit);
    case 'add':
      return add(file, edit);
    case 'move':
      return move(file, edit);
    case 'rename':
      return rename(file, edit);
    case 'set':
      return setValues(file, edit);
    case 'delete':
      return deleteDevice(file, edit);
  }
}

/**
 * One edit of a board's text. `start` is given the new board, and throws an InputError if it cannot run; so does this,
 * for any edit that would leave a broken board.
 */
export function applyEdit<Started>(
  source: BoardText,
  edit: Edit,
  around: Surroundings,
  start: (board: BoardDescription) => Started,
): Edited<Started> {
  const file = new BoardFile(source, around);
  const { fileName, yaml, routes: before } = file;
  const { from, to } = perform(file, edit, around);
  const follow = (route: Route): Route | undefined =>
    from === undefined || !route.startsWith(from) ? route : to && to + route.slice(from.length);
  const read = (): BoardDescription => readBoardText({ fileName, text: yaml.text }, around);
  try {
    const after = new Routes(around.equipment, read());
    const expected = new Set([
      ...[...before.devices.keys()].flatMap((route) => follow(route) ?? []),
      ...(to ? [to] : []),
    ]);
    if (after.devices.size !== expected.size || [...expected].some((route) => !after.devices.has(route))) {
      const exposed = ({ devices }: Routes): string =>
        [...devices].flatMap(([route, { device }]) => (device.isExposed ? route : [])).join();
      if (exposed(before) !== exposed(after))
        file.fail(`entity-manager's devices would move; give its files their "bus"`);
      file.failAsShared();
    }
    const references = new References(around.equipment.sections, yaml, before, after, follow);
    references.update();
    const behind = [...before.devices].filter(([route]) => route !== from && follow(route) === undefined);
    const comments = yaml.removedComments.map((comment) => `the comment ${quoted(comment)}`);
    const removed = [...behind.map(([, { device }]) => `device ${device.name}`), ...references.removed, ...comments];
    return {
      fileName,
      text: yaml.text,
      started: start(read()),
      device: after.devices.get(to ?? '')?.device.name,
      removed,
    };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return file.fail(`nothing was changed, because the board would not open: ${error.reason}`);
  }
}

/** What follows "Undo" in a menu. `device` is the name that an added device got. */
export function labelOf(edit: Edit, device: string | undefined): string {
  if (edit.kind === 'name-board') return 'naming the board';
  if (edit.kind === 'add-bmc') return 'adding the BMC';
  if (edit.kind === 'inline-chip') return `bringing in the file of ${edit.chip}`;
  if (edit.kind === 'add') return `adding ${device}`;
  const verb = {
    'add-bus': 'adding',
    'delete-bus': 'deleting',
    delete: 'deleting',
    move: 'moving',
    rename: 'renaming',
    set: 'changing the values of',
  };
  return `${verb[edit.kind]} ${'device' in edit ? edit.device : `bus ${edit.bus}`}`;
}
