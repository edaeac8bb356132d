import { ALERT_RESPONSE_ADDRESS } from '../hardware/alert-response';
import type { Transfer } from '../hardware/transfer';
import type { Field, Quantity } from '../hardware/registers';
import { ALL } from '../chips/pmbus/codes';
import { bitField, formatBytes, hex } from '../base/numbers';
import type { Decoded, RegisterAccess } from './access';

export interface FieldValue {
  name: string;
  value: number;
  /** The choice or the quantity that the value stands for, if the table gives one. */
  meaning: string | undefined;
  isFlag: boolean;
}

/** A decoded transfer in words, one part for each column of a log. Parts that do not apply are empty. */
export interface TransferText {
  device: string;
  /** `read`, `write`, `send`, `point` or `probe`. */
  direction: string;
  /** `READ_VOUT`, with `[page 1]` or `[page ?]` where pages matter. */
  register: string;
  raw: string;
  /** `12.05 V`, the flags that are set, or a block's text. */
  value: string;
  /** What went wrong: a NACK, a wrong PEC, an errno. */
  problem: string;
  /** What could not be known. */
  doubt: string;
}

const SHOWN_DIGITS = 6;

export function formatQuantity({ value, unit }: Quantity): string {
  return `${Number(value.toPrecision(SHOWN_DIGITS))} ${unit}`.trimEnd();
}

export function fieldValues(fields: readonly Field[], raw: number): FieldValue[] {
  return fields.map(({ name, bit, width = 1, choices, decode }) => {
    const value = bitField(raw, bit, width);
    const meaning = decode ? formatQuantity(decode(value)) : choices?.[value];
    return { name, value, meaning, isFlag: width === 1 && !choices };
  });
}

export function registerName({ register, address, page }: RegisterAccess): string {
  const name = register?.name ?? (address === undefined ? '?' : hex(address));
  return page === null ? name : `${name} [page ${page === ALL ? 'all' : (page ?? '?')}]`;
}

export function formatRaw({ raw, bytes }: RegisterAccess): string {
  return raw === undefined ? formatBytes(bytes) : hex(raw, 2 * bytes.length);
}

function formatValue({ quantity, register, raw, bytes, chip }: RegisterAccess): string {
  if (quantity) return formatQuantity(quantity);
  if (raw !== undefined && register?.fields) {
    const shown = fieldValues(register.fields, raw).filter(({ isFlag, value }) => !isFlag || value === 1);
    return shown.map(({ name, isFlag, meaning, value }) => (isFlag ? name : `${name}=${meaning ?? value}`)).join(', ');
  }
  const mayBeText = register?.bytes === 'block' || chip.place.definition?.framing.kind === 'memory';
  const isText = mayBeText && bytes.length > 1 && bytes.every((byte) => byte >= 0x20 && byte < 0x7f);
  return isText ? `"${String.fromCharCode(...bytes)}"` : '';
}

export function doubtsOf(access: RegisterAccess): string[] {
  const { address, page, unseen, quantity, register, bytes, kind } = access;
  const doubts = unseen.map((name) => (quantity ? `${name} not seen, default assumed` : `${name} not seen`));
  if (address === undefined) doubts.push('pointer not seen');
  if (access.isPointerAssumed) doubts.push('pointer not seen, reset value assumed');
  if (page === undefined) doubts.push('page not seen');
  if (typeof register?.bytes === 'number' && (kind === 'read' || kind === 'write') && bytes.length < register.bytes) {
    doubts.push(`only ${bytes.length} of ${register.bytes} bytes`);
  }
  return doubts;
}

function problemOf({ transfer: { messages, error }, pec }: Decoded): string {
  if (pec === 'bad') return 'bad PEC';
  if (messages.some(({ addressAcked }) => !addressAcked)) return 'address NACK';
  if (messages.some(({ read, acks }) => !read && acks.includes(false))) return 'data NACK';
  return error ?? '';
}

/** For a transfer that reached no known register. */
function plainText({ messages }: Transfer): Pick<TransferText, 'direction' | 'register' | 'raw' | 'value'> {
  const last = messages.at(-1);
  if (!last) return { direction: '', register: '', raw: '', value: '' };
  const [first] = messages;
  const isAlert = first.address === ALERT_RESPONSE_ADDRESS && first.read && first.bytes.length > 0;
  return {
    direction: messages.every(({ bytes }) => bytes.length === 0) ? 'probe' : last.read ? 'read' : 'write',
    register: isAlert ? 'alert response' : first !== last && first.bytes.length === 1 ? hex(first.bytes[0]) : '',
    raw: formatBytes(last.bytes),
    value: isAlert ? `from ${hex(first.bytes[0] >> 1)}` : '',
  };
}

export function describe(decoded: Decoded): TransferText {
  const { transfer, chip, accesses } = decoded;
  const device = chip?.name ?? transfer.device ?? '';
  const problem = problemOf(decoded);
  if (accesses.length === 0) return { device, ...plainText(transfer), problem, doubt: '' };
  const joined = (part: (access: RegisterAccess) => string): string => accesses.map(part).filter(Boolean).join('; ');
  return {
    device,
    direction: accesses[accesses.length - 1].kind,
    register: joined(registerName),
    raw: joined(formatRaw),
    value: joined(formatValue),
    problem,
    doubt: [...new Set(accesses.flatMap(doubtsOf))].join('; '),
  };
}
