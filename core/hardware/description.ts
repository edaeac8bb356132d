import { hexDigits } from '../base/numbers';
import { isSameData } from '../base/plain-data';

/**
 * The one description that every board reader yields. It is plain data and self-contained: whatever the files
 * referred to (dumps, profiles, chip descriptions) is inside it, so that a recording can carry it.
 */
export interface BoardDescription {
  name: string;
  /** The root's `compatible`, on a board from a devicetree that has one. */
  compatible?: string[];
  buses: BusDescription[];
  isa: DeviceDescription[];
  /** The BMC chip's own fan controllers, ADC channels and GPIO controllers, which are on no bus. */
  platform?: DeviceDescription[];
  /** A devicetree's `gpio-keys` and `gpio-keys-polled` nodes. */
  keyGroups?: KeyGroupDescription[];
  /** The optional sections (rails, heat, BMC, bridges, own chips and so on), each checked by its own feature. */
  sections: Record<string, unknown>;
  /** The descriptions of its chips that come from modules, by name. Their code is not in it. */
  moduleChips?: Record<string, unknown>;
  /** Lets the seed decide the order in which drivers bind, and so the hwmon numbers. */
  shuffleProbes?: boolean;
  /** Channels without a fixed number start no lower. An alias keeps its number even where its bus is disabled. */
  firstDynamicBus?: number;
  /** The size of a C `long` in its Linux; 64 if left out. */
  wordBits?: WordBits;
  /** The root of the devicetree that it came from. */
  devicetree?: NodeDescription;
  /** Its Linux has debugfs, for which PMBus drivers try more commands. Every reader sets it; an old recording's board lacks it. */
  hasDebugfs?: boolean;
  /** It comes from a recording whose chips answered only Linux's drivers, and it keeps those chips. */
  hasFormerChips?: boolean;
  warnings: string[];
  /** Those of its warnings that are mistakes in its devicetree. */
  badNodes?: BadNode[];
}

export interface BadNode {
  place: string;
  subject: string;
  cause: string;
  mend: string;
}

export type WordBits = 32 | 64;

/** A devicetree node. A value has one character for each byte. */
export interface NodeDescription {
  name: string;
  properties: [name: string, bytes: string][];
  children: NodeDescription[];
}

/** A stretch of bus: a controller's own wires, or one channel of a mux. */
export interface SegmentDescription {
  /** In the order in which Linux meets them. */
  devices: DeviceDescription[];
  gpioMuxes?: GpioMuxDescription[];
  /** Its node in the board's `devicetree`. */
  nodePath?: string;
}

export interface BusDescription extends SegmentDescription {
  number: number;
  /** 100 kHz if left out. */
  speedHz?: number;
  /** The controller's folder below /sys/devices, such as `platform/ahb/ahb:apb/1e78a080.i2c`. */
  platformPath?: string;
  adapterName?: string;
  /** What its driver reports for a data byte that is refused; EIO if left out. */
  dataNackError?: 'EIO' | 'ENXIO';
}

export interface ChannelDescription extends SegmentDescription {
  channel: number;
  /** From entity-manager's ChannelNames. */
  name?: string;
  /** The bus number that an alias fixes. */
  number?: number;
}

export interface GpioMuxDescription {
  name: string;
  channels: ChannelDescription[];
  /** The channel that it returns to after each transfer. */
  idleState?: number;
  nodePath?: string;
  /** The lines that carry the channel's number, its lowest bit first. */
  select?: LineReference[];
}

/** A GPIO line that something is wired to. */
export interface LineReference {
  /** Its name or, with `node`, its pin of the device that has that devicetree node. */
  line: string | number;
  node?: string;
  /** As in a devicetree: 1 is active low. */
  flags: number;
  place: string;
}

export interface KeyGroupDescription {
  name: string;
  isPolled: boolean;
  keys: { label?: string; line: LineReference; hasOwnInterrupt?: boolean }[];
}

/** A devicetree property. A nested object is a child node, such as `channel@1`. */
export type PropertyValue = boolean | number | string | number[] | string[] | Properties;

export interface Properties {
  [name: string]: PropertyValue;
}

/** The cells of an `i2cdump`: always 256, and null where the dump has `XX` or nothing. */
export interface RegisterImage {
  width: 'byte' | 'word';
  cells: (number | null)[];
}

export interface ThermalZoneDescription {
  name: string;
  /** Which temperature channel, counted from 0. */
  sensor: number;
  trips: { type: string; milliCelsius: number; hysteresisMilliCelsius: number }[];
}

export interface DeviceDescription {
  /** Unique on the board. */
  name: string;
  /** A name in the catalogue or among the board's own chips; null for a part that is not modelled. */
  chip: string | null;
  /** The 7-bit I2C address or, in `isa`, the configuration port. */
  address: number;
  /** Only in `platform`, where `address` means nothing: its folder below /sys/devices. */
  platformPath?: string;
  /** `file:line` or `file:/node/path`, for messages. */
  place: string;
  /** Its node in the board's `devicetree`. */
  nodePath?: string;
  /** Present on a device that came from a devicetree, even if empty. */
  compatible?: string[];
  /** `none`, or the name of a chip or driver to force onto it. */
  driver?: string;
  /** What the driver is told. */
  properties?: Properties;
  /** What is physically there, where that differs from `properties`. */
  fitted?: Properties;
  /** The driver's module parameters. */
  parameters?: Properties;
  inputs?: Record<string, number>;
  image?: RegisterImage;
  channels?: ChannelDescription[];
  thermalZones?: ThermalZoneDescription[];
  /** The line that holds it in reset while active. */
  reset?: LineReference;
  /** One of entity-manager's configurations has added it. */
  isExposed?: boolean;
  /** The keys that features add to a device, each loaded by its own feature. */
  extras?: Record<string, unknown>;
}

/** Whether two parts of descriptions say the same, wherever in their files they stand. */
export function saysTheSame(one: unknown, other: unknown): boolean {
  const withoutPlaces = (key: string, value: unknown): unknown => (/^places?$/.test(key) ? undefined : value);
  const plain = (part: unknown): unknown => JSON.parse(JSON.stringify(part ?? null, withoutPlaces));
  return isSameData(plain(one), plain(other));
}

/** Linux's name for a device's place: `3-0048`, `isa-002e`, or a platform device's name. */
export function deviceId({ address, platformPath }: DeviceDescription, bus: number | undefined): string {
  if (platformPath === undefined) return `${bus ?? 'isa'}-${hexDigits(address, 4)}`;
  return platformPath.slice(platformPath.lastIndexOf('/') + 1);
}

/** `channel 1`, with its name if it has one. */
export function channelTitle(channel: number, description: SegmentDescription | undefined): string {
  return `channel ${channel}${description && 'name' in description ? `, ${description.name}` : ''}`;
}

/** `ti,tmp75` gives `tmp75`. */
export function withoutVendor(compatible: string): string {
  return compatible.slice(compatible.indexOf(',') + 1);
}
