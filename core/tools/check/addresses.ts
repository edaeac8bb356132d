import { hex, range } from '../../base/numbers';
import type { PlacedSegment } from '../../board/walk';
import type { ChipDefinition, ChipsByName } from '../../hardware/chip-definition';
import type { ChannelDescription, DeviceDescription } from '../../hardware/description';
import { PropertyReader } from '../../hardware/properties';
import { briefly, type Finding } from './finding';

const from = (first: number, last: number): number[] => range(last - first + 1, first);

/** I2C reserves the others. */
const FREE_ADDRESSES = from(0x08, 0x77);
const THREE_STATE_PINS = [...from(0x28, 0x2f), ...from(0x35, 0x37), ...from(0x70, 0x77)];
const SECOND_VERSION = from(0x38, 0x3f);

/** Beyond the usual ones of the catalogue: for further ways to tie the pins, versions of the part, and parts that pose as it. */
const FURTHER_ADDRESSES = new Map(
  Object.entries({
    lm75: [...THREE_STATE_PINS, ...from(0x40, 0x5f)],
    tmp175: THREE_STATE_PINS,
    pct2075: THREE_STATE_PINS,
    max31725: from(0x40, 0x5f),
    max31726: from(0x40, 0x5f),
    tmp1075: from(0x40, 0x5f),
    tmp112: from(0x40, 0x43),
    pca9534: SECOND_VERSION,
    pca9554: SECOND_VERSION,
    tca9554: SECOND_VERSION,
    pca9698: [...from(0x10, 0x2f), ...from(0x50, 0x67), ...from(0x70, 0x77)],
    ...Object.fromEntries(['pca9846', 'pca9847', 'pca9848', 'pca9849'].map((name) => [name, from(0x58, 0x5f)])),
    // Several makers' boards have one here, by both their devicetrees and their configurations.
    max31790: [0x58, 0x5c, 0x5e],
    'adm1275 driver': [...from(0x10, 0x23), ...from(0x40, 0x47), ...from(0x50, 0x53)],
    'lm25066 driver': [],
  }),
);

const [STAYS, DISCONNECTS] = [-1, -2];

/** `0x40 to 0x47, 0x4c`. */
function describeAddresses(addresses: readonly number[]): string {
  const all = new Set(addresses);
  const firsts = [...all].filter((address) => !all.has(address - 1)).sort((a, b) => a - b);
  const runs = firsts.map((first) => {
    let last = first;
    while (all.has(last + 1)) last++;
    return last === first ? hex(first) : `${hex(first)} to ${hex(last)}`;
  });
  return runs.join(', ');
}

/** Undefined where it may be nearly any: a PMBus regulator stores its own, and CPLDs pose as a PCA9555 anywhere. */
function possibleAddresses({
  name,
  category,
  addresses,
  driver,
  unknownToLinux,
}: ChipDefinition): number[] | undefined {
  const further = FURTHER_ADDRESSES.get(name) ?? FURTHER_ADDRESSES.get(`${driver?.name} driver`);
  if (unknownToLinux || ['pca9555', 'pca9535'].includes(name) || (category === 'pmbus' && !further)) return undefined;
  return [...addresses, ...(further ?? [])];
}

export function impossibleAddress({ address, name, place }: DeviceDescription, chip: ChipDefinition): Finding[] {
  const possible = possibleAddresses(chip);
  if (chip.addresses.includes(address) || (possible ?? FREE_ADDRESSES).includes(address)) return [];
  // Its 8-bit form, or hex digits without their 0x.
  const meant = [address / 2, parseInt(String(address), 16)].find((other) => possible?.includes(other));
  const cause = `${chip.name} cannot be at ${hex(address)}, but only at ${describeAddresses(possible ?? FREE_ADDRESSES)}`;
  const mend = `${meant === undefined ? '' : `write ${hex(meant)} if that was meant, or else `}correct the address or the part`;
  return [{ rule: 'impossible-address', place, subject: name, device: name, cause, mend }];
}

