/**
 * A block is a gzip member whose header has one extra field, `RB`, with the member's length. So `zcat` reads a
 * recording, and we can step from block to block, and find the next one after damage.
 */
export const BLOCK_MARK = Buffer.from([0x1f, 0x8b, 8, 4, 0, 0, 0, 0, 0, 0xff, 8, 0, 0x52, 0x42, 4, 0]);
export const BLOCK_HEADER_BYTES = BLOCK_MARK.length + 4;
const PLAIN_HEADER_BYTES = 10;

export function withBlockHeader(member: Buffer): Buffer {
  const block = Buffer.concat([BLOCK_MARK, Buffer.alloc(4), member.subarray(PLAIN_HEADER_BYTES)]);
  block.writeUInt32LE(block.length, BLOCK_MARK.length);
  return block;
}

/** Undefined if these bytes do not begin a block. */
export function blockLength(header: Buffer): number | undefined {
  const isBlock = header.length >= BLOCK_HEADER_BYTES && BLOCK_MARK.equals(header.subarray(0, BLOCK_MARK.length));
  const length = isBlock ? header.readUInt32LE(BLOCK_MARK.length) : 0;
  return length > BLOCK_HEADER_BYTES ? length : undefined;
}
