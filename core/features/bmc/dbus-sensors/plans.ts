import { clamp } from '../../../base/numbers';
import { SECOND_NS } from '../../../base/time';
import { numberIn, textIn, type PlatformEntry, type Stop } from '../../../board/entity-manager/model';
import type { JsonObject } from '../../../board/jsonc';
import { isMapping } from '../../../board/section';
import { FULL_PWM } from '../../../linux/hwmon';
import { CHANNEL_TYPES } from '../channels';
import { DIRECTIONS, newSensor, THRESHOLDS, type Published, type Sensor, type Thresholds } from '../sensor';
import { expectedOffers, kindOfLabel, labelsOf, mentionedLabels, namesOf, type Offer } from './labels';

/** A sensor that an entry asks for and does not get. */
export interface Miss extends Stop {
  label: string;
  /** The name that it would have had, where that can be told. */
  name?: string;
  /** The entry's key that asks for it, for `placeOfKey`. */
  key: string;
}

export interface Plans {
  sensors: Sensor[];
  misses: Miss[];
}

interface Plan extends Pick<Sensor, 'name' | 'unit' | 'countsPerUnit'>, Pick<Published, 'range'> {
  offer: Offer;
  offset?: number;
  isPwm?: boolean;
  /** Which of the entry's thresholds are its own; all if left out. */
  takes?(threshold: JsonObject): boolean;
}

const POLL_SECONDS = { temperature: 0.5, adc: 0.5, fan: 0.5, other: 1, least: 0.01, most: 86_400 };
const HOST_STATES = ['On', 'BiosPost', 'ChassisOn'];
const HYSTERESIS_SHARE = 0.01;
const ADC_RANGE_VOLTS = 1.8;
const CELSIUS = { ...CHANNEL_TYPES.temp, range: [-128, 127] } satisfies Partial<Plan>;

/** By IIO's name: the key that names it, and the Index of its thresholds. */
const IIO_READINGS = [
  { stem: 'in_temp', key: 'Name', index: 1, ...CELSIUS },
  { stem: 'in_pressure', key: 'NamePressure', index: 2, unit: 'Pa', countsPerUnit: 1e-3, range: [30_000, 120_000] },
  { stem: 'in_humidityrelative', key: 'NameHumidity', index: 3, ...CHANNEL_TYPES.humidity, range: [0, 100] },
] satisfies (Partial<Plan> & { stem: string; key: string; index: number })[];

/** By an entry's Units or SensorType. */
const UNITS = new Map(
  Object.entries({
    ...{ Volts: 'V', Amperes: 'A', Watts: 'W', Joules: 'J', RPMS: 'RPM', Pascals: 'Pa', Meters: 'm', CFM: 'CFM' },
    ...{ Percent: '%', PercentRH: '%', voltage: 'V', current: 'A', power: 'W', utilization: '%', CFMSensor: 'CFM' },
  }),
);

/** A run of what a D-Bus path cannot hold becomes one underscore. */
export function pwmName(name: string): string {
  return name.replace(/[^\w/]+/g, '_');
}

/** Unlike in a PWM's name, each space counts. */
export function dbusName(name: string): string {
  return pwmName(name.replaceAll(' ', '_'));
}

export function periodNsOf({ role, values }: PlatformEntry): number {
  const usual = role === 'temperature' || role === 'adc' || role === 'fan' ? POLL_SECONDS[role] : POLL_SECONDS.other;
  const asked = role === 'fan' ? 0 : (numberIn(values, 'PollRate') ?? 0);
  return Math.round(clamp(asked > 0 ? asked : usual, POLL_SECONDS.least, POLL_SECONDS.most) * SECOND_NS);
}

function sensorOf(entry: PlatformEntry, plan: Plan, device: string = entry.device ?? ''): Sensor {
  const { name, unit, countsPerUnit, range, offer, offset = 0, isPwm, takes = () => true } = plan;
  const { values, place } = entry;
  const written = [values.Thresholds ?? []].flat().filter((one): one is JsonObject => isMapping(one) && takes(one));
  const [thresholds, hystereses]: Thresholds[] = [{}, {}];
  for (const { key, side, dbusSeverity } of THRESHOLDS) {
    const one = written.find(({ Severity, Direction }) => Severity === dbusSeverity && Direction === DIRECTIONS[side]);
    const limit = one && Number(one.Value ?? NaN);
    if (!one || !Number.isFinite(limit)) continue;
    thresholds[key] = limit;
    hystereses[key] = numberIn(one, 'Hysteresis') ?? (range[1] - range[0]) * HYSTERESIS_SHARE;
  }
  const state = textIn(values, `${offer.label}_PowerState`) ?? textIn(values, 'PowerState') ?? '';
  const modules = [entry.module, ...(entry.fanModule && !isPwm ? [entry.fanModule.name] : [])];
  const published = { file: offer.file, modules, place, periodNs: periodNsOf(entry), range, offset, hystereses, isPwm };
  const hostOnly = !isPwm && HOST_STATES.includes(state);
  return newSensor(dbusName(name), device, offer.label, { unit, countsPerUnit, thresholds, hostOnly, published });
}

