/** What PowerNavigator writes for the digital multiphase controllers. */
import { ALL, Code } from '../../chips/pmbus/codes';
import { pecOf } from '../../hardware/pec';
import { fromLowFirst, hex } from '../../base/numbers';
import { badLine, hexBytesAt, hexNumberAt, type Line, type VendorFile, type VendorFormat } from './config';

/** The second generation, by the byte of IC_DEVICE_ID that names the part, as Oxide Computer's humility lists them. */
// prettier-ignore
const PARTS: Readonly<Record<number, string | undefined>> = {
  0x37: 'isl69256', 0x38: 'isl69255', 0x39: 'isl69228', 0x3a: 'isl69227', 0x3b: 'isl69225', 0x3c: 'isl69224',
  0x3d: 'isl69223', 0x3e: 'isl69222', 0x3f: 'isl69268', 0x41: 'isl69239', 0x42: 'isl69236', 0x43: 'isl69234',
  0x46: 'isl69259', 0x47: 'isl69248', 0x48: 'isl69247', 0x4b: 'isl68239', 0x4e: 'isl68229', 0x4f: 'isl68227',
  0x50: 'isl68226', 0x51: 'isl68225', 0x52: 'isl68224', 0x53: 'isl68223', 0x55: 'isl69269', 0x58: 'isl69242',
  0x59: 'isl69243', 0x61: 'isl68222', 0x62: 'isl68221', 0x63: 'isl68220', 0x64: 'raa228000', 0x65: 'raa228004',
  0x67: 'isl69254', 0x69: 'raa229001', 0x6a: 'raa229004', 0x6b: 'isl68233', 0x6c: 'raa228006', 0x6e: 'isl69260',
};

