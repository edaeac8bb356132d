import type { BoardDescription } from '../../hardware/description';
import { baseName, normalPath, pathBeside, readingWith, type FileSource } from '../../board/files';
import { readBoard, type ReadOptions } from '../../board/read-board';
import { isMapping } from '../../board/section';
import { encodeUtf8, quoted } from '../../base/text';
import type { PlacedDevice, PlacedSegment } from '../../board/walk';
import { parseYaml, plainYaml } from '../../board/yaml/document';
import type { WrittenBoard, WrittenChannels, WrittenDevice, WrittenSegment } from '../../board/yaml/schema';
import type { Equipment } from '../../board/equipment';
import { InputError } from '../../base/input-error';
import { didYouMean } from '../../base/suggest';
import { deviceRoute, gpioMuxRoute, ISA_ROUTE, routeOn, Routes, segmentRoute, type Route } from './routes';
import type { Path } from './yaml/nodes';
import { YamlText } from './yaml/text';

/** A YAML board that need not be on disk. The files that it names are looked for beside `fileName`. */
export interface BoardText {
  fileName: string;
  text: string;
}

/** Where those files come from, and what they may use. */
export interface Surroundings extends ReadOptions {
  equipment: Equipment;
  files: FileSource;
}

export function readBoardText(
  { fileName, text }: BoardText,
  { equipment, files, includeFolders }: Surroundings,
): BoardDescription {
  const read = (path: string): Uint8Array | undefined =>
    normalPath(path) === normalPath(fileName) ? encodeUtf8(text) : files.read(path);
  return readBoard(equipment, fileName, readingWith(files, read), { includeFolders });
}

/** Each scalar of a parsed file, as `path=value`. What aliases and merges stand for is written out. */
function scalarsOf(value: unknown, prefix: string = ''): string[] {
  if (typeof value !== 'object') return [`${prefix}=${JSON.stringify(value)}`];
  return Object.entries(value ?? {}).flatMap(([key, inner]) => scalarsOf(inner, `${prefix}${key}/`));
}

/** A YAML board, and where in its text each device and segment is written. */
export class BoardFile {
  readonly yaml: YamlText;
  readonly routes: Routes;
  readonly fileName: string;
  private readonly inherited: Routes | undefined;
  private readonly entries = new Map<Route, Path>();
  private readonly deviceLists = new Map<Route, Path>();
  private parsed: { text: string; value: unknown } | undefined;

  constructor(source: BoardText, around: Surroundings) {
    const { fileName, text } = source;
    this.fileName = fileName;
    this.routes = new Routes(around.equipment, readBoardText(source, around));
    this.yaml = new YamlText(plainYaml(text), fileName);
    const { extends: base, amend, buses, isa } = this.writtenAt([]) as WrittenBoard;
    const options = { ...around, leavesPlatformOut: true };
    this.inherited = base
      ? new Routes(around.equipment, readBoard(around.equipment, pathBeside(fileName, base), around.files, options))
      : undefined;
    for (const [key, written] of Object.entries(amend ?? {})) {
      const target = this.inherited?.findDevice(key) ?? this.routes.findDevice(key);
      if (target) this.noteEntry(deviceRoute(target), written, ['amend', key]);
    }
    for (const [key, written] of Object.entries(buses ?? {})) {
      const known = this.inherited?.findBus(Number(key));
      this.noteSegment(known?.isFixed ? segmentRoute(known) : routeOn('', key), written, ['buses', key]);
    }
    this.noteSegment(ISA_ROUTE, isa ?? null, ['isa']);
  }

  fail(reason: string): never {
    throw new InputError(baseName(this.fileName), reason);
  }

  /** By its name, or as `3-0048`. */
  deviceNamed(name: string): PlacedDevice {
    const names = [...this.routes.devices.values()].map(({ device }) => device.name);
    return this.routes.findDevice(name) ?? this.fail(`there is no device ${quoted(name)}${didYouMean(name, names)}`);
  }

  /** What the text now says at a path, through aliases and merges. */
  writtenAt(path: Path): unknown {
    const { text } = this.yaml;
    if (this.parsed?.text !== text) this.parsed = { text, value: parseYaml(text, this.fileName).value };
    const top = this.parsed.value;
    return path.reduce((value: unknown, key) => (value as Record<string, unknown> | undefined)?.[key], top);
  }

  /** Refuses a change of the text that an anchor or a merge carries beyond `path`. */
  changeOnly(path: Path, change: () => void): void {
    const prefix = `${path.join('/')}/`;
    const elsewhere = (): string =>
      scalarsOf(this.writtenAt([]))
        .filter((each) => !each.startsWith(prefix))
        .sort()
        .join('\n');
    const before = elsewhere();
    change();
    if (elsewhere() !== before) this.failAsShared();
  }

  failAsShared(): never {
    this.fail('other devices share this part of the file through a YAML anchor; edit it in the text of the board');
  }

  /** Refuses what only the extended file can change. */
  checkOwn(route: Route, subject: string): void {
    const { isExposed, place } = this.routes.devices.get(route)?.device ?? {};
    if (isExposed) this.fail(`${subject} comes from entity-manager's ${place}; change it there`);
    if (!this.inherited?.devices.has(route) && !this.inherited?.segments.has(route)) return;
    this.fail(`${subject} comes from the file that this one extends; change it there`);
  }

  /** For an inherited device that the file does not mention, the place under `amend` where it would be. */
  entryOf(device: PlacedDevice): Path {
    const route = deviceRoute(device);
    return this.entries.get(route) ?? ['amend', this.inherited?.devices.get(route)?.id ?? device.id];
  }

  /** Where a segment's devices are listed, or would be. */
  listOf(segment: PlacedSegment): Path {
    const route = segmentRoute(segment);
    const known = this.deviceLists.get(route);
    if (known) return known;
    if (!segment.parent || this.inherited?.segments.get(route)?.isFixed) return ['buses', segment.number];
    const [, muxRoute, channel] = /^(.*\/)(\d+)\/$/.exec(route) ?? [];
    const mux = this.routes.devices.get(muxRoute);
    const entry = mux ? this.entryOf(mux) : this.entries.get(muxRoute);
    if (!entry) this.fail(`bus ${segment.number} is on a GPIO mux of the extended file; add to it there`);
    return [...entry, 'channels', Number(channel)];
  }

  private noteEntry(route: Route, { channels }: { channels?: WrittenChannels | null }, path: Path): void {
    this.entries.set(route, path);
    for (const [channel, written] of Object.entries(channels ?? {})) {
      this.noteSegment(routeOn(route, channel), written, [...path, 'channels', channel]);
    }
  }

  private noteSegment(route: Route, written: WrittenSegment, path: Path): void {
    const { devices, 'gpio-muxes': gpioMuxes = [] } = Array.isArray(written) ? { devices: written } : (written ?? {});
    const listPath = isMapping(written) ? [...path, 'devices'] : path;
    this.deviceLists.set(route, listPath);
    devices?.forEach((device: WrittenDevice, index) =>
      this.noteEntry(routeOn(route, Number(device.address ?? device.port)), device, [...listPath, index]),
    );
    gpioMuxes.forEach((mux, index) =>
      this.noteEntry(gpioMuxRoute(route, mux.name), mux, [...path, 'gpio-muxes', index]),
    );
  }
}
