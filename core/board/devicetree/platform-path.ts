import type { DtNode } from './node';

function joinCells(cells: number[]): bigint {
  return cells.reduce((value, cell) => (value << 32n) | BigInt(cell), 0n);
}

function cellCount(bus: DtNode | undefined, name: '#address-cells' | '#size-cells'): number {
  if (!bus) return 1;
  return Math.min(bus.cell(name) ?? cellCount(bus.parent, name), 4);
}

/** An address on `bus`, as its parent sees it. */
function throughRanges(address: bigint, bus: DtNode): bigint | undefined {
  const ranges = bus.cells('ranges');
  if (!ranges || ranges.length === 0) return ranges && address;
  const counts = [
    cellCount(bus, '#address-cells'),
    cellCount(bus.parent, '#address-cells'),
    cellCount(bus, '#size-cells'),
  ];
  for (let at = 0; at < ranges.length && counts[0] > 0;) {
    const [child, parent, size] = counts.map((count) => joinCells(ranges.slice(at, (at += count))));
    if (address >= child && address < child + size) return address - child + parent;
  }
  return undefined;
}

function cpuAddress(node: DtNode): bigint | undefined {
  const reg = node.cells('reg');
  if (!reg || cellCount(node.parent, '#size-cells') === 0) return undefined;
  let address: bigint | undefined = joinCells(reg.slice(0, cellCount(node.parent, '#address-cells')));
  for (let bus = node.parent; bus?.parent && address !== undefined; bus = bus.parent) {
    address = throughRanges(address, bus);
  }
  return address;
}

/** What Linux calls a node's platform device: `1e78a080.i2c`, or `ahb:apb` for one without an address. */
export function platformName(node: DtNode): string {
  const address = cpuAddress(node);
  if (address !== undefined) return `${address.toString(16)}.${node.baseName}`;
  return node.parent?.parent ? `${platformName(node.parent)}:${node.name}` : node.name;
}

/** Its folder below /sys/devices. */
export function platformPath(node: DtNode): string {
  return node.parent ? `${platformPath(node.parent)}/${platformName(node)}` : 'platform';
}
