import { Errno } from '../../base/errno';
import { hex, range } from '../../base/numbers';
import type { Command } from './command';

export interface OptionSpec {
  /** As getopt takes them: a letter each, with a colon after one that has a value. */
  letters: string;
  /** Long options, and the letter that each stands for. */
  long?: Record<string, string>;
  /** The letters that may come more than once. Their values are joined by newlines. */
  repeatable?: string;
  /** The options end at the first operand, since the rest is another command's. */
  endsAtOperand?: boolean;
  /** Gives true for a long option that has no letter, and that it has dealt with. */
  takesLong?(option: string): boolean;
  /** The message for an option that is not known, where the real tool has its own. */
  refusal?(option: string): string;
}

export interface ParsedArguments {
  /** The letters of the options that were given. */
  flags: string;
  values: Record<string, string | undefined>;
  operands: string[];
}

/** Options may stand anywhere before `--`, and short ones may be joined. A negative number is no option. */
export function parseOptions(command: Command, args: readonly string[], spec: OptionSpec): ParsedArguments {
  const parsed: ParsedArguments = { flags: '', values: {}, operands: [] };
  for (let index = 0; index < args.length; index++) {
    const arg = args[index];
    if (arg[0] !== '-' || arg === '-' || isNegativeNumber(arg, spec)) {
      if (spec.endsAtOperand) return { ...parsed, operands: args.slice(index) };
      parsed.operands.push(arg);
    } else if (arg === '--') {
      return { ...parsed, operands: parsed.operands.concat(args.slice(index + 1)) };
    } else if (!spec.takesLong?.(arg)) {
      const letters = arg[1] === '-' ? shortForm(arg, spec) : arg.slice(1);
      for (let at = 0; at < letters.length; at++) {
        const known = letters[at] === ':' ? -1 : spec.letters.indexOf(letters[at]);
        if (known < 0) throw refuse(command, spec.refusal?.(arg) ?? `${command.name}: unknown option ${arg}`);
        parsed.flags += letters[at];
        if (spec.letters[known + 1] !== ':') continue;
        const value: string | undefined = letters.slice(at + 1) || args[++index];
        if (value === undefined) throw refuse(command, `${command.name}: ${arg} needs a value`);
        const earlier = spec.repeatable?.includes(letters[at]) ? parsed.values[letters[at]] : undefined;
        parsed.values[letters[at]] = earlier === undefined ? value : `${earlier}\n${value}`;
        break;
      }
    }
  }
  return parsed;
}

/** The console has no colours, so such an option is met as it is on a pipe. */
export function isColorOption(option: string): boolean {
  return /^--colou?r(?:=(?:auto|never))?$/.test(option);
}

function isNegativeNumber(arg: string, { letters }: OptionSpec): boolean {
  return ((arg[1] >= '0' && arg[1] <= '9') || arg[1] === '.') && !letters.includes(arg[1]);
}

function shortForm(arg: string, { long = {} }: OptionSpec): string {
  const [name, ...value] = arg.slice(2).split('=');
  return Object.hasOwn(long, name) ? long[name] + value.join('=') : '-';
}

/** A mistake in a command's arguments: the cause, then the usage. */
export function refuse({ name, usage }: Command, cause: string): Errno {
  return new Errno('EINVAL', `${cause}\nusage: ${name} ${usage}`.trimEnd());
}

const C_INTEGER = /^[+-]?(?:0[xX][\da-fA-F]+|0[0-7]*|[1-9]\d*)$/;

/** Nearly every number in a script is one of these, and looking it up is faster than parsing it. */
const USUAL_BYTES = new Map(
  range(256).flatMap((byte) => [String(byte), hex(byte)].map((text) => [text, byte] as const)),
);

/** A whole number as C's strtol reads it: `0x` is hexadecimal and a leading 0 is octal. NaN for anything else. */
export function parseInteger(text: string): number {
  return USUAL_BYTES.get(text) ?? parseAnyInteger(text);
}

function parseAnyInteger(text: string): number {
  if (!C_INTEGER.test(text)) return NaN;
  if (text[0] === '-' || text[0] === '+') return (text[0] === '-' ? -1 : 1) * parseInteger(text.slice(1));
  return text[0] === '0' && text[1] <= '7' ? parseInt(text, 8) : Number(text);
}

/** A whole number within bounds, or the tool's complaint. */
export function integerArgument(
  command: Command,
  text: string,
  [lowest, highest]: readonly [number, number],
  ifNoNumber: string,
  ifOutside: string = ifNoNumber,
): number {
  const value = parseInteger(text);
  if (value >= lowest && value <= highest) return value;
  throw refuse(command, Number.isNaN(value) ? ifNoNumber : ifOutside);
}
