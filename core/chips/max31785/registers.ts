import { fittedOf, type PropertyReader } from '../../hardware/properties';
import { Code } from '../pmbus/codes';
import type { PmbusCommand } from '../pmbus/command';
import type { Coefficients } from '../pmbus/formats';
import type { Fitting } from '../pmbus/layout';
import { Group, history, manufacturer, SHARED, standard, type PageSpec, type PmbusPart } from '../pmbus/part';
import { onPage } from '../pmbus/signals';
import { clamp, range } from '../../base/numbers';
import { MICROSECOND_NS } from '../../base/time';
import type { InputSpec } from '../../hardware/chip-definition';

export const FAN_PAGES = range(6);
export const TEMPERATURE_PAGES = range(11, 6);
export const VOLTAGE_PAGES = range(6, 17);

export const REVISIONS = { max31785: 0x3030, max31785a: 0x3040, max31785b: 0x3061 } as const;
export const MFR_FAN_CONFIG = 0xf1;
export const DUAL_TACH = 0x1000;
export const LEAST_GAP_NS = 250 * MICROSECOND_NS;

export const WHOLE: Coefficients = { m: 1, b: 0, R: 0 };
export const HUNDREDTHS: Coefficients = { m: 1, b: 0, R: 2 };
const THOUSANDTHS: Coefficients = { m: 1, b: 0, R: 3 };

const FAN_INSTALLED = 0x80;
const HIGHEST = { reset: 0x7fff };
const FANS = { onPages: FAN_PAGES };
const TEMPERATURES = { onPages: TEMPERATURE_PAGES };
const VOLTAGES = { onPages: VOLTAGE_PAGES };
const STORED = { storedOnly: true };

function identity(name: 'MFR_ID' | 'MFR_MODEL' | 'MFR_REVISION', bytes: number, reset: number): PmbusCommand {
  return manufacturer(name, Code[name], { ...SHARED, bytes, reset, access: 'read-only', identity: true });
}

const COMMANDS = [
  ...standard(['PAGE', 'WRITE_PROTECT', ...Group.basics, ...Group.defaultStore]),
  ...standard(['VOUT_MODE'], { ...SHARED, reset: 0x40 }),
  identity('MFR_ID', 1, 0x4d),
  identity('MFR_MODEL', 1, 0x53),
  manufacturer('MFR_MODE', 0xd1, { ...SHARED, ...STORED }),
  manufacturer('MFR_FAULT_RESPONSE', 0xd9, { bytes: 1, ...STORED }),

  ...standard(Group.fan1, FANS),
  ...standard(['FAN_COMMAND_1'], { ...FANS, ...HIGHEST }),
  manufacturer('MFR_FAN_CONFIG', MFR_FAN_CONFIG, {
    ...FANS,
    effect: 'output',
    fields: [{ name: 'DUAL_TACH', bit: 12 }],
  }),
  manufacturer('MFR_READ_FAN_PWM', 0xf3, { ...FANS, access: 'read-only', live: true, measure: 'duty' }),
  manufacturer('MFR_FAN_FAULT_LIMIT', 0xf5, { ...FANS, ...STORED }),
  manufacturer('MFR_FAN_WARN_LIMIT', 0xf6, { ...FANS, ...STORED }),

  ...standard(Group.temperature, TEMPERATURES),
  ...standard(Group.heatLimits, { ...TEMPERATURES, ...HIGHEST }),
  history('MFR_TEMPERATURE_PEAK', 0xd6, 'highest', 'temp1', TEMPERATURES),
  manufacturer('MFR_TEMP_SENSOR_CONFIG', 0xf0, { ...TEMPERATURES, ...STORED }),

  ...standard(['READ_VOUT', 'STATUS_VOUT'], VOLTAGES),
  ...standard(['VOUT_OV_FAULT_LIMIT', 'VOUT_OV_WARN_LIMIT'], { ...VOLTAGES, ...HIGHEST }),
  ...standard(['VOUT_UV_WARN_LIMIT', 'VOUT_UV_FAULT_LIMIT'], { ...VOLTAGES, reset: 0 }),
  manufacturer('VOUT_SCALE_MONITOR', Code.VOUT_SCALE_MONITOR, { ...VOLTAGES, ...HIGHEST, ...STORED }),
  history('MFR_VOUT_PEAK', 0xd4, 'highest', 'vout', VOLTAGES),
  history('MFR_VOUT_MIN', 0xd7, 'lowest', 'vout', VOLTAGES),
];