function pwmPlan(name: string, file: string, fullCounts: number): Plan {
  const scale = { unit: '%', countsPerUnit: fullCounts / 100, range: [0, 100] } satisfies Partial<Plan>;
  return { name: pwmName(name), offer: { file, label: file }, ...scale, isPwm: true, takes: () => false };
}

/** A fan's output, on a device of its own or its tachometer's. */
export function pwmSensorOf(entry: PlatformEntry): Sensor | undefined {
  const { pwm } = entry;
  return pwm && sensorOf(entry, pwmPlan(pwm.name, pwm.file, FULL_PWM), pwm.device ?? '');
}

function lacksFile(label: string, name: string, key: string): Miss {
  return {
    stage: 'file',
    cause: 'no-file',
    reason: `its driver has no ${label}_input`,
    label,
    name: dbusName(name),
    key,
  };
}

function temperaturePlans(entry: PlatformEntry, offers: readonly Offer[]): (Plan | Miss)[] {
  const withIndex =
    (index: number): Plan['takes'] =>
    (threshold) =>
      (threshold.Index ?? 1) === index;
  const ofIio = IIO_READINGS.flatMap(({ stem, key, index, unit, countsPerUnit, range }): Plan[] => {
    const [name, offer] = [
      textIn(entry.values, key),
      offers.findLast(({ file }) => new RegExp(`^${stem}\\d*_(input|raw)$`).test(file)),
    ];
    if (name === undefined || !offer) return [];
    const perUnit = countsPerUnit / (offer.scale ?? 1);
    const offset = (offer.offset ?? 0) / perUnit;
    return [{ name, offer, unit, countsPerUnit: perUnit, offset, range, takes: withIndex(index) }];
  });
  if (offers.some(({ file }) => file.startsWith('in_temp'))) return ofIio;
  const permitted = labelsOf(entry);
  const ofHwmon = namesOf(entry).map((name, at): Plan | Miss => {
    const offer = offers.find(({ file }) => file === `temp${at + 1}_input`);
    if (!offer) return lacksFile(`temp${at + 1}`, name, at === 0 ? 'Name' : `Name${at}`);
    if (!permitted || permitted.includes(offer.label)) return { name, offer, ...CELSIUS, takes: withIndex(at + 1) };
    const reason = `its label "${offer.label}" is not among the Labels`;
    return { stage: 'label', cause: 'not-listed', reason, label: offer.label, name: dbusName(name), key: 'Labels' };
  });
  return [...ofHwmon, ...ofIio];
}

function channelPlan(entry: PlatformEntry, offers: readonly Offer[]): Plan | Miss {
  const { name, values, role } = entry;
  const [{ file, label }] = expectedOffers(entry);
  const offer = offers.find((one) => one.file === file);
  if (!offer) return lacksFile(label, name, 'Index');
  if (role === 'fan') {
    const [min, max] = [numberIn(values, 'MinReading') ?? 0, numberIn(values, 'MaxReading') ?? 25_000];
    return { name, offer, ...CHANNEL_TYPES.fan, range: [min, max] };
  }
  const factor = numberIn(values, 'ScaleFactor') || 1;
  const countsPerUnit = CHANNEL_TYPES.in.countsPerUnit * factor;
  return { name, offer, unit: 'V', countsPerUnit, range: [0, Math.abs(ADC_RANGE_VOLTS / factor)] };
}

function psuName(entry: PlatformEntry, label: string): string | undefined {
  const own = textIn(entry.values, `${label}_Name`);
  const number = Number(/\d+/.exec(label)?.[0] ?? 1);
  const [stem, title] = [namesOf(entry)[Math.max(number - 1, 0)], kindOfLabel(label)?.title];
  if (own !== undefined || stem === undefined || !title) return own;
  return `${stem} ${title}${label.startsWith('fan') ? number : ''}`;
}

