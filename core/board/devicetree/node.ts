import { tooMany } from '../limits';
import { range } from '../../base/numbers';
import { decodeUtf8 } from '../../base/text';
import type { BadNode } from '../../hardware/description';

/** Far above any real board's, and low enough to keep a 16 MiB file within memory. */
const MAX_NODES = 100_000;
const MAX_VALUES = 400_000;

/** A devicetree node. Values are bytes, as in a blob, so that a source and its blob read alike. */
export class DtNode {
  readonly children = new Map<string, DtNode>();
  /** Null is a value that rests on a macro from a missing include. */
  readonly properties = new Map<string, Uint8Array | null>();
  readonly depth: number;

  constructor(
    /** With its unit address. A node that only a missing include defines is `&label`, and has no parent. */
    readonly name: string,
    readonly parent: DtNode | undefined,
    /** `file:line`, or only the file for a blob. */
    readonly origin: string,
  ) {
    this.depth = parent ? parent.depth + 1 : 0;
    parent?.children.set(name, this);
  }

  get path(): string {
    if (!this.parent) return this.name || '/';
    return `${this.parent.path.replace(/^\/$/, '')}/${this.name}`;
  }

  get baseName(): string {
    return this.name.split('@')[0];
  }

  get unitAddress(): number | undefined {
    const digits = /@(?:0x)?([\da-f]+)$/i.exec(this.name)?.[1];
    return digits === undefined ? undefined : parseInt(digits, 16);
  }

  get compatible(): string[] {
    return this.strings('compatible') ?? [];
  }

  get isEnabled(): boolean {
    return ['okay', 'ok'].includes(this.strings('status')?.[0] ?? 'okay');
  }

  /** It is enabled, and so is all that holds it. */
  get isReached(): boolean {
    return this.isEnabled && (this.parent?.isReached ?? true);
  }

  cells(name: string): number[] | undefined {
    const bytes = this.properties.get(name);
    if (!bytes || bytes.length % 4 !== 0) return undefined;
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    return range(bytes.length / 4).map((index) => view.getUint32(4 * index));
  }

  cell(name: string): number | undefined {
    return this.cells(name)?.[0];
  }

  strings(name: string): string[] | undefined {
    const bytes = this.properties.get(name);
    return bytes?.at(-1) === 0 ? decodeUtf8(bytes.subarray(0, -1)).split('\0') : undefined;
  }

  /** The node at a path below this one. */
  find(path: string): DtNode | undefined {
    const names = path.split('/').filter((name) => name !== '');
    return names.reduce<DtNode | undefined>((node, name) => node?.children.get(name), this);
  }

  *subtree(): Generator<DtNode> {
    const pending: DtNode[] = [this];
    for (let node = pending.pop(); node; node = pending.pop()) {
      yield node;
      for (const child of [...node.children.values()].reverse()) pending.push(child);
    }
  }
}

export class Devicetree {
  readonly root: DtNode;
  /** The nodes that a source refers to and a missing include defines, by label. */
  readonly outside = new Map<string, DtNode>();
  /** Those of them that the source adds to. */
  readonly amendedOutside = new Set<DtNode>();
  readonly missingIncludes = new Set<string>();
  readonly phandles = new Map<number, DtNode>();
  readonly warnings: string[] = [];
  readonly badNodes: BadNode[] = [];
  /** It is meant to be laid over another tree, so it need not define what it refers to. */
  isOverlay = false;
  private nodeCount = 0;
  private valueCount = 0;

  constructor(readonly fileName: string) {
    this.root = new DtNode('', undefined, fileName);
  }

  addNode(name: string, parent: DtNode | undefined, origin: string): DtNode {
    if (++this.nodeCount > MAX_NODES) throw tooMany(this.fileName, '100,000 nodes');
    return new DtNode(name, parent, origin);
  }

  /** The node that stands for a label which this file does not define. */
  outsideNode(label: string, origin: string): DtNode {
    let node = this.outside.get(label);
    if (!node) this.outside.set(label, (node = this.addNode(`&${label}`, undefined, origin)));
    return node;
  }

  /** To be called for each property, label and reference. */
  countValue(): void {
    if (++this.valueCount > MAX_VALUES) throw tooMany(this.fileName, '400,000 properties, labels and references');
  }

  *nodes(): Generator<DtNode> {
    for (const top of [this.root, ...this.outside.values()]) yield* top.subtree();
  }

  /** By a path from the root, or from a node outside: `&i2c3/mux@70`. */
  find(path: string): DtNode | undefined {
    const [, label, rest] = /^(?:&(\w+))?(.*)$/s.exec(path) ?? [];
    return (label ? this.outside.get(label) : this.root)?.find(rest);
  }

  /** The node that the first cell of a property points to. */
  target(node: DtNode, property: string): DtNode | undefined {
    return this.phandles.get(node.cell(property) ?? 0);
  }

  placeOf(node: DtNode): string {
    return node.origin === this.fileName ? `${this.fileName}:${node.path}` : node.origin;
  }

  /** `text` carries on from the node's name. With a `mend`, it is a mistake in the tree, and no limit of ours. */
  warn(node: DtNode, text: string, mend?: string): void {
    const subject = node.origin === this.fileName ? node.name : node.path;
    this.warnings.push(`${this.placeOf(node)}: ${subject} ${text}`);
    if (mend) this.badNodes.push({ place: this.placeOf(node), subject: node.name, cause: `${subject} ${text}`, mend });
  }
}
