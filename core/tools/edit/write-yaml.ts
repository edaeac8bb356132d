import type * as Described from '../../hardware/description';
import { CELLS_PER_ROW } from '../../board/dump-row';
import { unnamedDevices } from '../../board/names';
import { placedDevices, placedSegments } from '../../board/walk';
import { FORMAT_VERSION } from '../../board/yaml/schema';
import type { Equipment } from '../../board/equipment';
import { hex, hexDigits, range } from '../../base/numbers';
import { data, list, literal, mapping, scalar, type Piece } from './yaml/pieces';

export function emptyBoard(name: string, bus?: number): string {
  return `railbench: ${FORMAT_VERSION}\nname: ${scalar(name).inline}\n${bus === undefined ? '' : `buses:\n  ${bus}: []\n`}`;
}

/** The rows as `i2cdump` prints them. */
export function dumpPiece({ width, cells }: Described.RegisterImage): Piece {
  const [perRow, digits] = [CELLS_PER_ROW[width], width === 'byte' ? 2 : 4];
  const rows = range(cells.length / perRow).map((row) => {
    const shown = cells.slice(row * perRow, (row + 1) * perRow);
    const texts = shown.map((cell) => (cell === null ? 'X'.repeat(digits) : hexDigits(cell, digits)));
    return `${hexDigits(row * perRow)}: ${texts.join(' ')}`;
  });
  return mapping([['text', literal(rows)]]);
}

function zoneData({ name, sensor, trips }: Described.ThermalZoneDescription): object {
  return {
    name,
    sensor,
    trips: trips.map(({ type, milliCelsius, hysteresisMilliCelsius }) => ({
      type,
      temperature: milliCelsius / 1000,
      hysteresis: hysteresisMilliCelsius / 1000,
    })),
  };
}

class BoardWriter {
  private readonly unnamed: Set<Described.DeviceDescription>;

  constructor(equipment: Equipment, board: Described.BoardDescription) {
    this.unnamed = unnamedDevices(board, equipment.chips);
  }

  segment({ devices, gpioMuxes }: Described.SegmentDescription, settings: Record<string, unknown>): Piece {
    const listed = list(
      devices.map((device) => this.device(device)),
      true,
    );
    const muxes = gpioMuxes?.map(({ name, idleState, channels }) =>
      mapping(Object.entries({ name: data(name), 'idle-state': data(idleState), channels: this.channels(channels) })),
    );
    const keys = Object.entries(settings).filter(([, value]) => value !== undefined);
    if (keys.length === 0 && !muxes) return listed;
    return mapping([
      ...keys.map(([key, value]): [string, Piece | undefined] => [key, data(value)]),
      ['devices', devices.length > 0 ? listed : undefined],
      ['gpio-muxes', muxes && list(muxes, true)],
    ]);
  }

  private channels(channels: Described.ChannelDescription[]): Piece {
    return mapping(
      channels.map((channel) => [channel.channel, this.segment(channel, { bus: channel.number })]),
      true,
    );
  }

  private device(device: Described.DeviceDescription): Piece {
    const { name, chip, address, compatible, properties, thermalZones, channels } = device;
    return mapping([
      ['name', this.unnamed.has(device) ? undefined : scalar(name)],
      ['chip', scalar(chip)],
      ['address', { inline: hex(address) }],
      ['compatible', data(compatible?.length === 1 ? compatible[0] : compatible)],
      ['properties', data(properties)],
      ['thermal-zones', data(thermalZones?.map(zoneData))],
      ['channels', channels && this.channels(channels)],
    ]);
  }
}

/** What the devicetree wires to GPIO lines. It points at their nodes, which a board file lacks. */
function gpioWiringOf({ chips }: Equipment, board: Described.BoardDescription): string[] {
  const muxes = placedSegments(board, chips).flatMap(({ segment }) => segment.gpioMuxes ?? []);
  return [
    ...(board.keyGroups ?? []).map(({ name }) => `the keys of ${name}`),
    ...muxes.flatMap(({ name, select }) => (select ? `the selects of ${name}` : [])),
    ...placedDevices(board, chips).flatMap(({ device }) => (device.reset ? `the reset of ${device.name}` : [])),
  ];
}

/** A board file that needs no devicetree, for a board that came from one. `leftOut` is what only a devicetree can hold. */
export function devicetreeAsYaml(
  equipment: Equipment,
  board: Described.BoardDescription,
): { text: string; leftOut: string[] } {
  const writer = new BoardWriter(equipment, board);
  const buses = board.buses.map((bus): [number, Piece] => [
    bus.number,
    writer.segment(bus, {
      speed: bus.speedHz,
      'platform-path': bus.platformPath,
      'adapter-name': bus.adapterName,
      'data-nack-error': bus.dataNackError,
    }),
  ]);
  const { block = [] } = mapping(
    [
      ['first-dynamic-bus', data(board.firstDynamicBus)],
      ['word-size', data(board.wordBits)],
      ...Object.entries(board.sections).map(([key, value]): [string, Piece | undefined] => [key, data(value)]),
      ['buses', mapping(buses, true)],
    ],
    true,
  );
  const leftOut = (board.platform ?? []).map(
    ({ name }) => `${name} is left out, as it is part of the BMC chip; a board that "extends" the devicetree keeps it`,
  );
  const wiring = gpioWiringOf(equipment, board).join(', ');
  if (wiring) leftOut.push(`GPIO wiring is left out, for ${wiring}; a board that "extends" the devicetree keeps it`);
  return { text: `${emptyBoard(board.name)}${block.join('\n')}\n`, leftOut };
}
