import { flags } from '../../hardware/registers';
import { linearVoutMode, Response } from '../pmbus/defaults';
import { fittedCount, fittedValue, type Fitting } from '../pmbus/layout';
import { Group, manufacturer, SHARED, standard, type PmbusPart } from '../pmbus/part';
import { onPage } from '../pmbus/signals';
import { meaning } from '../pmbus/status';
import { InputError } from '../../base/input-error';
import { fromHighFirst, lowBytesFirst, range } from '../../base/numbers';
import { BLOCK_BYTES, blockProblem, encodeGpis, encodeOrder, encodeResponses } from './configuration';
import { PROGRAM_KEYS, programOf, type Program, type RailProgram } from './program';
import { VARIANTS, type Variant } from './variants';

export const Mfr = {
  MONITOR_CONFIG: 0xd5,
  NUM_PAGES: 0xd6,
  STATUS: 0xf3,
  GPIO_SELECT: 0xfa,
  GPIO_CONFIG: 0xfb,
  DEVICE_ID: 0xfd,
} as const;

export const GpioConfig = { STATUS: 0x08, OUT_VALUE: 0x04, OUT_ENABLE: 0x02, ENABLE: 0x01 } as const;

/** The low word of MFR_STATUS. The first three are each page's own. */
export const MfrStatus = {
  SLAVED_FAULT: 0x0001,
  SEQ_ON_TIMEOUT: 0x0002,
  SEQ_OFF_TIMEOUT: 0x0004,
  LOG_FULL: 0x0040,
  STORE_DONE: 0x0200,
  NEW_LOG_ENTRY: 0x1000,
} as const;

export const CONTROL_PIN = 'control';

/** The top three bits of each byte of MONITOR_CONFIG; the rest are the page. */
export const Monitor = { VOLTAGE: 1, TEMPERATURE: 2, CURRENT: 3, VOLTAGE_WITH_COMPARATOR: 4 } as const;

/** How many rails each can measure. */
export const RAILS: Readonly<Record<string, number>> = { ucd9090: 10, ucd90120: 12, ucd90160: 16, ucd90320: 24 };

/** A UCD90320 has eight more, whose monitors are digital: Linux's documentation says so. */
function pagesOf(name: string, { isFormer }: Fitting): number {
  return name === 'ucd90320' && !isFormer ? 32 : RAILS[name];
}

const USUAL_VOLTS = [12, 5, 3.3, 1.8, 1.5, 1.2, 1.1, 0.9];
/** As a UCD90160 on a Witherspoon board gave it. */
const FIRMWARE = '2.3.4.0000|110603';
const FIXED = { ...SHARED, access: 'read-only' } as const;
const RESTART = { ...SHARED, bytes: 0, access: 'command', effect: 'output' } as const;
const LIVE_BLOCK = { ...SHARED, bytes: 'block', live: true } as const;

const COMMANDS = [
  ...standard(['PAGE', ...Group.basics, ...Group.onOff, ...Group.defaultStore, ...Group.vout, ...Group.voutLimits]),
  ...standard(['VOUT_COMMAND', ...Group.margins, ...Group.powerGood, 'TON_DELAY', 'TON_MAX_FAULT_LIMIT', 'TOFF_DELAY']),
  ...standard(['VOUT_SCALE_MONITOR']),
  ...standard([...Group.temperature, ...Group.heatLimits], SHARED),
  manufacturer('MONITOR_CONFIG', Mfr.MONITOR_CONFIG, { ...SHARED, bytes: 'block', effect: 'output', storedOnly: true }),
  manufacturer('NUM_PAGES', Mfr.NUM_PAGES, { ...FIXED, bytes: 1 }),
  manufacturer('DEVICE_ID', Mfr.DEVICE_ID, { ...FIXED, bytes: 'block', text: true }),
  // The bench must know these, since each takes a real part's rails down as soon as its code is heard.
  manufacturer('ROM_MODE', 0xd9, { ...RESTART, effect: 'non-volatile', storedOnly: true }),
  manufacturer('SOFT_RESET', 0xdb, { ...RESTART, storedOnly: true }),
  manufacturer('EXECUTE_FLASH', 0xf0, { ...RESTART, storedOnly: true }),
];

