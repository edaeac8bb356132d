import { withAddedRegisters } from './additions';
import type { DeviceDescription, Properties } from './description';
import type { ChipContext, Chip } from './chip';
import type { Thermistor } from './thermistor';
import type { Framing, Register } from './registers';

export type InputUnit = 'V' | 'A' | 'W' | '°C' | 'RPM' | 'gauss' | 'g' | '%RH' | 'kPa' | '';

/** A physical quantity at a chip's pins. A pin that is only high or low has the unit '' and the values 1 and 0. */
export interface InputSpec {
  name: string;
  unit: InputUnit;
  /** Its value when the board gives none. It raises no alarm. */
  healthy: number;
  /** What the chip can measure as its driver sets it up by default. Sliders and the kernel run keep to it. */
  min: number;
  max: number;
  /** For a temperature that a pin takes from a thermistor: the one that the model reckons with. */
  thermistor?: Thermistor;
  /** Where Linux shows it, for the check that a reading equals the input. Left out if it shows nowhere. */
  shownAs?: {
    /** The file, or the text of the `_label` file beside it. */
    file?: string;
    label?: string;
    /** The chip's resolution, in `unit`, plus a share of the value where the step grows with it. */
    tolerance: number;
    relativeTolerance?: number;
    /** File counts per `unit`, where that is not the hwmon standard. */
    scale?: number;
    /** How many decimals of the file count, where it is not a whole number. */
    decimals?: number;
    /** Counts to add before scaling, where 0 in the file is not 0 in `unit`. */
    offset?: number;
    /** A file that must be set to 1 before the chip measures it. */
    enabledBy?: string;
    /** Which number it is, from 0, in a file that holds several. */
    position?: number;
    /** The output that must not be 0 for the reading to follow the input: a rail that is off carries no load. */
    onlyWhile?: string;
  };
}

/** Something that the chip drives. A pin has the unit '' and gives its level, 1 or 0; a PWM output is in %. */
export interface OutputSpec {
  name: string;
  unit: '' | '%' | 'V' | 'A' | 'W';
  /** The pin drives its net high as well as low. Left out, it is open drain. */
  isPushPull?: boolean;
  /** For a pin that goes both ways: the input that gets the level of its net, if that has another name. */
  senses?: string;
}

export type ChipCategory =
  'temperature' | 'power' | 'pmbus' | 'monitor' | 'fan' | 'motion' | 'mux' | 'memory' | 'gpio' | 'logic' | 'super-io';

/** One part in the catalogue. */
export interface ChipDefinition {
  /** Linux's device name. */
  name: string;
  /** Maker and purpose, in a few words. */
  title: string;
  category: ChipCategory;
  /** `platform` is inside the BMC chip. */
  bus: 'i2c' | 'isa' | 'platform';
  /** The devicetree compatibles that Linux's driver lists for it. */
  compatibles: readonly string[];
  /** The addresses that its pins can select, the most usual first; on ISA, its configuration ports. */
  addresses: readonly number[];
  /** How many consecutive addresses it answers at, if more than one. */
  addressSpan?: number;
  /** The name that Linux's `detect` gives it at `addresses[0]`, where the driver is meant to recognise it. */
  detectedAs?: string;
  /** Sets of module parameters that the kernel run tries, besides the defaults. */
  moduleParameters?: readonly Properties[];
  inputs: readonly InputSpec[];
  outputs?: readonly OutputSpec[];
  /** For a part whose limits at reset would trip: what a board's start-up writes to its hwmon files. */
  startUpWrites?: Readonly<Record<string, number>>;
  framing: Framing;
  registers: readonly Register[];
  /** Its Super-I/O configuration space. A row's `page` is its logical device. */
  configRegisters?: readonly Register[];
  /** Pages or banks, if more than one. */
  pages?: number;
  muxChannels?: number;
  /** The pin behind each of the GPIO lines that Linux has for it. */
  gpioLines?: readonly string[];
  /** The fault kinds that the model itself acts on, such as `open-diode`. */
  faults?: readonly string[];
  /** What the part does and the model does not, a sentence each. */
  notModelled?: readonly string[];
  /** Outside sources of the model's facts, each one really consulted. The kernel run adds itself. */
  sources?: readonly string[];
  /** The chip judge's kernel lacks its driver, or cannot bind it. `sources` then says how it was judged. */
  judgedApart?: boolean;
  /** The part as one device has it, where pages, inputs or reset values follow the board. */
  forDevice?(device: DeviceDescription): ChipDefinition;
  /** The part as a board with `hasFormerChips` has it, where its table was another. */
  former?(): ChipDefinition;
  createModel(context: ChipContext): Chip;
  /** Null for a part that is only a register model. Only Linux sees more of it: see `DrivenChip`. */
  driver: { readonly name: string } | null;
  /** Its driver is ours alone, so no kernel can be held against it. */
  unknownToLinux?: boolean;
  /** What the board wrote to define it. An edit of that resets its devices. */
  writtenAs?: unknown;
  /** The edition that brought it. In the replay of an older recording, neither Linux nor the bench knows it. */
  sinceEdition?: number;
}

export type ChipsByName = ReadonlyMap<string, ChipDefinition>;

/** The part as this device has it. */
export function asFitted(chip: ChipDefinition | undefined, device: DeviceDescription): ChipDefinition | undefined {
  return chip && withAddedRegisters(chip.forDevice?.(device) ?? chip, device);
}