/** Whether a channel can be connected while Linux is busy elsewhere. */
function staysConnected({ mux, segment, parent }: PlacedSegment, chips: ChipsByName): boolean {
  const channel = segment as ChannelDescription;
  if (!mux) {
    const { idleState } = parent?.segment.gpioMuxes?.find(({ channels }) => channels.includes(channel)) ?? {};
    return idleState === undefined || idleState === channel.channel;
  }
  // An arbiter lets go of its bus, and of a mux that is not modelled nothing is known.
  if ((chips.get(mux.chip ?? '')?.muxChannels ?? 0) < 2) return false;
  const properties = new PropertyReader(mux.properties);
  const idleState =
    properties.signedNumber('idle-state') ?? (properties.has('i2c-mux-idle-disconnect') ? DISCONNECTS : STAYS);
  return idleState === STAYS || idleState === channel.channel;
}

interface Behind {
  device: DeviceDescription;
  /** The channel of the mux in hand that leads to it. */
  through: PlacedSegment;
  lingers: boolean;
}

function muxOf({ mux, segment, parent }: PlacedSegment): object | undefined {
  return mux ?? parent?.segment.gpioMuxes?.find(({ channels }) => channels.includes(segment as ChannelDescription));
}

/** For each segment, what lies behind its muxes, by address. */
function devicesBehind(segments: readonly PlacedSegment[], chips: ChipsByName): Map<number, Behind[]>[] {
  const bySegment = new Map<PlacedSegment, Map<number, Behind[]>>();
  for (const placed of segments) {
    let lingers = true;
    for (let through = placed; through.parent; through = through.parent) {
      lingers &&= staysConnected(through, chips);
      const byAddress = bySegment.get(through.parent) ?? new Map<number, Behind[]>();
      bySegment.set(through.parent, byAddress);
      for (const device of placed.segment.devices) {
        if (!byAddress.has(device.address)) byAddress.set(device.address, []);
        byAddress.get(device.address)?.push({ device, through, lingers });
      }
    }
  }
  return [...bySegment.values()];
}

function mendOfMux(mux: DeviceDescription | undefined): string {
  if (!mux) return 'give the mux the idle-state of an empty channel';
  const inTree = 'give the mux "i2c-mux-idle-disconnect"';
  return mux.isExposed ? `${inTree} in the devicetree, or write -2 to its idle_state` : inTree;
}

/** Linux selects the mux on the way to a device, and leaves that mux's siblings as they are. */
export function muxCollisions(segments: readonly PlacedSegment[], chips: ChipsByName): Finding[] {
  const clashes = new Map<object | undefined, { own: Behind; other: Behind; addresses: Set<number> }>();
  for (const [address, all] of devicesBehind(segments, chips).flatMap((byAddress) => [...byAddress])) {
    const onePerMux = (some: Behind[]): Behind[] => [...new Map(some.map((one) => [muxOf(one.through), one])).values()];
    const others = onePerMux(all);
    for (const own of onePerMux(all.filter(({ lingers }) => lingers))) {
      const mux = muxOf(own.through);
      const other = others.find(({ through }) => muxOf(through) !== mux);
      if (other && !clashes.has(mux)) clashes.set(mux, { own, other, addresses: new Set() });
      if (other) clashes.get(mux)?.addresses.add(address);
    }
  }
  return [...clashes.values()].map(({ own, other, addresses }) => {
    const { mux } = own.through;
    const [name, sibling] = [own, other].map(({ through }) => through.mux?.name ?? 'a GPIO mux');
    const where = briefly([...addresses].sort((a, b) => a - b).map((address) => hex(address)));
    return {
      rule: 'mux-collision',
      place: (mux ?? own.device).place,
      subject: name,
      device: mux?.name,
      cause:
        `${name} stays connected after a transfer, so ${own.device.name} behind it also answers for ` +
        `${other.device.name} behind ${sibling} (at ${where})`,
      mend: mendOfMux(mux),
    };
  });
}
