import { isSameData } from '../base/plain-data';
import { listed } from '../base/text';
import { saysTheSame, type DeviceDescription } from './description';
import type { Device } from './device';
import { PINS_KEY } from './front-end';
import type { Hardware } from './hardware';
import { GpioMux, type Segment } from './segment';

/**
 * What an edit does to a device:
 * - `stays`: nothing, except perhaps to its name;
 * - `reprobed`: the chip keeps its state, and Linux meets it anew, at another place or with other properties;
 * - `reset`: the chip would not power up as it did, so it starts again;
 * - `gone`: it has been deleted.
 */
export type Fate = 'stays' | 'reprobed' | 'reset' | 'gone';

const LISTED_NAMES = 4;

/** Unlike a bus number or a made-up name, the way from the controller is not changed by an edit of something else. */
function routeOf({ parent, root }: Segment): string {
  if (!parent) return String(root.number);
  const { mux, segment, channel } = parent;
  return `${routeOf(segment)}/${mux instanceof GpioMux ? JSON.stringify(mux.description.name) : mux.address}/${channel}`;
}

function byRoute({ devices }: Hardware): Map<string, Device> {
  const routes = new Map<string, Device>();
  for (const device of devices) {
    let route = device.segment ? `${routeOf(device.segment)}/${device.address}` : device.id;
    while (routes.has(route)) route += '+';
    routes.set(route, device);
  }
  return routes;
}

function toldToDriver({ driver, properties = {}, parameters = {}, thermalZones = [] }: DeviceDescription): unknown {
  return { driver, properties, parameters, thermalZones };
}

/** The networks at its pins are outside the chip. */
function designOf({ definition, description }: Device): unknown {
  return [definition?.writtenAs, { ...description.extras, [PINS_KEY]: undefined }];
}

function fateOf(was: Device, now: Device, hasMoved: boolean): Fate {
  const atPowerOn = ({ chip, description }: Device): unknown => [
    chip?.blueprint?.() ?? chip?.save().state,
    description.image,
  ];
  if (!isSameData(atPowerOn(was), atPowerOn(now)) || !saysTheSame(designOf(was), designOf(now))) return 'reset';
  return hasMoved || !isSameData(toldToDriver(was.description), toldToDriver(now.description)) ? 'reprobed' : 'stays';
}

/** How a board differs after one edit. Devices are known by their names, and segments by their planned numbers. */
export class BoardChange {
  /** Some bus or mux channel has come, gone or moved, so the channels are numbered anew. */
  readonly reshapesBuses: boolean;
  private readonly devices = new Map<string, { name: string; fate: Fate }>();
  private readonly earlierNames = new Map<string, string>();
  private readonly segments = new Map<number, number>();
  private readonly changedBuses = new Set<number | undefined>();

  /** Both have just been built, and nothing has run on them. */
  constructor(
    private readonly before: Hardware,
    private readonly after: Hardware,
  ) {
    this.matchDevices();
    const planned = new Map(after.allSegments.map((segment) => [routeOf(segment), segment.plannedNumber]));
    for (const segment of before.allSegments) {
      const number = planned.get(routeOf(segment));
      if (number !== undefined) this.segments.set(segment.plannedNumber, number);
    }
    this.reshapesBuses =
      planned.size !== before.allSegments.length ||
      before.allSegments.some(({ plannedNumber }) => this.segments.get(plannedNumber) !== plannedNumber);
  }

  /** `edited the board: added diode; deleted mux, far`. */
  get summary(): string {
    const oldNames = this.before.devices.map(({ name }) => name);
    const groups = {
      added: this.after.devices.flatMap(({ name }) => (this.earlierNames.has(name) ? [] : [name])),
      deleted: oldNames.filter((name) => this.fateOf(name) === 'gone'),
      changed: oldNames.filter((name) => ['reprobed', 'reset'].includes(this.fateOf(name))),
      renamed: [...this.devices].flatMap(([was, { name }]) => (was === name ? [] : [`${was} to ${name}`])),
    };
    const parts = Object.entries(groups).flatMap(([verb, names]) =>
      names.length > 0 ? `${verb} ${listed(names, LISTED_NAMES)}` : [],
    );
    return `edited the board${parts.length > 0 ? ': ' : ''}${parts.join('; ')}`;
  }

  fateOf(oldName: string): Fate {
    return this.devices.get(oldName)?.fate ?? 'gone';
  }

  keepsChip(oldName: string): boolean {
    return ['stays', 'reprobed'].includes(this.fateOf(oldName));
  }

  /** Undefined for a device that is gone. */
  newName(oldName: string): string | undefined {
    return this.devices.get(oldName)?.name;
  }

  /** Undefined for a device that has been added. */
  oldName(newName: string): string | undefined {
    return this.earlierNames.get(newName);
  }

  /** Linux has yet to meet this device of the new board. */
  needsProbe(newName: string): boolean {
    return this.fateOf(this.oldName(newName) ?? '') !== 'stays';
  }

  /** This device of the new board starts from its reset values. */
  isFresh(newName: string): boolean {
    return !this.keepsChip(this.oldName(newName) ?? '');
  }

  /** Undefined for a segment that has gone, or moved with its mux. */
  newPlannedNumber({ plannedNumber }: Segment): number | undefined {
    return this.segments.get(plannedNumber);
  }

  /** Whether anything but a name changes on this controller's wires, or behind its muxes. */
  changesBus(number: number): boolean {
    return this.changedBuses.has(number) || !this.segments.has(number);
  }

  /** Entries by device, under the new names. Those of chips that are gone or reset are left out. */
  ofKeptChips<T>(entries: Iterable<[string, T]>): [string, T][] {
    return [...entries].flatMap(([name, value]) =>
      this.keepsChip(name) ? [[this.newName(name) as string, value]] : [],
    );
  }

  /** Where as many routes have come as have gone, those are what one move took along, in order. */
  private matchDevices(): void {
    const [before, after] = [byRoute(this.before), byRoute(this.after)];
    const left = [...before.keys()].filter((route) => !after.has(route));
    const arrived = [...after.keys()].filter((route) => !before.has(route));
    const moved = new Map(left.length === arrived.length ? left.map((route, index) => [route, arrived[index]]) : []);
    for (const [route, was] of before) {
      const now = after.get(moved.get(route) ?? route);
      if (now?.description.chip === was.description.chip) {
        this.devices.set(was.name, { name: now.name, fate: fateOf(was, now, moved.has(route)) });
        this.earlierNames.set(now.name, was.name);
      }
      if (this.fateOf(was.name) !== 'stays') this.changedBuses.add(was.segment?.root.number);
    }
    for (const { name, segment } of after.values())
      if (this.needsProbe(name)) this.changedBuses.add(segment?.root.number);
  }
}
