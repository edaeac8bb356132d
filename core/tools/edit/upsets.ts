import { listed } from '../../base/text';
import { benchFeature } from '../../features/bench/feature';
import { bmcFeature } from '../../features/bmc/feature';
import { modulesFeature } from '../../features/modules/feature';
import { plantFeature } from '../../features/plant/feature';
import { wavesFeature } from '../../features/plant/waves/feature';
import type { BoardChange } from '../../hardware/board-change';
import { isInput } from '../../hardware/signals';
import type { Session } from '../../session/session';

const LISTED_NAMES = 4;

/** An edit that has not been made yet. */
export interface Proposal {
  session: Session;
  change: BoardChange;
  /** A start of the edited board. */
  trial: Session;
  /** A start of the board as it is. */
  restarted(): Session;
  /** The devices whose registers commands may have written. */
  workedOn: ReadonlySet<string>;
}

function sentence(start: string, names: readonly string[], end: string = ''): string[] {
  return names.length > 0 ? [`${start} ${listed(names, LISTED_NAMES)}${end}.`] : [];
}

/** What is around the devices, and whether a command has left something in force on it. */
function surroundingsOf(session: Session): Map<string, boolean> {
  const { parts, fans } = session.use(plantFeature);
  const { running: waves } = session.use(wavesFeature);
  const inputs = [...session.signals.own.values()].filter(isInput);
  return new Map([
    ...inputs.map((input) => [input.name, input.held() !== undefined || waves.has(input.name)] as const),
    ...[...parts, ...fans].map(({ name, faults }) => [name, faults.active.length > 0] as const),
    ...session.hardware.nets.all.flatMap(({ declaration, signalName, state }) =>
      declaration ? [[signalName, state.forced !== undefined || waves.has(signalName)] as const] : [],
    ),
    ...session.use(bmcFeature).zones.map(({ name, state }) => [`zone ${name}`, state.manualPercent !== null] as const),
    ...session.use(modulesFeature).all.map(({ name, isPlugged }) => [`module ${name}`, !isPlugged] as const),
  ]);
}

/** Whether the host, each rail and each device has power. A device may have the name of a rail. */
function powerOf(session: Session, rename: (device: string) => string | undefined): Map<string, boolean> {
  const rails = session.use(plantFeature).parts.filter(({ kind }) => kind !== 'load');
  return new Map([
    ['the host', session.use(bmcFeature).host.isOn],
    ...rails.map(({ name, good }) => [`the rail ${name}`, good] as const),
    ...session.hardware.devices.map(({ name, powered }) => [rename(name) ?? '', powered] as const),
  ]);
}

/** What is on, and the edited board would start without though this one would not. */
function losingPower({ session, change, trial, restarted }: Proposal): string[] {
  const rename = (name: string): string | undefined => change.newName(name);
  const after = powerOf(trial, (name) => name);
  const suspects = [...powerOf(session, rename)].filter(([name, isOn]) => isOn && after.get(name) === false);
  const before = suspects.length > 0 ? powerOf(restarted(), rename) : undefined;
  return suspects.flatMap(([name]) => (before?.get(name) ? name : []));
}

/** Why an edit is not made until the user says so: typing on would not bring back what it costs. */
export function upsetsOf(proposal: Proposal): string[] {
  const { session, change, trial, workedOn } = proposal;
  const names = session.hardware.devices.map(({ name }) => name);
  const deleted = names.filter((name) => change.fateOf(name) === 'gone');
  const reset = names.filter((name) => change.fateOf(name) === 'reset' && workedOn.has(name));
  const staying = surroundingsOf(trial);
  const dropped = [...surroundingsOf(session)].flatMap(([name, isSet]) => (isSet && !staying.has(name) ? name : []));
  return [
    ...(session.use(benchFeature).hasLinks ? ['An adapter is connected.'] : []),
    ...sentence('It deletes or replaces', deleted),
    ...sentence('It resets', reset),
    ...sentence('It turns off', losingPower(proposal)),
    ...sentence('It deletes', dropped, ', with what is set there'),
  ];
}
