import type { InputSpec } from '../../hardware/chip-definition';
import type { Lookup } from '../../hardware/registers';
import { Code, type CommandName } from './codes';
import type { FormatRule, Formats, Measure, PmbusCommand } from './command';
import { standardCommand } from './commands';
import type { NumberFormat } from './formats';
import { READINGS, type Signal, type Watch } from './signals';
import type { StatusBits } from './status';

export interface PageSpec {
  /**
   * A `regulator` makes its output, or switches and trims a supply that does. A `switch` passes its input through,
   * as a hot-swap controller does. A `monitor` only measures, or is a page of sensors or of configuration.
   */
  kind: 'regulator' | 'switch' | 'monitor';
  /** For a switch that converts, as a bus converter does: its output's share of the input voltage. */
  voltageRatio?: number;
  /** Its output voltage and load where the board gives none. */
  volts?: number;
  amps?: number;
  /** The current that the default limits allow. */
  ratedAmps?: number;
  phases?: number;
  /** Inputs that it has although no command of their own shows them. */
  alsoSenses?: readonly Signal[];
}

/** What a page is built for: the board's inputs, else the part's own figures. */
export interface Nominal {
  vin: number;
  vout: number;
  iout: number;
  ratedAmps: number;
}

/** An engineering value for a command that holds a number, else the raw value; text or bytes for a block. */
export type ResetValue = number | string | readonly number[];
export type Resets = Readonly<Record<string, ResetValue | ((nominal: Nominal, page: number) => ResetValue)>>;

export type Wired = Readonly<Record<string, number | ((nominal: Nominal, lookup: Lookup) => number)>>;

/** `nack` and `cml` both flag it in STATUS_CML; `cml` and `ones` both ACK it and read as ones. */
export const UNSUPPORTED_REACTIONS = ['nack', 'cml', 'ones'] as const;

/** What opens a hot-swap controller's switch at once, where the current limit would be too slow. */
export interface Breaker {
  bits: StatusBits;
  /** The multiple of IOUT_OC_FAULT_LIMIT at which a load trips it. Left out, only the fault does. */
  ratio?(lookup: Lookup): number;
  /** False where it only reports the trip, and leaves the rest to the current limit. */
  shutsDown(lookup: Lookup): boolean;
}

/** A PMBus chip as data. */
export interface PmbusPart {
  /** Undefined for a page number that the chip skips. */
  pages: readonly (PageSpec | undefined)[];
  /** A row replaces earlier ones of its name, unless each is for one page. Where two share a code on a page, the later one counts. */
  commands: readonly PmbusCommand[];
  formats?: Formats | FormatRule;
  /** By command name, where neither the row's raw `reset` nor the value that follows from the nominals is wanted. */
  resets?: Resets;
  /**
   * Settings that it acts on but has no command for, because resistors, firmware or other registers set them. They go
   * by the standard commands' names, in engineering values. Such a limit is compared with the signal, not its reading.
   */
  wired?: Wired;
  /** Further limits. One replaces the standard watch on the same limit command. */
  watches?: readonly Watch[];
  unsupported: (typeof UNSUPPORTED_REACTIONS)[number];
  /** The status bits that it powers up with, until CLEAR_FAULTS. */
  latchedAtPowerUp?: readonly StatusBits[];
  /** Of a hot-swap controller. With it, the chip takes the `breaker` fault. */
  breaker?: Breaker;
  /** The bits by which a hot-swap controller tells of a bad MOSFET. With them, it takes the `bad-fet` fault. */
  badFet?: StatusBits;
  /** OPERATION can hand a rail to AVSBus. Nothing speaks on that bus here, so the output stays at VOUT_COMMAND. */
  hasAvsBus?: boolean;
  /** Its input voltage where the board gives none; 12 V if left out. */
  inputVolts?: number;
  efficiency?: number;
  /** Each page's input current and power are its own rail's, not the total of all pages. */
  metersEachRail?: boolean;
  /** The unit of the delay in a fault response; 10 ms if left out. */
  responseUnitMs?: number;
  /** It NACKs a transfer that starts sooner than this after the last one. */
  leastGapNs?: number;
  /** It NACKs the data of a write that starts sooner than this after another write with data. */
  leastWriteGapNs?: number;
  /** Further pins that go both ways, and that only listen, with the level of each while nothing drives it. */
  pins?: Readonly<Record<string, number>>;
  inputPins?: Readonly<Record<string, number>>;
  gpioLines?: readonly string[];
  /** Changes to the inputs, by name, where Linux shows one elsewhere than usual or not at all. */
  inputs?: Readonly<Record<string, Partial<InputSpec>>>;
}

/** The engine keeps these and does nothing with them. */
const STORED_ONLY = /^(VOUT_SCALE_|MAX_DUTY|POWER_MODE|INTERLEAVE|IOUT_CAL_GAIN|ZONE_|READ_KWH_|READ_E(IN|OUT))/;

