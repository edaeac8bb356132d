import { distance } from 'fastest-levenshtein';
import { didYouMean } from '../../base/suggest';
import { counted } from '../../base/text';
import { platformOf, type PlatformEntry } from '../../board/entity-manager/model';
import { isMapping, sectionOf } from '../../board/section';
import { plansOf, pwmName } from '../../features/bmc/dbus-sensors/plans';
import { isStepwise, type LoopConfig } from '../../features/fan-control/config';
import { readEntries } from '../../features/fan-control/entries';
import type { FanControl } from '../../features/fan-control/fan-control';
import { fanControlFeature } from '../../features/fan-control/feature';
import type { Loop } from '../../features/fan-control/loop';
import { pidConfigSection } from '../../features/fan-control/section';
import { namesMatching } from '../../features/fan-control/names';
import { findFile } from '../../features/fan-control/sysfs-paths';
import { verdictsOf } from '../../features/platform/verdict';
import type { Session } from '../../session/session';
import { briefly, type Finding, type Rule } from './finding';

/** A processor has more sensors than the few that stand for it here. */
const PECI_SENSOR = /^CPU\d_DIMM|^(Core|Margin|Tcontrol|Tjmax|Tthrottle).*_CPU\d/;

const TEMPERATURES = ['temp1', 'temp2', 'temp3'].map((label) => ({ label, file: `${label}_input` }));

function about({ name, places }: LoopConfig, rule: Rule, key: string = ''): Omit<Finding, 'cause' | 'mend'> {
  return { rule, place: places[key] ?? places[''], subject: name };
}

const quote = (names: readonly string[]): string => briefly(names.map((name) => `"${name}"`));

/** `didYouMean` as a mend. */
function meant(name: string, names: Iterable<string>, otherwise: string): string {
  return didYouMean(name, names).slice('; '.length) || otherwise;
}

/** One or two letters away. Names that differ in their numbers alone are other sensors. */
function slipFor(name: string, names: Iterable<string>): string | undefined {
  const lettersOf = (text: string): string => text.replace(/\d/g, '');
  const near = [...names].filter((other) => lettersOf(other) !== lettersOf(name));
  return [0, 1, 2].flatMap((edits) =>
    near.filter((other) => distance(other.toLowerCase(), name.toLowerCase()) === edits),
  )[0];
}

/** What the files hint at beyond the sensors that the BMC has. */
interface Beyond {
  /** It is one configuration of a platform, and others hold the zones or the fans. */
  isPart: boolean;
  /** The sensors and PWMs that entries ask for and do not get, which have a finding already. */
  stopped: string[];
  /** Whether something that we do not see may publish this name. */
  mayGive(name: string, loop: LoopConfig): boolean;
}

/** Modules with no sensors, most of whose loops read nothing known. Theirs come from a controller on the module. */
function modulesWithOwnController(
  { loops, sensors }: FanControl,
  entries: readonly PlatformEntry[],
): Set<string | undefined> {
  const withSensors = new Set(entries.flatMap((entry) => (plansOf(entry).sensors.length > 0 ? entry.module : [])));
  const balances = new Map<string | undefined, number>();
  for (const { config } of loops) {
    const isBlind = config.inputs.every((input) => sensors.onBoard(config, input).length === 0);
    balances.set(config.module, (balances.get(config.module) ?? 0) + (isBlind ? 1 : -1));
  }
  return new Set(
    [...balances].flatMap(([module, balance]) => (module && balance > 1 && !withSensors.has(module) ? module : [])),
  );
}

function beyondOf(session: Session, control: FanControl): Beyond {
  const { board } = session;
  const entries = platformOf(board)?.entries ?? [];
  const has = (types: RegExp): boolean => entries.some(({ type }) => types.test(type));
  const isPart =
    entries.length > 0 &&
    !board.devicetree &&
    !sectionOf(board, pidConfigSection) &&
    (control.zones.length === 0 || control.outputs.names().size === 0);
  const isOpenEnded = has(/^MCTP|Mctp|^Satellite/);
  const hasProcessors = has(/^XeonCPU$/);
  const stopped = verdictsOf(session).flatMap(({ entry, misses }) => {
    const { stop, values } = entry;
    const { PwmName, Pwm } = isMapping(values.Connector) ? values.Connector : {};
    const pwms = Pwm === undefined ? [] : [pwmName(String(PwmName ?? `Pwm_${Number(Pwm) + 1}`))];
    // An entry that lists no labels takes its chip's temperatures too.
    const asked = stop ? [...plansOf(entry).sensors, ...plansOf(entry, TEMPERATURES).sensors] : [];
    return stop ? [...asked.map(({ name }) => name), ...pwms] : misses.flatMap(({ name }) => name ?? []);
  });
  const selfManaged = modulesWithOwnController(control, entries);
  return {
    isPart,
    stopped,
    mayGive: (name, { module }) =>
      isOpenEnded || selfManaged.has(module) || /virtual/i.test(name) || (hasProcessors && PECI_SENSOR.test(name)),
  };
}

