import type { Device } from '../bus/device';
import type { Hardware } from '../bus/hardware';
import type { GpioMux, Segment } from '../bus/segment';
import { hex } from '../sim/numbers';

/** One line of the device tree. Nothing in it changes while the board runs. */
export interface TreeNode {
  /** `device:NAME`, `bus:N` (a controller or a mux channel), `gpio-mux:NAME` or `isa`. */
  key: string;
  kind: 'bus' | 'channel' | 'gpio-mux' | 'isa' | 'device';
  parent: string | null;
  depth: number;
  label: string;
  detail: string;
  /** The Linux bus that it is, or is on. */
  bus: number | null;
  /** For a device: its address as text, and its place as `3-0048`. */
  address?: string;
  id?: string;
  /** A bus or channel with nothing on it. */
  empty?: boolean;
}

export function partName({ description: { chip, compatible } }: Device): string {
  return chip ?? compatible?.[0] ?? 'unknown part';
}

function isEmpty({ devices, gpioMuxes }: Segment): boolean {
  return devices.length + gpioMuxes.length === 0;
}

/** Depth first. */
export function treeView(hardware: Hardware): TreeNode[] {
  const nodes: TreeNode[] = [];

  function add(parent: TreeNode | null, node: Omit<TreeNode, 'parent' | 'depth'>): TreeNode {
    const placed = { ...node, parent: parent?.key ?? null, depth: parent ? parent.depth + 1 : 0 };
    nodes.push(placed);
    return placed;
  }

  function addSegment(parent: TreeNode | null, segment: Segment, detail: string): void {
    const bus = segment.number;
    const kind = parent ? 'channel' : 'bus';
    const node = add(parent, { key: `bus:${bus}`, kind, label: `i2c-${bus}`, detail, bus, empty: isEmpty(segment) });
    for (const device of segment.devices) addDevice(node, device);
    for (const mux of segment.gpioMuxes) {
      const label = mux.description.name;
      addChannels(add(node, { key: `gpio-mux:${label}`, kind: 'gpio-mux', label, detail: 'GPIO mux', bus }), mux);
    }
  }

  function addChannels(parent: TreeNode, { channels }: Device | GpioMux): void {
    channels.forEach((segment, channel) => addSegment(parent, segment, `channel ${channel}`));
  }

  function addDevice(parent: TreeNode, device: Device): void {
    const { name, id, address } = device;
    const place = { bus: parent.bus, address: hex(address), id };
    const node = add(parent, {
      key: `device:${name}`,
      kind: 'device',
      label: name,
      detail: partName(device),
      ...place,
    });
    addChannels(node, device);
  }

  for (const { segment, speedHz } of hardware.buses) addSegment(null, segment, `${speedHz / 1000} kHz`);
  const onIsa = hardware.devices.filter(({ segment }) => !segment);
  if (onIsa.length > 0) {
    const isa = add(null, { key: 'isa', kind: 'isa', label: 'ISA', detail: 'I/O ports', bus: null });
    for (const device of onIsa) addDevice(isa, device);
  }
  return nodes;
}
