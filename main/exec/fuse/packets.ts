import { constants } from 'node:fs';
import type { Entry } from './entries';

/** The layout of FUSE's packets, for version 7.31 of the protocol on a little-endian machine. See fuse(4). */

export const Opcode = {
  Lookup: 1,
  Forget: 2,
  GetAttributes: 3,
  SetAttributes: 4,
  ReadLink: 5,
  MakeLink: 6,
  MakeNode: 8,
  MakeFolder: 9,
  Unlink: 10,
  RemoveFolder: 11,
  Rename: 12,
  HardLink: 13,
  Open: 14,
  Read: 15,
  Write: 16,
  Statistics: 17,
  Release: 18,
  Start: 26,
  OpenFolder: 27,
  ReadFolder: 28,
  ReleaseFolder: 29,
  Create: 35,
  Interrupt: 36,
  Control: 39,
  Poll: 40,
  ForgetMany: 42,
} as const;

const LONGEST_WRITE_BYTES = 65_536;
/** The kernel wants room for the longest write and its headers. */
export const LONGEST_PACKET_BYTES = LONGEST_WRITE_BYTES + 4096;
export const ROOT_NODE = 1;
export const NOTHING = Buffer.alloc(0);

/**
 * FUSE cannot tell inotify of a name that its server adds. So the relay renames this file to that name, which changes
 * nothing but makes the event. It does so for a notice of our own, which holds paths from the root, a line each.
 */
export const HERALD = '.herald';
const NEW_NAMES_NOTICE = 1000;

const REQUEST_HEAD_BYTES = 40;
const REPLY_HEAD_BYTES = 16;
const VERSION = { major: 7, minor: 31 };
const Wish = { TRUNCATE_WITH_OPEN: 1 << 3, LONG_WRITES: 1 << 5, LOOK_UP_IN_PARALLEL: 1 << 18, KEEP_LINKS: 1 << 23 };
const Opened = { UNCACHED: 1, STREAM: (1 << 2) | (1 << 4) };
const MOST_BACKGROUND_REQUESTS = 1024;
const POLL_NOTICE = 1;
const LASTING_SECONDS = 86_400;
const PAGE_BYTES = 4096;
const TYPES = { folder: constants.S_IFDIR, file: constants.S_IFREG, link: constants.S_IFLNK };
const STARTED_SECONDS = Math.floor(Date.now() / 1000);

export interface Request {
  opcode: number;
  unique: number;
  node: number;
  thread: number;
  body: Buffer;
}

/** Exact as far as 2^53, which is past every count and every address of a program. */
export function longAt(bytes: Buffer, offset: number): number {
  return bytes.readUInt32LE(offset) + bytes.readUInt32LE(offset + 4) * 2 ** 32;
}

function putLong(bytes: Buffer, offset: number, value: number): void {
  bytes.writeUInt32LE(value % 2 ** 32, offset);
  bytes.writeUInt32LE(Math.floor(value / 2 ** 32), offset + 4);
}

/** A small buffer from Node's pool is several times as cheap as one of its own. */
const zeros = (sizeBytes: number): Buffer => Buffer.allocUnsafe(sizeBytes).fill(0);

/** Hands over each whole packet of a stream, and gives what is left. Requests and replies both start with their length. */
export function takePackets(stream: Buffer, take: (packet: Buffer) => void): Buffer {
  let start = 0;
  while (stream.length - start >= REPLY_HEAD_BYTES) {
    const length = stream.readUInt32LE(start);
    if (length < REPLY_HEAD_BYTES || length > 16 * LONGEST_PACKET_BYTES) throw new Error('this is no FUSE packet');
    if (stream.length - start < length) break;
    take(stream.subarray(start, (start += length)));
  }
  return stream.subarray(start);
}

export function requestIn(packet: Buffer): Request {
  return {
    opcode: packet.readUInt32LE(4),
    unique: longAt(packet, 8),
    node: longAt(packet, 16),
    thread: packet.readUInt32LE(32),
    body: packet.subarray(REQUEST_HEAD_BYTES),
  };
}