interface FittedFan {
  pulses: number;
  hasTwoRotors: boolean;
}

/** By page. Linux 6.12 does not read the `fan@N` nodes, so they stand for what the board has put in the chip's flash. */
function fittedFans(fitted: PropertyReader): (FittedFan | undefined)[] {
  const nodes = fitted.children().filter(([name]) => /^fan(@|$)/.test(name));
  return FAN_PAGES.map((page) => {
    const own = nodes.find(([name, node]) => (node.number('reg') ?? Number(name.slice('fan@'.length))) === page);
    const node = nodes.length === 0 ? fitted : own?.[1];
    return (
      node && { pulses: clamp(node.number('tach-pulses') ?? 2, 1, 4), hasTwoRotors: node.flag('maxim,fan-dual-tach') }
    );
  });
}

/** Linux counts the installed fans, and then their second rotors. It takes the chip's millivolts for volts. */
function inputsOf(fans: readonly (FittedFan | undefined)[], showsSecondRotors: boolean): PmbusPart['inputs'] {
  const rotors = [
    ...FAN_PAGES.filter((page) => fans[page]).map((page) => onPage('fan1', page)),
    ...FAN_PAGES.filter((page) => showsSecondRotors && fans[page]?.hasTwoRotors).map((page) => onPage('fan2', page)),
  ];
  const inputs: Record<string, Partial<InputSpec>> = {};
  for (const name of FAN_PAGES.flatMap((page) => [onPage('fan1', page), onPage('fan2', page)])) {
    const file = `fan${rotors.indexOf(name) + 1}_input`;
    inputs[name] = { shownAs: rotors.includes(name) ? { file, tolerance: 1 } : undefined };
  }
  for (const page of VOLTAGE_PAGES) {
    inputs[onPage('vout', page)] = { max: 15, shownAs: { label: `vout${page + 1}`, tolerance: 0.001, scale: 1e6 } };
  }
  return inputs;
}

export function max31785Part(revision: number, fitting: Fitting): PmbusPart {
  const fans = fittedFans(fittedOf(fitting));
  const sensor: PageSpec = { kind: 'monitor', volts: 0 };
  return {
    pages: [
      ...fans.map((fan): PageSpec => ({ ...sensor, alsoSenses: fan?.hasTwoRotors ? ['fan2'] : [] })),
      ...[...TEMPERATURE_PAGES, ...VOLTAGE_PAGES].map(() => sensor),
    ],
    commands: [...COMMANDS, identity('MFR_REVISION', 2, revision)],
    formats: {
      // Unsigned, so that every command past 100% drives the fan flat out.
      fan: { kind: 'direct', ...WHOLE, bits: 16 },
      duty: { kind: 'direct', ...HUNDREDTHS, bits: 16 },
      temperature: { kind: 'direct', ...HUNDREDTHS },
      vout: { kind: 'direct', ...THOUSANDTHS },
    },
    unsupported: 'cml',
    leastWriteGapNs: LEAST_GAP_NS,
    resets: {
      CAPABILITY: 0x10,
      PMBUS_REVISION: 0x11,
      FAN_CONFIG_1_2: (_, page) => (fans[page] ? FAN_INSTALLED | ((fans[page].pulses - 1) << 4) : 0),
      MFR_FAN_CONFIG: (_, page) => (fans[page]?.hasTwoRotors ? DUAL_TACH : 0),
    },
    inputs: inputsOf(fans, revision !== REVISIONS.max31785),
  };
}
