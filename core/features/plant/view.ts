import type { OffCause } from '../../chips/pmbus/model/off-cause';
import { offPagesOf } from '../../chips/pmbus/view';
import type { Fan } from './fan';
import type { Plant } from './plant';
import type { PowerPart } from './power/part';
import type { PartKind } from './section';
import type { Setting } from './setting';

export type PartCondition = 'on' | 'off' | 'unplugged' | 'low' | 'shorted';

export type PartOffCause = OffCause | { kind: 'switched-off' | 'unpowered' } | { kind: 'no-input'; feeds: string[] };

export interface PartView {
  name: string;
  /** `fans` stands for all the fans on one feed. */
  kind: PartKind | 'fans';
  label: string;
  feeds: string[];
  device: string | null;
  chip: string | null;
  condition: PartCondition;
  off: PartOffCause | null;
  volts: number;
  amps: number;
  watts: number;
  lossWatts: number;
  /** Null where it cannot be switched off; else whether the user has done so. */
  switchedOff: boolean | null;
  /** What a slider moves. */
  demand: { signal: string; value: number; max: number } | null;
}

export interface PlantView {
  /** Each after its feeds. */
  parts: PartView[];
  fans: { name: string; rpm: number; share: number; dutyPercent: number; stalled: boolean; isPulled: boolean }[];
  nodes: { name: string; celsius: number; watts: number }[];
  ambientCelsius: number;
  inputWatts: number;
}

/** A slider reaches this many times what the board file gives. */
const DEMAND_REACH = 3;
const LEAST_DEMAND_REACH = 10;

/** So that a view does not change for a difference that nobody sees. */
function rounded(value: number): number {
  return Number(value.toPrecision(4));
}

function conditionOf(part: PowerPart): PartCondition {
  if (part.isPulled) return 'unplugged';
  if (part.shorted) return 'shorted';
  if (part.state.volts === 0 || (part.kind === 'load' && !part.state.enabled)) return 'off';
  return part.good ? 'on' : 'low';
}

/** A trip comes first, since that outlasts the rest. */
function offCauseOf(part: PowerPart, isSwitchedOff: boolean): PartOffCause | null {
  const { device, description, control, feeds, state } = part;
  if (part.isPulled || (state.volts > 0 && (part.kind !== 'load' || state.enabled))) return null;
  const pages = device && control ? offPagesOf(device) : [];
  const own = pages.find(({ page }) => page === (description.page ?? 0))?.cause;
  if (own && 'fault' in own) return own;
  if (isSwitchedOff) return { kind: 'switched-off' };
  if (feeds.length > 0 && state.inputVolts === 0) return { kind: 'no-input', feeds: feeds.map(({ name }) => name) };
  if (own) return own;
  if (control && device?.powered === false) return { kind: 'unpowered' };
  if (!state.enabled) return { kind: 'enable', level: 'low' };
  return part.converts && !control && state.inputVolts < part.kneeVolts ? { kind: 'low-input' } : null;
}

function demandOf({ kind, description, settings }: PowerPart): PartView['demand'] {
  if (kind !== 'load' || description.ohms !== undefined) return null;
  const key = description.amps === undefined ? 'watts' : 'amps';
  const setting = settings[key] as Setting;
  const max = Math.max(LEAST_DEMAND_REACH, Math.ceil(DEMAND_REACH * (description[key] ?? 0)));
  return { signal: setting.name, value: rounded(setting.read()), max };
}

function partView(part: PowerPart): PartView {
  const { name, kind, feeds, device, state, settings } = part;
  // Where a chip has the part's name, NAME.enable is the chip's pin.
  const override = (device?.name === name ? device.overrides.enable : undefined) ?? settings.enable?.state.overridden;
  return {
    name,
    kind,
    label: name,
    feeds: feeds.map((feed) => feed.name),
    device: device?.name ?? null,
    chip: device?.description.chip ?? null,
    condition: conditionOf(part),
    off: offCauseOf(part, override === 0),
    volts: rounded(state.volts),
    amps: rounded(state.amps),
    watts: rounded(part.watts),
    lossWatts: rounded(part.lossWatts),
    switchedOff: settings.enable ? override === 0 : null,
    demand: demandOf(part),
  };
}

function fanBank(feed: PowerPart, fans: readonly Fan[]): PartView {
  const loads = fans.flatMap(({ load }) => (load?.feeds[0] === feed ? [load] : []));
  const watts = rounded(loads.reduce((sum, load) => sum + load.watts, 0));
  const amps = rounded(loads.reduce((sum, load) => sum + load.state.amps, 0));
  const label = loads.length === 1 ? loads[0].name : `${loads.length} fans`;
  const condition = feed.state.volts > 0 ? 'on' : 'off';
  const off: PartOffCause | null = condition === 'off' ? { kind: 'no-input', feeds: [feed.name] } : null;
  const bank = { kind: 'fans', label, condition, off, amps, watts, lossWatts: watts } as const;
  return { ...partView(loads[0]), ...bank, switchedOff: null, demand: null };
}

export function plantView({ parts, fans, nodes, ambient }: Plant): PlantView {
  const fanLoads = new Set(fans.flatMap(({ load }) => load ?? []));
  const fanFeeds = new Set([...fanLoads].map(({ feeds }) => feeds[0]));
  return {
    parts: [
      ...parts.filter((part) => !fanLoads.has(part)).map(partView),
      ...[...fanFeeds].map((feed) => fanBank(feed, fans)),
    ],
    fans: fans.map(({ name, state, airflow, dutyPercent, stalled, isPulled }) => ({
      name,
      rpm: Math.round(state.rpm),
      share: Number(airflow.toFixed(2)),
      dutyPercent: Math.round(dutyPercent),
      stalled,
      isPulled,
    })),
    nodes: nodes.map(({ name, state }) => ({ name, celsius: rounded(state.celsius), watts: rounded(state.watts) })),
    ambientCelsius: rounded(ambient.read()),
    inputWatts: rounded(parts.reduce((sum, part) => sum + (part.kind === 'source' ? part.watts : 0), 0)),
  };
}