function missingInputs({ kernel }: Session, { sensors }: FanControl, config: LoopConfig, beyond: Beyond): Finding[] {
  const missing = config.inputs.flatMap((input) => {
    const { name, sysfsPath, isExternal } = input;
    if (sysfsPath) return findFile(kernel, sysfsPath) ? [] : { name: sysfsPath, slip: undefined };
    if (isExternal || sensors.onBoard(config, input).length + namesMatching(name, beyond.stopped).length > 0) return [];
    const slip = slipFor(name, sensors.names());
    const mayCome =
      beyond.isPart || config.excused.includes(name) || (config.kind !== 'fan' && beyond.mayGive(name, config));
    return mayCome && !slip ? [] : { name, slip };
  });
  if (missing.length === 0) return [];
  const cause = `${config.name} reads ${quote(missing.map(({ name }) => name))}, which none of these files gives`;
  const slip = missing.find((one) => one.slip)?.slip;
  const mend = slip
    ? `did you mean "${slip}"?`
    : 'correct the name, or fit the configuration that has the sensor; if another daemon gives it, silence this';
  return [{ ...about(config, 'fan-input', 'inputs'), cause, mend }];
}

function missingOutputs(
  { kernel }: Session,
  { sensors, outputs }: FanControl,
  config: LoopConfig,
  beyond: Beyond,
): Finding[] {
  if (config.kind !== 'fan' || beyond.isPart) return [];
  const found = config.outputs.map((output) =>
    output.sysfsPath && !findFile(kernel, output.sysfsPath) ? [] : outputs.onBoard(config, output),
  );
  const missing = [
    ...new Set(config.outputs.filter((_output, index) => found[index].length === 0).map(({ name }) => name)),
  ];
  const where = about(config, 'fan-output', 'outputs');
  if (missing.length > 0) {
    const unexplained = missing.filter((name) => namesMatching(name, beyond.stopped).length === 0);
    if (unexplained.length === 0) return [];
    const slip = slipFor(unexplained[0], outputs.names());
    const mend = slip
      ? `did you mean "${slip}"?`
      : `name one that it has: ${briefly([...outputs.names(), ...(config.form === 'file' ? ['a file under /sys'] : [])]) || 'none so far'}`;
    return [{ ...where, cause: `${config.name} writes ${quote(unexplained)}, which this board does not have`, mend }];
  }
  const [pwms, tachs] = [found.flat(), config.inputs.flatMap((input) => sensors.onBoard(config, input))];
  if (pwms.length === 0) return [{ ...where, cause: `${config.name} writes nothing`, mend: 'give its fans an output' }];
  if (config.outputs.some(({ most }) => most === 1))
    return [{ ...where, cause: `${config.name} would write only 0 or 1`, mend: 'give each fan a "max", such as 255' }];
  const hasAllInputs = config.inputs.every((input) => sensors.onBoard(config, input).length > 0);
  if (config.form === 'file' || !hasAllInputs || [1, tachs.length].includes(pwms.length)) return [];
  const cause = `${config.name} has ${counted(tachs.length, 'input')} and ${counted(pwms.length, 'output')}, which stops the daemon`;
  return [{ ...where, cause, mend: 'give it one output, or one for each input' }];
}

function missingZones({ zones }: FanControl, config: LoopConfig): Finding[] {
  const names = zones.map(({ name }) => name);
  const missing = config.zones.filter((zone) => !names.includes(zone));
  if (missing.length === 0) return [];
  const cause = `${config.name} is in the zone ${quote(missing)}, which no Pid.Zone defines`;
  return [{ ...about(config, 'fan-zone', 'zones'), cause, mend: meant(missing[0], names, 'add that zone') }];
}

