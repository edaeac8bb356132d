import { WARM_UP_NS, type Watched } from './poller';
import { isSameData } from '../../base/plain-data';
import type { SensorDescription } from './section';
import type { Sensor } from './sensor';

type Listed = Record<string, SensorDescription>;

const limitsOf = ({ warning = {}, critical = {} }: SensorDescription): unknown => [warning, critical];

/** Its settings are the board file's. Thresholds that a command has set stay until the file's own are edited. */
function carriedOn(sensor: Sensor, known: Sensor, keepsThresholds: boolean): Sensor {
  const { device, scale, hysteresis, hostOnly, shutdown } = sensor;
  const { thresholds } = keepsThresholds ? known : sensor;
  const asserted = known.asserted.filter((key) => thresholds[key] !== undefined);
  const isSwitchedOn = known.freshness === 'off' && !hostOnly;
  const { freshness, readNs } = isSwitchedOn ? sensor : known;
  return { ...known, device, scale, hysteresis, hostOnly, shutdown, thresholds, asserted, freshness, readNs };
}

/** Gives a device's listed sensors what the BMC knew of them before an edit. */
export function carryListedOn(watched: Watched, was: Watched, listed: Listed, listedBefore: Listed): void {
  watched.toBind = was.toBind;
  if (was.readyNs !== undefined) watched.readyNs = was.readyNs;
  watched.sensors = watched.sensors.map((sensor) => {
    const { name, channel } = sensor;
    const known = listedBefore[name] && was.sensors.find((one) => one.name === name && one.channel === channel);
    return known ? carriedOn(sensor, known, isSameData(limitsOf(listed[name]), limitsOf(listedBefore[name]))) : sensor;
  });
}

/** The same for those that it found itself. */
export function carryFoundOn(watched: Watched, was: Watched, device: string, listedBefore: Listed): void {
  if (!watched.toDiscover || was.toDiscover) return;
  watched.toDiscover = false;
  if (was.offers) watched.offers = was.offers;
  for (const found of was.sensors.filter(({ name }) => !Object.hasOwn(listedBefore, name))) {
    const name = found.published ? found.name : device + found.name.slice(found.device.length);
    watched.sensors.push({ ...found, device, name });
  }
}

/** A chip that has just been set up is not judged until it has had time to measure. */
export function awaitProbe(watched: Watched, nowNs: number): void {
  watched.readyNs = nowNs + WARM_UP_NS;
  for (const sensor of watched.sensors) Object.assign(sensor, { file: null, readNs: watched.readyNs });
}
