import { PAIRING_NS } from '../../decode/measurements';
import type { Device } from '../../hardware/device';
import type { Signal } from '../../hardware/signals';
import type { CommandResult } from '../../session/console/command';
import type { Session } from '../../session/session';
import { formatSeconds } from '../../base/time';
import { findSeries, findSignal } from './catalogue';
import { findRegisterPlace, peekAt, type RegisterPlace } from './registers';
import { addSample, emptyCurve, type Curve } from './samples';
import { seriesKey, type SeriesName } from './series';

/** A wait in which nothing happens takes no time, however long it is. Its samples must not change that. */
const LEAP_SHARE = 1 / 4000;

interface Probe {
  curve: Curve;
  place?: RegisterPlace;
  signal?: Signal;
}

/** Samples registers and signals as a session's time passes. It only peeks, and is no part of the session's state. */
export class Sampler {
  /** By `seriesKey`. */
  readonly curves = new Map<string, Curve>();
  /** Counts the samples that show more than the passing of time. */
  changeCount = 0;
  private probes: Probe[] = [];
  private names: readonly SeriesName[] = [];
  private periodNs = Infinity;

  constructor(private readonly session: Session) {
    session.resultListeners.add(this.afterCommand);
    session.editListeners.add(this.bind);
  }

  /** The samples of any other series are dropped. */
  follow(names: readonly SeriesName[], periodNs: number): void {
    this.names = names.filter(({ kind }) => kind !== 'sensor');
    this.periodNs = periodNs;
    const keys = this.names.map(seriesKey);
    for (const key of this.curves.keys()) if (!keys.includes(key)) this.curves.delete(key);
    this.bind();
    const lookNs = keys.length > 0 ? this.nextLookNs(this.session.nowNs) : Infinity;
    this.session.world.scheduler.watch(lookNs, (untilNs) => {
      this.look();
      return this.nextLookNs(untilNs);
    });
  }

  /** Takes a sample of each series now, or only of those that have changed. */
  look(onlyChanges: boolean = false): void {
    let hasRealChip = false;
    for (const probe of this.probes) {
      const { curve, place, signal } = probe;
      const isReal = place?.device.real !== undefined;
      hasRealChip ||= isReal;
      // A model's line must not run into a real chip's.
      if (place && isReal !== (curve.series.isFromWire ?? false)) this.breakLine(curve, place.device);
      if (isReal) this.takeSeen(probe);
      else if (place) this.take(curve, place.device.powered ? peekAt(place)?.value : undefined, onlyChanges);
      else this.take(curve, signal?.pin?.device.real ? undefined : signal?.read(), onlyChanges);
    }
    // A listener slows every transfer, so there is one only while it is needed.
    this.session.hardware.trace.listeners[hasRealChip ? 'add' : 'delete'](this.afterTransfer);
  }

  private nextLookNs(untilNs: number): number {
    const { nowNs } = this.session;
    // The step is a share of what is left of the leap, so the newest samples are still a period apart.
    const periods = Math.max(1, Math.floor(((untilNs - nowNs) / this.periodNs) * LEAP_SHARE));
    return (Math.floor(nowNs / this.periodNs) + periods) * this.periodNs;
  }

  private take(curve: Curve, value: number = NaN, onlyChanges: boolean, timeNs: number = this.session.nowNs): void {
    const isChange = !Object.is(value, curve.values.at(-1));
    if (isChange) this.changeCount++;
    if (isChange || !onlyChanges) addSample(curve, timeNs, value);
  }

  private breakLine(curve: Curve, { name, real }: Device): void {
    const lastNs = curve.timesNs.at(-1);
    curve.series.isFromWire = real !== undefined;
    if (lastNs === undefined) return;
    this.take(curve, NaN, true, lastNs + 1);
    const [now, before] = real ? ['the real chip', 'the model'] : ['the model', 'the real chip'];
    curve.series.doubt = `${name} is ${now} from ${formatSeconds(this.session.nowNs, 1)} s, and ${before} just before.`;
  }

  /** What a value hangs on, such as its other half or VOUT_MODE, may be read just after it. */
  private takeSeen({ curve, place }: Probe): void {
    const seen = place?.device.real?.lastSeen(place.register.address, place.page);
    if (!place || !seen) return;
    const isNew = seen.timeNs > (curve.timesNs.at(-1) ?? -Infinity);
    const quantity = isNew || seen.ageNs <= PAIRING_NS ? peekAt(place) : undefined;
    if (!quantity) return;
    if (isNew) this.changeCount++;
    this.take(curve, quantity.value, !isNew, seen.timeNs);
  }

  private readonly bind = (): void => {
    const { session } = this;
    this.probes = this.names.map(({ kind, name }) => {
      const key = seriesKey({ kind, name });
      const found = findSeries(session, { kind, name });
      const curve = this.curves.get(key) ?? emptyCurve(found ?? { kind, name, unit: '' });
      if (found) curve.series = { ...found, isFromWire: curve.series.isFromWire, doubt: curve.series.doubt };
      this.curves.set(key, curve);
      return kind === 'register'
        ? { curve, place: findRegisterPlace(session, name) }
        : { curve, signal: findSignal(session, name) };
    });
    this.look(true);
  };

  /** So that a step shows at its own time, and while the clock is paused. */
  private readonly afterCommand = ({ traits }: CommandResult): void => {
    if (!traits.looks) this.look(traits.waitsNs === undefined);
  };

  private readonly afterTransfer = (): void => {
    for (const probe of this.probes) this.takeSeen(probe);
  };
}