/** `key` asks for the label. */
function psuPlan(entry: PlatformEntry, offer: Offer, key: string): Plan | Miss {
  const { label } = offer;
  const [kind, name] = [kindOfLabel(label), psuName(entry, label)];
  const miss = (cause: Miss['cause'], reason: string, at: string = key): Miss => ({
    ...{ stage: 'label', cause, reason, label, key: at },
    name: name && dbusName(name),
  });
  const setting = (suffix: string): number | undefined => numberIn(entry.values, `${label}_${suffix}`);
  if (!kind) return miss('no-label', `dbus-sensors makes no sensor of a label like "${label}"`);
  if (name === '') return miss('disabled', 'its name is empty, which switches it off', `${label}_Name`);
  if (name === undefined) return miss('no-name', `it has no name; add "${label}_Name"`);
  const range: Plan['range'] = [setting('Min') ?? kind.range[0], setting('Max') ?? kind.range[1]];
  if (range[0] >= range[1]) return miss('bad-setting', 'its Min is not below its Max', `${label}_Min`);
  const type = /^in_([a-z]+)/.exec(label)?.[1] ?? kind.stem;
  const shared = numberIn(entry.values, `${type.charAt(0).toUpperCase()}${type.slice(1)}ScaleFactor`);
  const factor = setting('Scale') ?? (shared || CHANNEL_TYPES[kind.stem].countsPerUnit);
  const shuntOhms = setting('ShuntResistorInOhms');
  const countsPerUnit = shuntOhms === undefined ? factor : Math.round(factor * shuntOhms);
  if (countsPerUnit === 0) return miss('bad-setting', 'its scale comes to 0', `${label}_Scale`);
  if (shuntOhms !== undefined && (kind.stem !== 'in' || shuntOhms < 0))
    return miss('bad-setting', 'a shunt must be above 0 Ω, and on a voltage', `${label}_ShuntResistorInOhms`);
  const unit = shuntOhms === undefined ? CHANNEL_TYPES[kind.stem].unit : 'A';
  return { name, offer, unit, countsPerUnit, range, offset: setting('Offset'), takes: ({ Label }) => Label === label };
}

function psuPlans(entry: PlatformEntry, offers: readonly Offer[]): (Plan | Miss)[] {
  const listed = labelsOf(entry);
  const readings = offers.filter(({ file }) => /_(input|raw|max)$/.test(file));
  const labels = [...new Set(readings.map(({ label }) => label))];
  const mentioned = mentionedLabels(entry);
  return [...new Set([...(listed ?? labels), ...mentioned])].flatMap((label): (Plan | Miss)[] => {
    const key = listed?.includes(label) ? `Labels.${listed.indexOf(label)}` : `${label}_Name`;
    const offer = readings.findLast((one) => one.label === label);
    const name = psuName(entry, label);
    const miss = { stage: 'label', label, name: name && dbusName(name), key } as const;
    if (listed && !listed.includes(label))
      return [{ ...miss, cause: 'not-listed', reason: `"${label}" is not among the Labels` }];
    if (!offer) {
      const known = labels.filter((other) => other.startsWith('max') === label.startsWith('max'));
      const hint = `; it has ${known.join(', ') || 'none like it'}`;
      return [{ ...miss, cause: 'no-label', reason: `its driver has no label "${label}"${hint}` }];
    }
    const plan = psuPlan(entry, offer, key);
    const target = offer.file.replace('input', 'target');
    const hasTarget = label.startsWith('fan') && offers.some(({ file }) => file === target);
    const pwms = hasTarget ? [pwmPlan(`Pwm_${entry.name}_Fan_${label.slice('fan'.length)}`, target, 100)] : [];
    // What nobody has asked for is not missed.
    return 'cause' in plan && !listed && !mentioned.includes(label) ? pwms : [plan, ...pwms];
  });
}

function valuePlans({ name, type, values }: PlatformEntry): Plan[] {
  const unit = UNITS.get(textIn(values, 'Units') ?? textIn(values, 'SensorType') ?? type) ?? '°C';
  const usual = unit === '°C' ? CELSIUS.range : [0, 255];
  const range: Plan['range'] = [numberIn(values, 'MinValue') ?? usual[0], numberIn(values, 'MaxValue') ?? usual[1]];
  const plan = { name, unit, countsPerUnit: 1, range, offer: { file: '', label: '' } };
  if (type !== 'XeonCPU') return [plan];
  // A real processor has one for each core and memory module too.
  const cpu = `CPU${numberIn(values, 'CpuID') ?? 0}`;
  const names = { DTS: `DTS ${cpu}`, Die: `Die ${cpu}`, DIMM: `${cpu} DIMM A1` };
  return Object.entries(names).map(([label, own]) => ({ ...plan, name: own, takes: ({ Label }) => Label === label }));
}

/** The sensors that dbus-sensors makes of an entry whose driver offers these files. A fan's PWM is apart. */
export function plansOf(entry: PlatformEntry, offers: readonly Offer[] = expectedOffers(entry)): Plans {
  const { role } = entry;
  const all: (Plan | Miss)[] = [];
  if (role === 'temperature') all.push(...temperaturePlans(entry, offers));
  else if (role === 'psu') all.push(...psuPlans(entry, offers));
  else if (role === 'adc' || role === 'fan') all.push(channelPlan(entry, offers));
  else if (role === 'value') all.push(...valuePlans(entry));
  return {
    sensors: all.flatMap((one) => ('cause' in one ? [] : sensorOf(entry, one))),
    misses: all.filter((one) => 'cause' in one),
  };
}