function badCoefficients(loop: Loop): Finding[] {
  const { config } = loop;
  const gains = config.coefficients;
  const faults: [cause: string, mend: string][] = [];
  if (isStepwise(config)) {
    const step = gains.readings.findIndex((reading, index) => reading < gains.readings[index - 1]);
    if (step > 0)
      faults.push([`its readings fall from ${gains.readings[step - 1]} to ${gains.readings[step]}`, 'sort them']);
  } else {
    const isBackwards = (gain: number): boolean =>
      config.kind === 'margin' || config.kind === 'fan' ? gain < 0 : gain > 0;
    const backwards = (['p', 'i'] as const).filter((key) => isBackwards(gains[key])).map((key) => loop.keyOf(key));
    if (backwards.length > 0)
      faults.push([
        `with the sign of its ${backwards.join(' and ')}, it asks for less when more is needed`,
        'change the sign',
      ]);
    for (const [least, most] of [
      ['outputMin', 'outputMax'],
      ['integralMin', 'integralMax'],
    ] as const) {
      if (gains[least] > gains[most])
        faults.push([`its ${loop.keyOf(least)} is above its ${loop.keyOf(most)}`, 'swap them']);
    }
    if (gains.slewDown > 0)
      faults.push([`its ${loop.keyOf('slewDown')} is positive, so its output can only rise`, 'make it negative']);
    if (gains.slewUp < 0)
      faults.push([`its ${loop.keyOf('slewUp')} is negative, so its output can only fall`, 'make it positive']);
  }
  return faults.map(([cause, mend]) => ({ ...about(config, 'fan-setting'), cause: `${config.name}: ${cause}`, mend }));
}

function hiddenLoops({ loops }: FanControl): Finding[] {
  const seen = new Map<string, LoopConfig>();
  const workOf = ({ inputs, outputs, coefficients }: LoopConfig): string =>
    JSON.stringify([inputs, outputs, coefficients]);
  return loops.flatMap(({ config }): Finding[] => {
    const keys = config.setpointFrom ? [] : config.zones.map((zone) => JSON.stringify([zone, config.name]));
    const twin = keys.map((key) => seen.get(key)).find(Boolean);
    for (const key of keys) seen.set(key, config);
    // Alike modules bring the same loop, and one does for all.
    if (!twin || workOf(twin) === workOf(config)) return [];
    const cause = `${config.name} is also the name of the loop of ${twin.places['']}, and a zone runs only one of them`;
    return [{ ...about(config, 'duplicate-name'), cause, mend: 'rename one' }];
  });
}

function zonesWithoutFans({ zones, loops }: FanControl): Finding[] {
  return zones.flatMap(({ name, config: { place } }): Finding[] => {
    const own = loops.filter(({ config }) => config.zones.includes(name));
    if (own.length === 0 || own.some(({ config }) => config.kind === 'fan')) return [];
    const cause = `the zone ${name} has no fan loop, so its demand goes nowhere`;
    return [{ rule: 'fan-zone', place, subject: name, cause, mend: 'put a loop of the class "fan" in it' }];
  });
}

function unreadSettings({ board }: Session): Finding[] {
  const [file, platform] = [sectionOf(board, pidConfigSection), platformOf(board)];
  const rule = 'fan-setting';
  if (!file) {
    return (platform ? readEntries(platform).refused : []).map(({ name, place, reason }) => {
      const cause = `${name}: ${reason}`;
      return { rule, place, subject: name, cause, mend: 'until then the daemon controls no fan' };
    });
  }
  const strays = file.strayKeys.map(({ key, place, known }): Finding => {
    const cause = `the daemon never reads "${key}" here`;
    return { rule, place, subject: key, cause, mend: meant(key, known, 'remove it') };
  });
  const rescaled = (platform ? file.loops : []).flatMap((config): Finding[] => {
    const names = config.inputs.filter(({ isRescaled }) => isRescaled).map(({ name }) => name);
    const cause = `${config.name} would get ${quote(names)} as a share of its range, from 0 to 1`;
    return names.length > 0
      ? [{ ...about(config, rule, 'inputs'), cause, mend: 'give the sensor "ignoreDbusMinMax": true' }]
      : [];
  });
  return [...strays, ...rescaled];
}

export function fanFindings(session: Session): Finding[] {
  const control = session.use(fanControlFeature);
  const beyond = beyondOf(session, control);
  return [
    ...control.loops.flatMap((loop) => [
      ...missingInputs(session, control, loop.config, beyond),
      ...missingOutputs(session, control, loop.config, beyond),
      ...(control.zones.length > 0 || !beyond.isPart ? missingZones(control, loop.config) : []),
      ...badCoefficients(loop),
    ]),
    ...hiddenLoops(control),
    ...(beyond.isPart ? [] : zonesWithoutFans(control)),
    ...unreadSettings(session),
  ];
}
