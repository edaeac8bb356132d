import { fittedOf } from '../../hardware/properties';
import { Code } from '../pmbus/codes';
import type { PmbusCommand } from '../pmbus/command';
import { Response } from '../pmbus/defaults';
import type { Coefficients, NumberFormat } from '../pmbus/formats';
import { coefficients, direct, inputCurrentOnly, RESPONSE_UNIT_MS } from '../pmbus/hot-swap';
import type { Fitting } from '../pmbus/layout';
import { Group, history, manufacturer, measureOfSignal, standard, type PmbusPart } from '../pmbus/part';
import type { Signal } from '../pmbus/signals';
import { InputStatus } from '../pmbus/status';
import { flags } from '../../hardware/registers';

export const Mfr = { READ_VAUX: 0xd0, VIREF: 0xe0, PK_MIN_AVG: 0xea, WRITE_PROTECT: 0xf8 } as const;
export const UNLOCK_KEY = 0xa2;
export const UNLOCKED = 0x80;
/** Bits of PK_MIN_AVG. */
export const Restart = { highest: 0x80, average: 0x40, lowest: 0x20 } as const;
export const SAMPLES_EXPONENT = 0x07;

export const MONITOR_PROPERTY = 'ti,rimon-micro-ohms';
export const DEFAULT_MONITOR_MICRO_OHMS = 1e9;

export const HISTORY_CODES = {
  vin: { lowest: 0xd1, highest: 0xd2, average: 0xdc },
  vout: { lowest: 0xda, average: 0xdd },
  iin: { highest: 0xd4, average: 0xde },
  pin: { highest: 0xd5, average: 0xdf },
  temp1: { highest: 0xd7, average: 0xd6 },
} as const;

/** These have 8 bits, where the readings have 10. */
export const SHORT_LIMITS = [
  ...(['VIN_UV_FAULT_LIMIT', 'VIN_UV_WARN_LIMIT', 'VIN_OV_WARN_LIMIT', 'VOUT_UV_WARN_LIMIT'] as const),
  ...(['IIN_OC_WARN_LIMIT', 'PIN_OP_WARN_LIMIT', ...Group.heatLimits] as const),
];

/** A trip level, as counts of its reading: `offset + code * counts / codes`. */
export interface TripScale {
  counts: number;
  codes: number;
  offset: number;
  bits: number;
}
export const OVERVOLTAGE_TRIP: TripScale = { counts: 525_100, codes: 10_163, offset: 155, bits: 4 };
export const OVERCURRENT_TRIP: TripScale = { counts: 953_800, codes: 129_278, offset: 157, bits: 6 };

type Scales = Record<'vin' | 'vout' | 'iin' | 'power' | 'temperature', Coefficients>;

/** The current and the power go by the resistor on the IMON pin. */
export function scalesOf(monitorMicroOhms: number): Scales {
  const volts = coefficients(5251, 0, -2);
  return {
    vin: volts,
    vout: volts,
    iin: coefficients(Math.round((9538 * monitorMicroOhms) / 1e6), 0, -6),
    power: coefficients(Math.round((4901 * monitorMicroOhms) / 1e6), 0, -7),
    temperature: coefficients(140, 32_100, -2),
  };
}

function tripRow({ m, R }: Coefficients, { counts, codes, offset, bits }: TripScale): Partial<PmbusCommand> {
  const perCount = codes / counts;
  const format: NumberFormat = direct(coefficients(m * 10 ** R * perCount, -offset * perCount, 0), bits);
  return { format, writableBits: 2 ** bits - 1 };
}

const SUFFIXES: Readonly<Record<string, string>> = { lowest: 'MIN', highest: 'PEAK', average: 'AVG' };
const reading = { access: 'read-only', live: true } as const;

/** An average is of the last few samples, so it is the reading itself. */
const HISTORY = Object.entries(HISTORY_CODES).flatMap(([name, codes]) =>
  Object.entries(codes).map(([keeps, code]) => {
    const signal = name as Signal;
    const command = `READ_${name.replace('1', '').toUpperCase()}_${SUFFIXES[keeps]}`;
    if (keeps !== 'average') return history(command, code, keeps as PmbusCommand['keeps'], signal, reading);
    return manufacturer(command, code, { ...reading, shows: signal, measure: measureOfSignal(signal) });
  }),
);

export function tps25990Part(fitting: Fitting): PmbusPart {
  const scales = scalesOf(fittedOf(fitting).number(MONITOR_PROPERTY) || DEFAULT_MONITOR_MICRO_OHMS);
  const stepAmps = 1e6 / scales.iin.m;
  const ratedAmps = 400 * stepAmps;
  return {
    pages: [{ kind: 'switch', amps: ratedAmps / 4, ratedAmps }],
    commands: [
      ...standard([...Group.basics, ...Group.vin, ...Group.temperature, 'OPERATION', 'STATUS_VOUT', 'STATUS_IOUT']),
      ...standard(['READ_VOUT', 'READ_IIN', 'READ_PIN']),
      ...standard(SHORT_LIMITS, { writableBits: 0xff }),
      ...standard(['VIN_OV_FAULT_LIMIT'], tripRow(scales.vin, OVERVOLTAGE_TRIP)),
      ...HISTORY,
      manufacturer('READ_VAUX', Mfr.READ_VAUX, { ...reading, shows: 'vmon', measure: 'vin' }),
      manufacturer('VIREF', Mfr.VIREF, {
        bytes: 1,
        measure: 'iin',
        effect: 'output',
        ...tripRow(scales.iin, OVERCURRENT_TRIP),
      }),
      manufacturer('PK_MIN_AVG', Mfr.PK_MIN_AVG, {
        bytes: 1,
        writableBits: SAMPLES_EXPONENT,
        fields: [
          ...flags('RESET_PEAK', 'RESET_AVG', 'RESET_MIN', null, null, null, null, null),
          { name: 'AVG_CNT', bit: 0, width: 3 },
        ],
      }),
      // Yosemite 5's script in openbmc/openbmc uses these.
      ...standard(['MFR_ID'], { access: 'read-only', effect: undefined }),
      manufacturer('ALERT_MASK', 0xdb, { storedOnly: true }),
      manufacturer('OC_TIMER', 0xe6, { bytes: 1, effect: 'output', storedOnly: true }),
      manufacturer('MFR_WRITE_PROTECT', Mfr.WRITE_PROTECT, { bytes: 1, fields: [{ name: 'UNLOCKED', bit: 7 }] }),
    ],
    formats({ measure, format, live }) {
      const { m, b, R } = scales[measure as keyof Scales];
      return format ?? (live ? direct({ m, b, R }, 10) : direct({ m: m / 4, b: b / 4, R }, 8));
    },
    watches: [
      {
        limit: 'VIREF',
        signals: ['iin'],
        side: 'above',
        status: Code.STATUS_INPUT,
        mask: InputStatus.IIN_OC_FAULT,
        response: 'IIN_OC_FAULT_RESPONSE',
      },
    ],
    resets: {
      MFR_ID: 'TI',
      IIN_OC_FAULT_RESPONSE: Response.LATCH_OFF,
      IIN_OC_WARN_LIMIT: (nominal) => nominal.ratedAmps * 1.1,
      PIN_OP_WARN_LIMIT: (nominal) => nominal.vin * nominal.ratedAmps * 1.2,
      VIREF: (nominal) => nominal.ratedAmps * 1.3,
    },
    unsupported: 'nack',
    responseUnitMs: RESPONSE_UNIT_MS,
    inputs: inputCurrentOnly(stepAmps),
  };
}
