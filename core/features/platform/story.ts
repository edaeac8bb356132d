import { hex } from '../../base/numbers';
import { searchFor } from '../../base/search';
import {
  numberIn,
  placeOfKey,
  platformOf,
  STAGES,
  type Cause,
  type Stage,
  type Stop,
} from '../../board/entity-manager/model';
import type { PlatformEntry } from '../../board/entity-manager/model';
import type { Session } from '../../session/session';
import { dbusName, plansOf } from '../bmc/dbus-sensors/plans';
import { healthOf, VALUE_PREFIX, type Sensor } from '../bmc/sensor';
import { inputShownBy } from './healthy-inputs';
import { verdictsOf, type Verdict } from './verdict';

/** How far one sensor, or an entry that has none, has got. */
export interface Story {
  name: string;
  /** Its entry's Name and Type. */
  entry: string;
  type: string;
  place: string;
  /** `value` is a sensor that the user sets. `ok` is also an entry that is not a sensor, and has done its part. */
  outcome: 'ok' | 'value' | 'missing' | 'unused';
  steps: { stage: Stage; isPassed: boolean; text: string }[];
  /** With `missing`. */
  cause?: Cause;
  /** What there is to say at its end. */
  remark: string;
  device?: string;
  module?: string;
}

/** Missing because a file says so, or a board is not there. */
const MEANT: readonly (Cause | undefined)[] = ['disabled', 'not-listed', 'no-match', 'unplugged'];

export function isTrouble({ outcome, cause }: Story): boolean {
  return outcome === 'missing' && !MEANT.includes(cause);
}

function passedSteps(
  session: Session,
  entry: PlatformEntry,
  sensor: (Pick<Sensor, 'channel'> & Partial<Sensor>) | undefined,
): string[] {
  const board = platformOf(session.board)?.boards.find(({ module }) => module === entry.module);
  const device = session.hardware.findDevice(sensor?.device || (entry.device ?? ''));
  const [bus, address] = [numberIn(entry.values, 'Bus'), numberIn(entry.values, 'Address')];
  const other = entry.otherChip ? `, as ${entry.otherChip} and not ${entry.type}` : '';
  const steps = [
    `${board?.name} is fitted${board?.fru ? `, with its FRU in ${board.fru}` : ''}`,
    bus === undefined || address === undefined ? 'in the BMC chip' : `bus ${bus}, address ${hex(address)}`,
    `${device?.name ?? 'a chip'} is there${other}`,
    `${(device && session.kernel.clientOf(device)?.binding?.driver.name) ?? 'no driver'} is bound`,
  ];
  if (entry.notModelled || sensor?.published?.setBecause || !device)
    return steps.slice(0, entry.device || entry.stop ? 2 : 1);
  return sensor ? [...steps, sensor.published?.file ?? 'its files are there', sensor.channel] : steps;
}

function storiesOfEntry(session: Session, { entry, sensors, stop, misses }: Verdict): Story[] {
  const story = (name: string, passed: string[], more: Pick<Story, 'outcome' | 'remark'> & Partial<Story>): Story => ({
    ...{ name, entry: entry.name, type: entry.type, place: entry.place, device: entry.device, module: entry.module },
    steps: passed.map((text, at) => ({ stage: STAGES[at], isPassed: true, text })),
    ...more,
  });
  const stopped = (name: string, { stage, cause, reason }: Stop, place: string): Story => {
    const passed = passedSteps(session, entry, { channel: '' }).slice(0, STAGES.indexOf(stage));
    const told = story(name, passed, { outcome: 'missing', cause, remark: reason, place });
    told.steps.push({ stage, isPassed: false, text: reason });
    return told;
  };
  if (stop) {
    const names = (sensors.length > 0 ? sensors : plansOf(entry).sensors).map(({ name }) => name);
    return (names.length > 0 ? names : [dbusName(entry.name)]).map((name) => stopped(name, stop, entry.place));
  }
  const working = sensors.map((sensor) => {
    const { name, published, device, error } = sensor;
    const passed = passedSteps(session, entry, sensor);
    if (published?.setBecause)
      return story(name, passed, { outcome: 'value', remark: `${published.setBecause}; set ${VALUE_PREFIX}${name}` });
    const input = inputShownBy(sensor, session.hardware.findDevice(device)?.definition?.inputs ?? []);
    const health = healthOf(sensor) === 'off' ? 'off with the host' : healthOf(sensor);
    const remark = `${health}${error ? ` (${error})` : ''}${input ? `; it shows ${device}.${input.name}` : ''}`;
    return story(name, passed, { outcome: 'ok', remark });
  });
  const missing = misses.map((miss) =>
    stopped(miss.name || `${dbusName(entry.name)}.${miss.label}`, miss, placeOfKey(entry, miss.key)),
  );
  if (working.length + missing.length > 0) return [...working, ...missing];
  const isUnused = entry.role === 'unused' || entry.notModelled !== undefined;
  const remark = entry.notModelled ?? (isUnused ? `${entry.type} has no effect here` : `${entry.type} makes no sensor`);
  return [
    story(dbusName(entry.name), passedSteps(session, entry, undefined), {
      outcome: isUnused ? 'unused' : 'ok',
      remark,
    }),
  ];
}

export function unmatchedStories(session: Session): Story[] {
  return (platformOf(session.board)?.unmatched ?? []).flatMap(({ name: board, place, reason, names }) =>
    [...new Set([board, ...names])].map((name): Story => {
      const steps: Story['steps'] = [{ stage: 'probe', isPassed: false, text: reason }];
      const told = { name: dbusName(name), entry: board, type: '', place, steps, remark: reason };
      return { ...told, outcome: 'missing', cause: 'no-match' };
    }),
  );
}

/** Of the configurations that are fitted. */
export function storiesOf(session: Session): Story[] {
  const stories = verdictsOf(session).flatMap((verdict) => storiesOfEntry(session, verdict));
  const working = new Set<string>();
  return stories.filter(({ name, outcome }) => {
    if (outcome !== 'ok' && outcome !== 'value') return true;
    // Several fans share one PWM.
    const isRepeat = working.has(name);
    working.add(name);
    return !isRepeat;
  });
}

/** By the name of a sensor or an entry or, failing that, by parts of it. A fitted configuration's come first. */
export function storiesNamed(session: Session, text: string): Story[] {
  const isFound = searchFor(text);
  const isExact = ({ name, entry }: Story): boolean => [name, dbusName(entry)].includes(dbusName(text));
  const isNear = ({ name, entry }: Story): boolean => isFound(`${name} ${entry}`);
  const lists = [storiesOf(session), unmatchedStories(session)];
  return [isExact, isNear].flatMap((test) => lists.map((list) => list.filter(test))).find((list) => list[0]) ?? [];
}
