import { bmcFeature } from '../../features/bmc/feature';
import { allSeries } from '../../features/bmc/view';
import type { Signal } from '../../hardware/signals';
import type { Session } from '../../session/session';
import { Errno } from '../../base/errno';
import { findRegisterPlace, registerPlacesOf, registerSeries, type RegisterPlace } from './registers';
import type { Series, SeriesName } from './series';

export const SUGGESTED_SERIES = 4;

/** Undefined for what the board lacks, which includes the inputs of a real chip. */
export function findSignal({ signals }: Session, name: string): Signal | undefined {
  try {
    return signals.find(name);
  } catch (error) {
    if (error instanceof Errno) return undefined;
    throw error;
  }
}

export function sensorSeries(session: Session): Series[] {
  return allSeries(session.use(bmcFeature)).map((series) => ({ kind: 'sensor', ...series }));
}

/** A register may go by several names, and the series has the one that the catalogue lists. */
export function findSeries(session: Session, { kind, name }: SeriesName): Series | undefined {
  if (kind === 'sensor') return sensorSeries(session).find((series) => series.name === name);
  if (kind === 'signal') {
    const signal = findSignal(session, name);
    return signal && { kind, name, unit: signal.unit };
  }
  const place = findRegisterPlace(session, name);
  return place && registerSeries(place);
}

function isMeasurement({ register }: RegisterPlace): boolean {
  return register.live === true && register.decode !== undefined;
}

/** All that a board has to plot, with the likeliest first. */
export function catalogueOf(session: Session): Series[] {
  const places = session.hardware.devices.flatMap(registerPlacesOf);
  const fields = places.flatMap((place) => (place.register.fields ?? []).map((field) => ({ ...place, field })));
  return [
    ...sensorSeries(session),
    ...places.filter(isMeasurement).map(registerSeries),
    ...session.signals.names(true).flatMap((name) => findSeries(session, { kind: 'signal', name }) ?? []),
    ...[...places.filter((place) => !isMeasurement(place)), ...fields].map(registerSeries),
  ];
}

/** What to plot of a board with no BMC, before the user has chosen: one reading each of its first chips. */
export function firstReadings({ hardware }: Session): SeriesName[] {
  const readings: SeriesName[] = [];
  for (const device of hardware.devices) {
    const measurements = registerPlacesOf(device).filter(isMeasurement);
    const place = measurements.find(({ register }) => register.name === 'READ_VOUT') ?? measurements[0];
    if (place) readings.push({ kind: 'register', name: registerSeries(place).name });
    if (readings.length === SUGGESTED_SERIES) break;
  }
  return readings;
}