const SETTING = /^(\S+)\s+(0x\w+)\s+#\s*(0x\w+)$/i;
const HEADER_FACTS: readonly [name: string, pattern: RegExp][] = [
  ['IC_DEVICE_ID', /^#\s*IC_DEVICE_ID\s+(0x[\da-f]+)/i],
  ['IC_DEVICE_REV', /^#\s*IC_DEVICE_REV\s+(0x[\da-f]+)/i],
  ['PowerNavigator', /^#\s*(\d+\.\d+\.\d+)$/],
  ['Saved', /^#\s*(\d{4}\/\d\d\/\d\d [\d:]+)$/],
  ['CRC', /^#\s*CRC=\s*(0x[\da-f]+)/i],
];
const PART_AND_ADDRESS = /^#\s*((?:ISL|RAA)\d+)\S*\s+(0x[0-7][\da-f])$/i;

const [HEADER_RECORD, DATA_RECORD] = [0x49, 0x00];
const TOOL_VERSION = 0x01;
/** The lines of a second-generation image, and the one that has its first configuration's CRC. */
const [COMMON_LINES, LINES_PER_CONFIGURATION, CRC_LINE] = [290, 358, 600];

function isComment({ text }: Line): boolean {
  return text.startsWith('#');
}

function readProject(lines: readonly Line[]): VendorFile {
  const comments = lines.filter(isComment).map(({ text }) => text);
  const found = (pattern: RegExp): string[] => comments.map((text) => pattern.exec(text)).find(Boolean) ?? [];
  const facts = HEADER_FACTS.map(([name, pattern]) => [
    name,
    found(pattern)[1]?.replace(/^0x.*/i, (text) => text.toLowerCase()),
  ]);
  const [, part, address] = found(PART_AND_ADDRESS) as (string | undefined)[];
  const file: VendorFile = {
    format: 'Renesas PowerNavigator project',
    chip: part?.toLowerCase(),
    facts: Object.fromEntries(facts.filter(([, value]) => value)) as VendorFile['facts'],
    writes: [],
    inner: [],
    notes: [],
  };
  let page: number | null = 0;
  for (const at of lines.filter((line) => !isComment(line))) {
    const [, name, valueText, place] = SETTING.exec(at.text) ?? [];
    if (!name) throw badLine(at, 'a line of a PowerNavigator project is "NAME 0xVALUE # 0xADDRESS"');
    const bytes = hexBytesAt(at, valueText).reverse();
    if (![1, 2, 4].includes(bytes.length)) throw badLine(at, `the value of ${name} must have 1, 2 or 4 bytes`);
    const [code, value] = [hexNumberAt(at, place, 0xffff), fromLowFirst(bytes)];
    // The inner registers at low addresses look like commands, but for the "r" before their names: 0x40 is both.
    if (code > 0xff || (name.startsWith('r') && bytes.length === 4)) {
      file.inner.push({ name: `${name} (${hex(code, 4)})`, text: hex(value, 2 * bytes.length) });
    } else if (code === Code.PAGE) {
      page = value === ALL ? null : value;
    } else {
      file.writes.push({
        address: address ? Number(address) : null,
        page,
        code,
        value,
        bytes: bytes.length,
        name,
        line: at.line,
      });
    }
  }
  return file;
}

export const renesasProject: VendorFormat = {
  recognises: (lines) => SETTING.test(lines.find((line) => !isComment(line))?.text ?? ''),
  read: readProject,
};

/** A line is its kind, its length, and an SMBus write with its PEC. */
function recordOf(at: Line): { isHeader: boolean; address: number; code: number; data: number[] } {
  const [kind, length, ...transfer] = hexBytesAt(at, at.text);
  if (kind !== HEADER_RECORD && kind !== DATA_RECORD) throw badLine(at, `no line of an image begins with ${hex(kind)}`);
  if (length !== transfer.length || length < 3)
    throw badLine(at, 'the line is not as long as it says; the file is damaged');
  if (pecOf(transfer, 0) !== 0) throw badLine(at, "the line's checksum is wrong; the file is damaged");
  return {
    isHeader: kind === HEADER_RECORD,
    address: transfer[0] >> 1,
    code: transfer[1],
    data: transfer.slice(2, -1),
  };
}

function readImage(all: readonly Line[]): VendorFile {
  const lines = all.filter((line) => !isComment(line));
  const records = lines.map(recordOf);
  const header = (code: number): number[] => records.find((each) => each.isHeader && each.code === code)?.data ?? [];
  const word = (bytes: readonly number[]): string => hex(fromLowFirst(bytes), 2 * bytes.length);
  const chip = PARTS[header(Code.IC_DEVICE_ID)[2]];
  const configurations = (records.length - COMMON_LINES) / LINES_PER_CONFIGURATION;
  if (chip && !(Number.isInteger(configurations) && configurations > 0)) {
    const cause = `an image for the ${chip} has 290 lines and 358 for each configuration, and this has ${records.length}`;
    throw badLine(lines.at(-1) as Line, `${cause}; is it cut short?`);
  }
  return {
    format: 'Renesas production image',
    chip,
    facts: {
      Address: hex(records[0].address),
      // The project file gives it as the chip does, which is the other way round.
      IC_DEVICE_ID: word(header(Code.IC_DEVICE_ID)),
      IC_DEVICE_REV: word([...header(Code.IC_DEVICE_REV)].reverse()),
      PowerNavigator: String.fromCharCode(...header(TOOL_VERSION)),
      ...(chip && { Configurations: String(configurations), CRC: word(records[CRC_LINE - 1].data) }),
    },
    writes: [],
    inner: records.flatMap(({ isHeader, code, data }, index) =>
      isHeader ? [] : [{ name: `record ${index + 1}`, text: `${hex(code)} ${word(data)}` }],
    ),
    isImage: true,
    notes: [
      "Every line's checksum is right. An image is packed for one-time memory; its project file has the settings.",
    ],
  };
}

export const renesasImage: VendorFormat = {
  recognises: (lines) => /^49[\da-f]{4}AD[\da-f]+$/i.test(lines.find((line) => !isComment(line))?.text ?? ''),
  read: readImage,
};
