import type { BoardDescription } from '../hardware/description';
import { Hardware } from '../hardware/hardware';
import { fittedOf, type PropertyReader } from '../hardware/properties';
import { GpioMux, type Segment } from '../hardware/segment';
import type { ChipDefinition } from '../hardware/chip-definition';
import { MOST_PAGES } from '../chips/pmbus/codes';
import { STANDARD_COMMANDS } from '../chips/pmbus/commands';
import { World } from '../base/world';
import type { Equipment } from '../board/equipment';

/** A chip's definition, or only the part of one that says what traffic means. */
export type ChipTable =
  | ChipDefinition
  | Pick<
      ChipDefinition,
      'name' | 'bus' | 'framing' | 'registers' | 'configRegisters' | 'pages' | 'muxChannels' | 'addressSpan'
    >;

/** Any chip that keeps to the PMBus standard. */
export const STANDARD_PMBUS: ChipTable = {
  name: 'pmbus',
  bus: 'i2c',
  framing: { kind: 'pmbus' },
  registers: STANDARD_COMMANDS,
  pages: MOST_PAGES,
};

/** One step from a controller towards a chip. */
export interface Hop {
  /** The bus that the mux sits on. */
  bus: number;
  /** Null for a GPIO mux, whose state the bus does not show. */
  mux: string | null;
  channel: number;
}

/** All that decoding needs to know of a device. */
export interface PlacedChip {
  name: string;
  definition: ChipTable | undefined;
  address: number;
  /** Its Linux bus; null on ISA, and for a chip that is known by its address alone. */
  bus: number | null;
  hops: readonly Hop[];
  /** What the board says is fitted around it. Undefined without a board. */
  fitted?: PropertyReader;
}

function hopsTo(segment: Segment | undefined): Hop[] {
  if (!segment?.parent) return [];
  const { mux, channel, segment: above } = segment.parent;
  return [...hopsTo(above), { bus: above.number, mux: mux instanceof GpioMux ? null : mux.name, channel }];
}

export function layoutOfHardware({ devices }: Hardware): PlacedChip[] {
  return devices
    .filter(({ bus }) => bus !== 'platform')
    .map(({ name, definition, address, segment, description }) => ({
      name,
      definition,
      address,
      bus: segment?.number ?? null,
      hops: hopsTo(segment),
      fitted: fittedOf(description),
    }));
}

/** The board's hardware, with nothing running on it. */
export function hardwareOf(equipment: Equipment, board: BoardDescription): Hardware {
  const chips = equipment.chipsOf(board);
  return new Hardware(new World(0), board, (name) => chips.get(name));
}

/** A chip that answers at `address` on whichever bus is looked at. */
export function chipAt(definition: ChipTable, address: number, name: string = definition.name): PlacedChip {
  return { name, definition, address, bus: null, hops: [] };
}