const LOGGED_FAULTS = manufacturer('LOGGED_FAULTS', 0xea, { ...LIVE_BLOCK, effect: 'non-volatile' });

const SEQUENCER_COMMANDS = [
  manufacturer('SOFT_RESET', 0xdb, RESTART),
  manufacturer('RUN_TIME_CLOCK', 0xd7, LIVE_BLOCK),
  manufacturer('FAULT_RESPONSES', 0xe9, { bytes: 'block', effect: 'output' }),
  LOGGED_FAULTS,
  manufacturer('LOGGED_FAULT_DETAIL_INDEX', 0xeb, {
    ...SHARED,
    live: true,
    fields: [
      { name: 'ENTRIES', bit: 8, width: 8 },
      { name: 'INDEX', bit: 0, width: 8 },
    ],
  }),
  manufacturer('LOGGED_FAULT_DETAIL', 0xec, { ...LIVE_BLOCK, access: 'read-only' }),
];

const WIDE_COMMANDS = [
  { ...LOGGED_FAULTS, longBlockBytes: 37 },
  manufacturer('RAIL_STATE', 0xb9, { bytes: 'block', access: 'read-only', live: true }),
  manufacturer('SEQ_CONFIG', 0xf6, { bytes: 'block', effect: 'output' }),
  manufacturer('GPI_CONFIG', 0xf9, {
    ...SHARED,
    bytes: 'block',
    longBlockBytes: BLOCK_BYTES.GPI_CONFIG,
    effect: 'output',
  }),
];

export const PIN_COMMANDS = [
  manufacturer('MFR_STATUS', Mfr.STATUS, {
    bytes: 'block',
    access: 'read-only',
    live: true,
    fields: meaning(
      Object.entries(MfrStatus).map(([name, mask]) => ({ name, bit: Math.log2(mask) })),
      { SLAVED_FAULT: 'SLAVED', SEQ_ON_TIMEOUT: 'SEQUENCE_TIMEOUT', SEQ_OFF_TIMEOUT: 'SEQUENCE_TIMEOUT' },
    ),
    flagsIn: (bytes) => fromHighFirst(bytes.slice(-2)),
  }),
  manufacturer('GPIO_SELECT', Mfr.GPIO_SELECT, { ...SHARED, bytes: 1, effect: 'navigation' }),
  manufacturer('GPIO_CONFIG', Mfr.GPIO_CONFIG, {
    ...SHARED,
    bytes: 1,
    effect: 'output',
    live: true,
    fields: flags('STATUS', 'OUT_VALUE', 'OUT_ENABLE', 'ENABLE'),
  }),
];

export interface SequencerPart extends PmbusPart {
  variant: Variant;
  program: Program | undefined;
  /** The configuration blocks as the board gives them, by name and page. */
  blocks: Readonly<Record<string, readonly (readonly number[])[]>>;
}

function monitorPart(name: string, volts: readonly (number | undefined)[]): PmbusPart {
  return {
    pages: volts.map((given, page) => ({
      kind: 'regulator',
      volts: given ?? USUAL_VOLTS[page % USUAL_VOLTS.length],
      amps: 0,
    })),
    commands: COMMANDS,
    inputs: Object.fromEntries(
      [...volts.keys()].slice(RAILS[name]).map((page) => [onPage('vout', page), { shownAs: undefined }]),
    ),
    wired: {
      VOUT_OV_FAULT_RESPONSE: Response.CARRY_ON,
      VOUT_UV_FAULT_RESPONSE: Response.CARRY_ON,
      TON_MAX_FAULT_RESPONSE: Response.CARRY_ON,
      OT_FAULT_RESPONSE: Response.CARRY_ON,
    },
    unsupported: 'nack',
    resets: {
      PMBUS_REVISION: 0x11,
      VOUT_MODE: linearVoutMode,
      MONITOR_CONFIG: range(RAILS[name]).map((pin) => (pin < volts.length ? (Monitor.VOLTAGE << 5) | pin : 0)),
      NUM_PAGES: volts.length,
      DEVICE_ID: `${name.toUpperCase()}|${FIRMWARE}`,
    },
  };
}

