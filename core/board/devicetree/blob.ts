import { InputError } from '../../base/input-error';
import { hex } from '../../base/numbers';
import { MAX_DEPTH, tooDeep } from '../limits';
import { decodeUtf8 } from '../../base/text';
import { Devicetree, type DtNode } from './node';
import { applyFragments } from './overlay';

const MAGIC = [0xd0, 0x0d, 0xfe, 0xed];
const HEADER_BYTES = 36;
const HEADER = { totalSize: 4, structure: 8, strings: 12, version: 20, lastCompatibleVersion: 24 };
const TOKEN = { beginNode: 1, endNode: 2, property: 3, nop: 4, end: 9 };
const OLDEST_VERSION = 16;
const NEWEST_VERSION = 17;
const LONGEST_NAME = 1024;

export function isBlob(bytes: Uint8Array): boolean {
  return MAGIC.every((byte, index) => bytes[index] === byte);
}

class BlobReader {
  private readonly view: DataView;
  private readonly propertyNames = new Map<number, string>();
  private offset = 0;

  constructor(
    private readonly bytes: Uint8Array,
    private readonly tree: Devicetree,
  ) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  read(): void {
    this.checkHeader();
    const { tree } = this;
    const stringsOffset = this.view.getUint32(HEADER.strings);
    this.offset = this.view.getUint32(HEADER.structure);
    let node: DtNode | undefined;
    let hasRoot = false;
    for (let token = this.word(); token !== TOKEN.end; token = this.word()) {
      if (token === TOKEN.beginNode && (node || !hasRoot)) {
        const name = decodeUtf8(this.take(this.nameAt(this.offset).length + 1).subarray(0, -1));
        node = node ? tree.addNode(name, node, tree.fileName) : tree.root;
        hasRoot = true;
        if (node.depth > MAX_DEPTH) throw tooDeep(tree.fileName, 'nodes');
      } else if (token === TOKEN.endNode && node) {
        node = node.parent;
      } else if (token === TOKEN.property && node) {
        const length = this.word();
        tree.countValue();
        node.properties.set(this.propertyNameAt(stringsOffset + this.word()), this.take(length));
      } else if (token !== TOKEN.nop) {
        this.damaged(`the token ${hex(token)} is out of place`);
      }
    }
    if (node || !hasRoot) this.damaged('its nodes do not add up');
  }

  private checkHeader(): void {
    const { bytes, view } = this;
    const size = bytes.length < HEADER_BYTES ? HEADER_BYTES : view.getUint32(HEADER.totalSize);
    if (bytes.length < size) this.fail(`the blob is cut off: it has ${bytes.length} of ${size} bytes; copy it again`);
    const version = view.getUint32(HEADER.version);
    if (version < OLDEST_VERSION || view.getUint32(HEADER.lastCompatibleVersion) > NEWEST_VERSION) {
      this.fail(`blob version ${version} cannot be read; compile it as version ${NEWEST_VERSION}`);
    }
  }

  private word(): number {
    return this.view.getUint32(this.pass(4));
  }

  private take(length: number): Uint8Array {
    const start = this.pass(length);
    return this.bytes.subarray(start, start + length);
  }

  /** Passes the padding to a whole word too. Gives the offset before. */
  private pass(length: number): number {
    const start = this.offset;
    if (start + length > this.bytes.length) this.damaged('a value runs past its end');
    this.offset += Math.ceil(length / 4) * 4;
    return start;
  }

  private propertyNameAt(offset: number): string {
    let name = this.propertyNames.get(offset);
    if (name === undefined) this.propertyNames.set(offset, (name = decodeUtf8(this.nameAt(offset))));
    return name;
  }

  private nameAt(offset: number): Uint8Array {
    const length = this.bytes.subarray(offset, offset + LONGEST_NAME).indexOf(0);
    return length < 0 ? this.damaged('a name has no end') : this.bytes.subarray(offset, offset + length);
  }

  private damaged(cause: string): never {
    this.fail(`the blob is damaged near byte ${hex(this.offset)}: ${cause}; copy it again, in binary mode`);
  }

  private fail(reason: string): never {
    throw new InputError(this.tree.fileName, reason);
  }
}

/** Reads a flattened devicetree. */
export function readBlob(bytes: Uint8Array, fileName: string): Devicetree {
  const tree = new Devicetree(fileName);
  new BlobReader(bytes, tree).read();
  for (const node of tree.nodes()) {
    const phandle = node.cell('phandle') ?? node.cell('linux,phandle');
    if (phandle) tree.phandles.set(phandle, node);
  }
  applyFragments(tree);
  return tree;
}
