import { InputError } from '../base/input-error';
import { hex } from '../base/numbers';
import type { RegisterImage } from '../hardware/description';
import { CELLS_PER_ROW, readCells, readRow, type Row } from './dump-row';
import { withPlainSpaces } from '../base/text';

/** What the lines above a table say about it. */
interface Preamble {
  bus?: number;
  address?: number;
  /** From `-r FIRST-LAST`. */
  firstRegister?: number;
}

export interface Dump extends Preamble {
  image: RegisterImage;
  /** Of its first row. */
  line: number;
  /** Runs of registers that the paste leaves out between two rows, such as `0x40-0xaf`. */
  gaps: string[];
  /** The text around it that may be about it. */
  remarks: string;
}

const MAX_DUMPS = 1000;
const LONGEST_LINE = 400;
const REMARK_LINES = 40;
const HEADER = /0,8\s+1,9|0\s+1\s+2\s+3\s+4\s+5\s+6\s+7\s+8\s+9\s+a/i;
const COMMAND = /i2cdump\s.*?(?<![\w-])(?:i2c-)?(\d+)\s+(0x[\da-f]+|\d+)\b/i;
const RANGE = /\s-[a-z]*r\s*(0x[\da-f]+|\d+)-\w+/i;
const ANNOUNCEMENT = /\/dev\/i2c[-/](\d+), address (0x[\da-f]+)/i;
const TERMINAL_CODE = /\p{Cc}\[[\d;?]*[a-z]/giu;

function readPreamble(line: string): Preamble | undefined {
  const range = RANGE.exec(line);
  const found = COMMAND.exec(line.replace(RANGE, '')) ?? ANNOUNCEMENT.exec(line);
  if (!found) return undefined;
  return { bus: Number(found[1]), address: Number(found[2]), ...(range && { firstRegister: Number(range[1]) }) };
}

/** Gathers rows into dumps. */
class Collector {
  readonly dumps: Dump[] = [];
  private preamble: Preamble = {};
  /** The latest lines that are no row, since the last table began. */
  private remarks: string[] = [];
  private open: { dump: Dump; rowStart: number; next: number; line: number } | undefined;

  constructor(private readonly fileName: string) {}

  take(text: string, line: number): void {
    const row = readRow(text, `${this.fileName}:${line}`);
    if (row) return this.addRow(row, line);
    if (this.remarks.push(text) > REMARK_LINES) this.remarks.shift();
    const preamble = readPreamble(text);
    if (preamble) this.preamble = { ...this.preamble, ...preamble };
    if (preamble || HEADER.test(text)) this.open = undefined;
    else this.continueRow(text, line);
  }

  /** What follows the only table is about it too. */
  finish(): void {
    if (this.dumps.length === 1) this.dumps[0].remarks += `\n${this.remarks.join('\n')}`;
  }

  private addRow({ start, width, blanks, cells }: Row, line: number): void {
    const { open } = this;
    const carriesOn = open && open.dump.image.width === width && start > open.rowStart;
    const dump = carriesOn ? open.dump : this.startDump(width, line);
    let first = start + blanks;
    // A web page drops the blanks in front of a range, but the command still tells where it starts.
    const stated = carriesOn ? first : (dump.firstRegister ?? first);
    if (stated > first && stated + cells.length <= start + CELLS_PER_ROW[width]) first = stated;
    if (carriesOn && first > open.next) dump.gaps.push(`${hex(open.next)}-${hex(first - 1)}`);
    dump.image.cells.splice(first, cells.length, ...cells);
    this.open = { dump, rowStart: start, next: first + cells.length, line };
  }

  /** Mail wraps a long row onto the next line. */
  private continueRow(text: string, line: number): void {
    const { open } = this;
    if (open?.line !== line - 1) return;
    const { width, cells: image } = open.dump.image;
    const room = open.rowStart + CELLS_PER_ROW[width] - open.next;
    const { cells } = readCells(text.replace(/^[\s>|]*/, ' '), width, room);
    if (cells.length !== room) return;
    image.splice(open.next, room, ...cells);
    open.next += room;
  }

  private startDump(width: RegisterImage['width'], line: number): Dump {
    const { bus, address } = this.preamble;
    const first = this.dumps.find((other) => address !== undefined && other.address === address && other.bus === bus);
    const remarks = [first?.remarks ?? '', ...this.remarks.splice(0)].join('\n');
    const image = { width, cells: Array<number | null>(256).fill(null) };
    const dump = { ...this.preamble, image, line, gaps: [], remarks };
    if (this.dumps.push(dump) > MAX_DUMPS) {
      throw new InputError({ file: this.fileName, line }, 'more than the limit of 1,000 dumps in one file; split it');
    }
    this.preamble = {};
    return dump;
  }
}

/** Reads every `i2cdump` table in a paste, whatever stands around them. There is at least one, or it throws. */
export function readDumps(text: string, fileName: string): Dump[] {
  const collector = new Collector(fileName);
  let line = 0;
  for (const [whole] of text.matchAll(/[^\r\n]*(?:\r*\n|\r|$)/g)) {
    line++;
    if (whole.length < 3) continue;
    const plain = withPlainSpaces(whole.slice(0, LONGEST_LINE)).replace(TERMINAL_CODE, '');
    // Mail keeps the spaces at the end of a line as `=20`.
    collector.take(plain.trimEnd().replace(/(=20)+$/, ''), line);
  }
  collector.finish();
  if (collector.dumps.length > 0) return collector.dumps;
  const cause = text.trim() === '' ? 'the file is empty' : 'no i2cdump table was found';
  throw new InputError(fileName, `${cause}; paste the output of i2cdump, with rows such as "00: 19 00 4b 50"`);
}

/** `word dump of 0x48 on line 30`. */
export function describeDump({ image, address, line }: Omit<Dump, 'remarks'>): string {
  return `${image.width} dump${address === undefined ? '' : ` of ${hex(address)}`} on line ${line}`;
}

export function noDumpOf(chip: string): string {
  return `a ${chip} has 16-bit register addresses, which i2cdump cannot send, so no dump is of one`;
}