function blocksOf(program: Program | undefined, count: number): SequencerPart['blocks'] {
  const byPage = (name: string, encode: (rail: RailProgram) => number[]): number[][] =>
    range(count).map((page) => (program ? encode(program.rails[page]) : lowBytesFirst(0, BLOCK_BYTES[name])));
  return {
    SEQ_CONFIG: byPage('SEQ_CONFIG', ({ order }) => encodeOrder(order)),
    FAULT_RESPONSES: byPage('FAULT_RESPONSES', ({ responses }) => encodeResponses(responses)),
    GPI_CONFIG: [encodeGpis(program?.gpis ?? [])],
  };
}

function checkGivenBlocks(fitting: Fitting, { pages, commands, variant }: SequencerPart): void {
  for (const { name } of commands.filter(({ name }) => name in BLOCK_BYTES)) {
    for (const page of pages.keys()) {
      const given = fittedValue(fitting, name, page);
      const problem = given !== undefined && blockProblem(name, Array.isArray(given) ? given : [], variant.pins.length);
      if (problem) throw new InputError(fitting.place, `fitted: ${problem}`);
    }
  }
}

function sequencerPart(name: string, variant: Variant, fitting: Fitting, count: number | undefined): SequencerPart {
  const program = programOf(fitting, variant, pagesOf(name, fitting));
  const rails = program?.rails ?? range(count ?? pagesOf(name, fitting)).map(() => undefined);
  if (count !== undefined && count !== rails.length)
    throw new InputError(fitting.place, `fitted: pages is ${count}, but rails has ${rails.length}; leave pages out`);
  const monitor = monitorPart(
    name,
    rails.map((rail) => rail?.volts),
  );
  const blocks = blocksOf(program, rails.length);
  const part: SequencerPart = {
    ...monitor,
    commands: [
      ...COMMANDS,
      ...SEQUENCER_COMMANDS,
      ...(variant.isWide ? WIDE_COMMANDS : []),
      ...(program ? PIN_COMMANDS : []),
    ],
    resets: {
      ...monitor.resets,
      SEQ_CONFIG: (_, page) => blocks.SEQ_CONFIG[page],
      FAULT_RESPONSES: (_, page) => blocks.FAULT_RESPONSES[page],
      GPI_CONFIG: blocks.GPI_CONFIG[0],
      TON_DELAY: (_, page) => rails[page]?.onDelayMs ?? 0,
      TOFF_DELAY: (_, page) => rails[page]?.offDelayMs ?? 0,
      TON_MAX_FAULT_LIMIT: (_, page) => rails[page]?.goodWithinMs ?? 0,
    },
    ...(program && { pins: program.pins, inputPins: { [CONTROL_PIN]: 1 }, gpioLines: variant.pins }),
    variant,
    program,
    blocks,
  };
  checkGivenBlocks(fitting, part);
  return part;
}

export function ucd9000Part(name: string, fitting: Fitting): PmbusPart {
  const count = fittedCount(fitting, 'pages', pagesOf(name, fitting));
  const variant = VARIANTS[name];
  if (variant) return sequencerPart(name, variant, fitting, count);
  const key = PROGRAM_KEYS.find((each) => fitting.fitted?.[each] !== undefined);
  if (key) throw new InputError(fitting.place, `fitted: only a ucd90160 or a ucd90320 takes ${key}`);
  return monitorPart(name, Array<undefined>(count ?? RAILS[name]).fill(undefined));
}
