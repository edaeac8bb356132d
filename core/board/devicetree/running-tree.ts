import type { NodeDescription } from '../../hardware/description';
import type { Devicetree, DtNode } from './node';
import { knownOutside } from './socs';

/** The tree as a running Linux has it. What a missing include defines goes where that file would have put it. */

/** A call takes only so many arguments. */
const PIECE_BYTES = 4096;

function asText(bytes: Uint8Array): string {
  if (bytes.length <= PIECE_BYTES) return Reflect.apply(String.fromCharCode, null, bytes) as string;
  const half = bytes.length >> 1;
  return asText(bytes.subarray(0, half)) + asText(bytes.subarray(half));
}

/** Where the SoC is unknown, a node of a missing include is a child of the root that is named for its label. */
export function nodePath(tree: Devicetree, node: DtNode): string {
  if (node.parent) return `${nodePath(tree, node.parent)}/${node.name}`;
  return node === tree.root ? '' : (knownOutside(tree, node)?.nodePath ?? `/${node.name.slice(1)}`);
}

/** A source's reader keeps the phandles that it gives out beside the nodes, where `dtc` adds a property. */
function describeNode(node: DtNode, phandles: ReadonlyMap<DtNode, number>): NodeDescription {
  const properties: [string, string][] = [];
  node.properties.forEach((bytes, key) => bytes && properties.push([key, asText(bytes)]));
  const phandle = phandles.get(node);
  if (phandle !== undefined && !node.properties.has('phandle') && !node.properties.has('linux,phandle'))
    properties.push(['phandle', asText(Uint8Array.from([24, 16, 8, 0], (shift) => phandle >>> shift))]);
  return {
    name: node.name,
    properties,
    children: [...node.children.values()].map((child) => describeNode(child, phandles)),
  };
}

function nodeAt(root: NodeDescription, path: string): NodeDescription {
  let node = root;
  for (const name of path.split('/').slice(1)) {
    const { children } = node;
    node = children.find((child) => child.name === name) ?? { name, properties: [], children: [] };
    if (!children.includes(node)) children.push(node);
  }
  return node;
}

/** `buses` are the controllers' nodes, which are there even if the source only refers to them. */
export function runningTree(tree: Devicetree, buses: Iterable<DtNode>): NodeDescription {
  const phandles = new Map([...tree.phandles].map(([phandle, node]) => [node, phandle]));
  const root = describeNode(tree.root, phandles);
  for (const outside of new Set([...tree.amendedOutside, ...buses])) {
    if (outside.parent) continue;
    const node = nodeAt(root, nodePath(tree, outside));
    const { properties, children } = describeNode(outside, phandles);
    const compatible = knownOutside(tree, outside)?.compatible;
    if (compatible && !outside.properties.has('compatible')) properties.unshift(['compatible', `${compatible}\0`]);
    node.properties = node.properties.concat(properties);
    node.children = node.children.concat(children);
  }
  return root;
}
