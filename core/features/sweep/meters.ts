import type { Device } from '../../hardware/device';
import { isReadable, type Register } from '../../hardware/registers';
import { readFile } from '../../linux/sysfs';
import type { CommandContext } from '../../session/console/command';
import { atTarget, findTarget, targetOn, withLookup, type Target } from '../../session/console/commands/reg';
import { saying } from '../../session/console/failure';
import { splitWords } from '../../session/console/words';
import type { Session } from '../../session/session';
import { Errno } from '../../base/errno';
import { bitField } from '../../base/numbers';
import { quoted } from '../../base/text';
import type { Task } from '../../base/task';
import { parseLimit, type Column } from './table';

/** One column of a table, and the way to its next value. */
export interface Meter {
  column: Column;
  read(): Task<number>;
}

/** Either half of `psu0.page1.READ_VOUT` may hold dots. */
export function splitAtDevice({ hardware }: Session, name: string): [Device, string] | undefined {
  for (let dot = name.lastIndexOf('.'); dot > 0; dot = name.lastIndexOf('.', dot - 1)) {
    const device = hardware.findDevice(name.slice(0, dot));
    if (device) return [device, name.slice(dot + 1)];
  }
  return undefined;
}

function isSignal({ signals }: Session, name: string): boolean {
  try {
    return Boolean(signals.find(name));
  } catch (error) {
    if (error instanceof Errno) return false;
    throw error;
  }
}

/** `vr.READ_VOUT`, `vr.page1.VOUT_COMMAND` or `vr.STATUS_WORD.OFF`. Undefined for what can only be a signal. */
export function registerNamed(session: Session, name: string): Target | undefined {
  const [device, rest = ''] = splitAtDevice(session, name) ?? [];
  if (!device?.definition || isSignal(session, name)) return undefined;
  const { definition } = device;
  const [, pageText, text] = /^(?:page(\d+)\.)?(.*)$/s.exec(rest) as (string | undefined)[];
  const page = pageText === undefined ? undefined : Number(pageText);
  if ((page ?? 0) >= (definition.pages ?? 1)) throw new Errno('EINVAL', `${device.name} has no page ${page}`);
  // `reg` takes any case, but then the input vout of a chip that has become real would pass for a register.
  const isInput = [...definition.inputs, ...(definition.outputs ?? [])].some((signal) => signal.name === rest);
  return isInput ? undefined : targetOn(session, device, findTarget(definition, text ?? '', page), page);
}

export function holdsOneNumber(register: Register): boolean {
  const isCall = 'processCall' in register && register.processCall === true;
  return isReadable(register) && register.bytes !== 'block' && register.bytes > 0 && !isCall;
}

export function registerColumn({ register, field }: Target, name: string): Column {
  return { name, unit: '', ...(!field && !register.decode && { hexDigits: 2 * Number(register.bytes) }) };
}

/** What a raw value means. The column learns its unit here, since that can hang on another register. */
export function* meaningOf(target: Target, raw: number, column: Column): Task<number> {
  const { register, field } = target;
  const count = field ? bitField(raw, field.bit, field.width) : raw;
  if (!(field ?? register).decode) return count;
  const quantity = yield* withLookup(target, (lookup) =>
    field ? field.decode?.(count) : register.decode?.(raw, lookup),
  );
  if (!quantity || !Number.isFinite(quantity.value))
    throw new Errno('ENODATA', `${register.name} cannot be decoded, as its number format is not known`);
  column.unit = quantity.unit;
  return quantity.value;
}

function registerMeter(session: Session, target: Target, name: string): Meter {
  if (!holdsOneNumber(target.register)) throw new Errno('EINVAL', `${name} holds no number that can be read`);
  const column = registerColumn(target, name);
  function* read(): Task<number> {
    return yield* meaningOf(target, Number(yield* target.access.read(target.register)), column);
  }
  return { column, read: () => atTarget(session, target, read()) };
}

function fileMeter({ paths }: CommandContext, name: string): Meter {
  // With a limit after it, the console could not expand the pattern.
  const [path, ...others] = /[*?[]/.test(name) ? paths.expand(splitWords(name)) : [name];
  const node = paths.find(path);
  if (others.length > 0) throw new Errno('EINVAL', `${name} matches ${others.length + 1} files; a limit is for one`);
  if (node?.kind !== 'file') throw new Errno('ENOENT', `${name}: no such file${paths.hintFor(path)}`);
  return {
    column: { name: path, unit: '' },
    *read() {
      const text = (yield* saying((reason) => `${path}: ${reason}`, readFile(node))).trim();
      if (text === '' || !Number.isFinite(Number(text)))
        throw new Errno('ENODATA', `${path} holds ${quoted(text)}, which is no number`);
      return Number(text);
    },
  };
}

function bareMeter(context: CommandContext, name: string): Meter {
  const { session } = context;
  if (name.includes('/')) return fileMeter(context, name);
  const target = registerNamed(session, name);
  if (target) return registerMeter(session, target, name);
  const signal = session.signals.find(name);
  return {
    column: { name, unit: signal.unit },
    *read() {
      return signal.read();
    },
  };
}

/** A register, a signal or a sysfs file, with `=LIMIT` after it or not. Nothing is read yet. */
export function meterArgument(context: CommandContext, text: string): Meter {
  const [, name, limit] = /^(.*?)(?:=([^=]*))?$/s.exec(text) as string[];
  const meter = bareMeter(context, name);
  if (limit !== undefined) meter.column.limit = parseLimit(limit);
  return meter;
}