/** Rows for standard commands. `{ page: undefined }` makes all pages share them. */
export function standard(names: readonly CommandName[], changes: Partial<PmbusCommand> = {}): PmbusCommand[] {
  return names.map((name) => ({
    ...(standardCommand(Code[name]) as PmbusCommand),
    shows: READINGS[name],
    storedOnly: STORED_ONLY.test(name) || undefined,
    ...(name === 'VOUT_MODE' && { access: 'read-only' }),
    ...changes,
  }));
}

export const SHARED = { page: undefined } as const;

/** A manufacturer's command: a read-write word on each page, unless `changes` say otherwise. */
export function manufacturer(name: string, address: number, changes: Partial<PmbusCommand> = {}): PmbusCommand {
  return { name, address, bytes: 2, access: 'read-write', page: 'each', ...changes };
}

/** The direct format in steps of `1 / perUnit`, with no offset. */
export function counts(perUnit: number, bits?: number): NumberFormat {
  return { kind: 'direct', m: perUnit, b: 0, R: 0, bits };
}

export function measureOfSignal(signal: Signal): Measure {
  if (signal === 'vcap' || signal === 'vmon') return 'vin';
  if (signal === 'pin' || signal === 'pout') return 'power';
  return signal.startsWith('temp') ? 'temperature' : signal.startsWith('fan') ? 'fan' : (signal as Measure);
}

/** A manufacturer's command that holds a peak, a trough or an average. */
export function history(
  name: string,
  address: number,
  keeps: PmbusCommand['keeps'],
  shows: Signal,
  changes: Partial<PmbusCommand> = {},
): PmbusCommand {
  return manufacturer(name, address, { shows, keeps, measure: measureOfSignal(shows), live: true, ...changes });
}

/** The standard commands that usually come together. */
export const Group = {
  basics: ['CLEAR_FAULTS', 'CAPABILITY', 'PMBUS_REVISION', 'STATUS_BYTE', 'STATUS_WORD', 'STATUS_CML'],
  onOff: ['OPERATION', 'ON_OFF_CONFIG'],
  margins: ['VOUT_MARGIN_HIGH', 'VOUT_MARGIN_LOW'],
  setPoint: ['VOUT_COMMAND', 'VOUT_MAX', 'VOUT_MARGIN_HIGH', 'VOUT_MARGIN_LOW'],
  powerGood: ['POWER_GOOD_ON', 'POWER_GOOD_OFF'],
  timing: ['TON_DELAY', 'TON_RISE', 'TON_MAX_FAULT_LIMIT', 'TON_MAX_FAULT_RESPONSE', 'TOFF_DELAY'],
  vin: ['READ_VIN', 'STATUS_INPUT'],
  vinOnOff: ['VIN_ON', 'VIN_OFF'],
  vinLimits: ['VIN_OV_FAULT_LIMIT', 'VIN_OV_WARN_LIMIT', 'VIN_UV_WARN_LIMIT', 'VIN_UV_FAULT_LIMIT'],
  vinResponses: ['VIN_OV_FAULT_RESPONSE', 'VIN_UV_FAULT_RESPONSE'],
  vout: ['VOUT_MODE', 'READ_VOUT', 'STATUS_VOUT'],
  voutLimits: ['VOUT_OV_FAULT_LIMIT', 'VOUT_OV_WARN_LIMIT', 'VOUT_UV_WARN_LIMIT', 'VOUT_UV_FAULT_LIMIT'],
  voutFaultLimits: ['VOUT_OV_FAULT_LIMIT', 'VOUT_UV_FAULT_LIMIT'],
  voutResponses: ['VOUT_OV_FAULT_RESPONSE', 'VOUT_UV_FAULT_RESPONSE'],
  iout: ['READ_IOUT', 'STATUS_IOUT'],
  ioutLimits: ['IOUT_OC_FAULT_LIMIT', 'IOUT_OC_WARN_LIMIT'],
  temperature: ['READ_TEMPERATURE_1', 'STATUS_TEMPERATURE'],
  heatLimits: ['OT_FAULT_LIMIT', 'OT_WARN_LIMIT'],
  coldLimits: ['UT_WARN_LIMIT', 'UT_FAULT_LIMIT'],
  fan1: ['FAN_CONFIG_1_2', 'FAN_COMMAND_1', 'READ_FAN_SPEED_1', 'STATUS_FANS_1_2'],
  defaultStore: ['STORE_DEFAULT_ALL', 'RESTORE_DEFAULT_ALL'],
  userStore: ['STORE_USER_ALL', 'RESTORE_USER_ALL'],
  identity: ['MFR_ID', 'MFR_MODEL', 'MFR_REVISION'],
  production: ['MFR_LOCATION', 'MFR_DATE', 'MFR_SERIAL'],
} as const satisfies Record<string, readonly CommandName[]>;
