import type { Sensor, Threshold, Thresholds } from '../../features/bmc/sensor';
import { disorderAfter } from '../../features/bmc/set-thresholds';
import type { ManagedBoard } from '../management/managed-board';
import { quantityOf, shown, type Quantity } from '../management/quantities';
import { writableIn } from './bodies';
import { RedfishError } from './messages';
import { CHASSIS, collection, link, memberUri, typeOf, type Json, type Routes } from './resource';
import { sensorStatus } from './status';

const SENSORS = `${CHASSIS}/Sensors`;

const READINGS: Record<Quantity, [type?: string, units?: string]> = {
  temperature: ['Temperature', 'Cel'],
  voltage: ['Voltage', 'V'],
  current: ['Current', 'A'],
  power: ['Power', 'W'],
  energy: ['EnergyJoules', 'J'],
  humidity: ['Humidity', '%'],
  fantach: ['Rotational', 'RPM'],
  fanpwm: ['Percent', '%'],
  other: [],
};

const THRESHOLD_KEYS: Record<string, Threshold['key']> = {
  LowerFatal: 'hardShutdownLow',
  LowerCritical: 'criticalLow',
  LowerCaution: 'warningLow',
  UpperCaution: 'warningHigh',
  UpperCritical: 'criticalHigh',
  UpperFatal: 'hardShutdownHigh',
};
const THRESHOLD_ENTRIES = Object.entries(THRESHOLD_KEYS);

function sensorId(sensor: Sensor): string {
  return `${quantityOf(sensor)}_${sensor.name}`;
}

export function sensorUri(sensor: Sensor): string {
  return memberUri(SENSORS, sensorId(sensor));
}

/** A reading as another resource quotes it. */
export function excerpt(sensor: Sensor | undefined): Json | undefined {
  return sensor && { DataSourceUri: sensorUri(sensor), Reading: shown(sensor.value) };
}

/** bmcweb shows D-Bus's underscores as spaces. */
export function displayName({ name }: Sensor): string {
  return name.replaceAll('_', ' ');
}

function thresholdsJson({ thresholds }: Sensor): Json | undefined {
  let json: Json | undefined;
  for (const [name, key] of THRESHOLD_ENTRIES) {
    const limit = thresholds[key];
    if (limit !== undefined) (json ??= {})[name] = { Reading: limit };
  }
  return json;
}

function sensorJson(sensor: Sensor): Json {
  const [type, units] = READINGS[quantityOf(sensor)];
  return {
    '@odata.id': sensorUri(sensor),
    '@odata.type': typeOf('Sensor'),
    Id: sensorId(sensor),
    Name: displayName(sensor),
    Reading: shown(sensor.value),
    ReadingRangeMin: sensor.published?.range[0],
    ReadingRangeMax: sensor.published?.range[1],
    ReadingType: type,
    ReadingUnits: units,
    Status: sensorStatus(sensor),
    Thresholds: thresholdsJson(sensor),
  };
}

/** What a running BMC changes of a sensor. It replaces the lists among these, and never changes them in place. */
const CHANGING = ['value', 'freshness', 'asserted', 'thresholds', 'unit'] as const;
const latest = new WeakMap<Sensor, { sensor: Sensor; json: Json }>();

/** The same object for as long as the sensor is the same, so that a server need not write it out again. */
function latestJson(sensor: Sensor): Json {
  const known = latest.get(sensor);
  if (known && CHANGING.every((key) => known.sensor[key] === sensor[key])) return known.json;
  const json = sensorJson(sensor);
  latest.set(sensor, { sensor: { ...sensor }, json });
  return json;
}

/** Only the thresholds that a sensor has can be moved. */
async function patchSensor(board: ManagedBoard, sensor: Sensor, body: Json): Promise<void> {
  const present = thresholdsJson(sensor) ?? {};
  const { Thresholds: given } = writableIn(body, sensorJson(sensor), ['Thresholds']);
  const changes: Thresholds = {};
  for (const [name, threshold] of Object.entries(writableIn(given, present, Object.keys(present), 'Thresholds'))) {
    const { Reading: limit } = writableIn(threshold, {}, ['Reading'], `Thresholds/${name}`);
    if (!Number.isFinite(limit)) throw new RedfishError('PropertyValueTypeError', limit, `Thresholds/${name}/Reading`);
    changes[THRESHOLD_KEYS[name]] = limit as number;
  }
  const pathOf = (key: string): string => `Thresholds/${THRESHOLD_ENTRIES.find(([, one]) => one === key)?.[0] ?? key}`;
  const disorder = disorderAfter(sensor, changes);
  if (disorder) throw new RedfishError('PropertyValueConflict', ...disorder.map(pathOf));
  await board.setThresholds(sensor, changes);
}

export const SENSOR_ROUTES: Routes = {
  [SENSORS]: ({ board }) => ({
    GET: () => collection(SENSORS, 'Sensor', 'Sensors', board.sensors.map(sensorUri).map(link)),
  }),
  [`${SENSORS}/*`]({ board }, id) {
    const sensor = board.bmc.sensors.get(id.slice(id.indexOf('_') + 1));
    if (!sensor || sensorId(sensor) !== id) return undefined;
    return { GET: () => latestJson(sensor), PATCH: (body) => patchSensor(board, sensor, body) };
  },
};
