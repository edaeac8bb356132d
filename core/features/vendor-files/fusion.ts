/** The CSV scripts that TI's Fusion Digital Power Designer exports for a programmer, by TI's SLUAAW9. */
import { ALL, Code } from '../../chips/pmbus/codes';
import { standardCommand } from '../../chips/pmbus/commands';
import { addressByte, pecOf } from '../../hardware/pec';
import { cellsOf, type Delimiter } from '../../base/csv';
import { fromLowFirst, hex } from '../../base/numbers';
import { quoted } from '../../base/text';
import {
  badLine,
  hexBytesAt,
  hexNumberAt,
  type CommandWrite,
  type Line,
  type VendorFile,
  type VendorFormat,
} from './config';

const HEADER = /^"?Comment\W+Format=CSV/i;
const WIDTHS: Readonly<Record<string, number | undefined>> = { writebyte: 1, writeword: 2 };
/** The reads only check what was written. */
const PASSED_OVER = ['comment', 'pause', 'reset', 'readbyte', 'readword', 'blockread'];

/** The first line's choices. Undefined where it has none. */
interface Options {
  hasPec: boolean | undefined;
  hasAddress: boolean;
  hasBlockLength: boolean | undefined;
  isLowFirst: boolean;
}

function optionsOf(header: Line): Options {
  const flag = (name: string): boolean | undefined => {
    const value = new RegExp(`\\b${name}=(true|false)`, 'i').exec(header.text)?.[1];
    return value === undefined ? undefined : value.toLowerCase() === 'true';
  };
  if (flag('BreakOutBytes'))
    throw badLine(header, 'a script with a cell for each byte is not read; export it with BreakOutBytes off');
  return {
    hasPec: flag('PEC'),
    hasAddress: flag('HasAddress') ?? true,
    hasBlockLength: flag('IncludeBlockLength'),
    isLowFirst: flag('SMBusWordCommandBytesOrderAsLowByteFirst') ?? true,
  };
}

function valueAt(
  at: Line,
  request: string,
  head: readonly number[] | undefined,
  text: string,
  options: Options,
): CommandWrite['value'] {
  const { hasPec, hasBlockLength, isLowFirst } = options;
  const width = WIDTHS[request];
  if (hasPec === undefined || (!width && hasBlockLength === undefined))
    throw badLine(
      at,
      'the first line must say PEC= and IncludeBlockLength=, or these bytes can be read in several ways',
    );
  const written = hexBytesAt(at, text);
  const data = hasPec ? written.slice(0, -1) : written;
  const block = hasBlockLength ? data.slice(1) : data;
  if (width ? data.length !== width : hasBlockLength && data[0] !== block.length)
    throw badLine(at, `${quoted(text)} has the wrong length for this request`);
  const sent = width ? (isLowFirst ? data : [...data].reverse()) : [block.length, ...block];
  if (hasPec && head && pecOf([...head, ...sent], 0) !== written.at(-1))
    throw badLine(at, "the line's PEC is wrong; the file is damaged, or was edited");
  return width ? fromLowFirst(sent) : block;
}

export const fusionScript: VendorFormat = {
  recognises: (lines) => lines.some(({ text }) => HEADER.test(text)),
  read(lines): VendorFile {
    const options = optionsOf(lines.find(({ text }) => HEADER.test(text)) as Line);
    const writes: CommandWrite[] = [];
    const sent = new Set<string>();
    const selections = new Map<number | null, Pick<CommandWrite, 'page' | 'phase'>>();
    for (const at of lines) {
      // Comments have semicolons and commas of their own, so the mark after the request decides.
      const delimiter = (/^"?\w+"?\s*([,;\t])/.exec(at.text)?.[1] ?? ',') as Delimiter;
      const [word, ...cells] = cellsOf(at.text, delimiter);
      const request = word.toLowerCase();
      if (PASSED_OVER.includes(request)) continue;
      if (!['sendbyte', 'blockwrite', 'writebyte', 'writeword'].includes(request))
        throw badLine(at, `${quoted(word)} is no request of a Fusion script that is known`);
      const address = options.hasAddress ? hexNumberAt(at, cells.shift(), 0x7f) : null;
      const code = hexNumberAt(at, cells[0]);
      if (request === 'sendbyte') {
        sent.add(standardCommand(code)?.name ?? hex(code));
        continue;
      }
      const value = valueAt(
        at,
        request,
        address === null ? undefined : [addressByte(address, false), code],
        cells[1],
        options,
      );
      const selection = selections.get(address) ?? { page: 0 };
      if (code === Code.PAGE) selection.page = value === ALL ? null : Number(value);
      else if (code === Code.PHASE) selection.phase = value === ALL ? undefined : Number(value);
      else writes.push({ address, ...selection, code, value, bytes: WIDTHS[request] ?? 0, line: at.line });
      selections.set(address, selection);
    }
    const notes =
      sent.size > 0 ? [`The script also sends ${[...sent].join(', ')}, which railbench never does for it.`] : [];
    return { format: 'TI Fusion script', facts: {}, writes, inner: [], notes };
  },
};