/** `status` is 0 or a negative errno. */
export function reply(unique: number, status: number, body: Uint8Array = NOTHING): Buffer {
  const packet = Buffer.allocUnsafe(REPLY_HEAD_BYTES + body.length);
  packet.writeUInt32LE(packet.length, 0);
  packet.writeInt32LE(status, 4);
  putLong(packet, 8, unique);
  packet.set(body, REPLY_HEAD_BYTES);
  return packet;
}

/** Wakes whoever polls the file that the kernel knows by this handle. */
export function pollNotice(kernelHandle: Uint8Array): Buffer {
  return reply(0, POLL_NOTICE, kernelHandle);
}

export function newNamesNotice(paths: readonly string[]): Buffer {
  return reply(0, NEW_NAMES_NOTICE, Buffer.from(paths.join('\n')));
}

/** Undefined for any other packet. */
export function newNamesIn(packet: Buffer): string[] | undefined {
  return packet.readInt32LE(4) === NEW_NAMES_NOTICE ? packet.toString('utf8', REPLY_HEAD_BYTES).split('\n') : undefined;
}

/** A reply that is one number, and padding. */
export function numberBody(value: number, sizeBytes: number): Buffer {
  const body = zeros(sizeBytes);
  body.writeUInt32LE(value);
  return body;
}

export function startBody(request: Buffer): Buffer {
  const body = numberBody(VERSION.major, 64);
  body.writeUInt32LE(VERSION.minor, 4);
  body.writeUInt32LE(request.readUInt32LE(12) & Object.values(Wish).reduce((all, wish) => all | wish), 12);
  body.writeUInt16LE(MOST_BACKGROUND_REQUESTS, 16);
  body.writeUInt16LE(MOST_BACKGROUND_REQUESTS, 18);
  body.writeUInt32LE(LONGEST_WRITE_BYTES, 20);
  return body;
}

export function statisticsBody(): Buffer {
  const body = zeros(80);
  body.writeUInt32LE(PAGE_BYTES, 40);
  body.writeUInt32LE(255, 44);
  body.writeUInt32LE(PAGE_BYTES, 48);
  return body;
}

/** `headBytes` are left free before the attributes. */
function withAttributes(headBytes: number, node: number, entry: Entry): Buffer {
  const body = zeros(headBytes + 88);
  const permissions = entry.kind === 'file' ? entry.mode : entry.kind === 'link' ? 0o777 : 0o755;
  putLong(body, headBytes, node);
  if (entry.kind === 'file') putLong(body, headBytes + 8, entry.sizeBytes);
  if (entry.kind === 'link') putLong(body, headBytes + 8, Buffer.byteLength(entry.text));
  for (const offset of [24, 32, 40]) putLong(body, headBytes + offset, STARTED_SECONDS);
  body.writeUInt32LE(TYPES[entry.kind] | permissions, headBytes + 60);
  // For a folder, 1 tells `find` that the number of its subfolders is not known.
  body.writeUInt32LE(1, headBytes + 64);
  body.writeUInt32LE(PAGE_BYTES, headBytes + 80);
  return body;
}

export function attributesBody(node: number, entry: Entry): Buffer {
  const body = withAttributes(16, node, entry);
  if (entry.isLasting) putLong(body, 0, LASTING_SECONDS);
  return body;
}

export function entryBody(node: number, entry: Entry): Buffer {
  const body = withAttributes(40, node, entry);
  putLong(body, 0, node);
  if (entry.isLasting) for (const offset of [16, 24]) putLong(body, offset, LASTING_SECONDS);
  return body;
}

export function openedBody(handle: number, how: 'folder' | 'file' | 'stream'): Buffer {
  const body = zeros(16);
  putLong(body, 0, handle);
  if (how !== 'folder') body.writeUInt32LE(Opened.UNCACHED | (how === 'stream' ? Opened.STREAM : 0), 8);
  return body;
}

/** One name of a folder's listing. The next read starts at `position`. */
export function listingRecord(name: string, node: number, kind: Entry['kind'], position: number): Buffer {
  const nameBytes = Buffer.byteLength(name);
  const record = zeros(24 + Math.ceil(nameBytes / 8) * 8);
  putLong(record, 0, node);
  putLong(record, 8, position);
  record.writeUInt32LE(nameBytes, 16);
  record.writeUInt32LE(TYPES[kind] >> 12, 20);
  record.write(name, 24);
  return record;
}
