import { Errno } from '../../base/errno';
import { bitField } from '../../base/numbers';
import { attempt, type Task } from '../../base/task';
import { MICROSECOND_NS } from '../../base/time';
import type { World } from '../../base/world';
import type { KeyGroupDescription, LineReference } from '../../hardware/description';
import type { Device } from '../../hardware/device';
import type { GpioLines } from '../../hardware/gpio-lines';
import type { PropertyReader } from '../../hardware/properties';
import type { GpioMux } from '../../hardware/segment';
import type { Client } from '../client';
import type { Driver } from '../driver';
import { firstOfEachChip } from './chip';
import type { GpioChips } from './chips';
import { settingsOf, type GpioLine, type LineUse } from './line';
import type { Level } from './offer';

/** What the users of lines need of the kernel. */
export interface GpioHost {
  readonly clients: readonly Client[];
  clientOf(device: Device): Client | undefined;
}

const HOG_SETUPS: [property: string, setup: 'input' | Level][] = [
  ['input', 'input'],
  ['output-low', 0],
  ['output-high', 1],
];
const RESET_PULSE_NS = MICROSECOND_NS;

const useAs = (role: 'reset' | 'mux', flags: number): LineUse => ({ consumer: role, role, ...settingsOf(flags) });

/** The kernel's own users of lines: hogs, keys, reset lines and the selects of GPIO muxes. */
export class GpioUsers {
  constructor(
    private readonly world: World,
    private readonly host: GpioHost,
    private readonly chips: GpioChips,
    private readonly lines: GpioLines,
  ) {}

  /** Takes what the board wants of a driver's new lines. */
  *takeFrom(provider: Client): Task {
    for (const [nodeName, node] of provider.properties.children()) yield* this.takeHogs(provider, nodeName, node);
    const isProvided = (reference: LineReference): boolean => this.lineFor(reference)?.chip.client === provider;
    for (const client of this.host.clients)
      if (client.resetLine && client.binding?.driver.reset && isProvided(client.resetLine))
        yield* this.takeReset(client, { reset: 'ends' });
    for (const group of this.lines.keyGroups)
      if (group.keys.some(({ line }) => isProvided(line))) yield* this.takeKeys(group);
  }

  /** Brings a chip out of reset for its driver. A line that is shared with another chip is left alone. */
  *takeReset(client: Client, { reset }: Pick<Driver, 'reset'>): Task {
    const line = reset && this.lineFor(client.resetLine);
    if (!line || line.use?.role === 'reset') return;
    const use = useAs('reset', client.resetLine?.flags ?? 0);
    const failure = yield* attempt(line.take(use, reset === 'pulses' ? 1 : 0));
    if (failure instanceof Errno) return client.log('error', `its reset line cannot be had; ${failure.message}`);
    if (reset !== 'pulses') return;
    yield RESET_PULSE_NS;
    yield* line.write(0);
    yield RESET_PULSE_NS;
  }

  /** Frees the reset and select lines whose drivers or muxes have gone. */
  releaseUnused(muxes: readonly GpioMux[]): void {
    const references = [
      ...this.host.clients.map(({ binding, resetLine }) => binding?.driver.reset && resetLine),
      ...muxes.flatMap(({ description }) => description.select),
    ];
    const wanted = new Set(references.map((reference) => this.lineFor(reference)));
    for (const line of this.chips.all.flatMap(({ lines }) => lines))
      if (line.use?.role && !wanted.has(line)) line.release();
  }

  /** False while a driver has yet to offer one of its select lines. */
  canSwitch(mux: GpioMux): boolean {
    return mux.selectLines?.every(({ device, pin }) => this.chips.lineAt(this.host.clientOf(device), pin)) ?? true;
  }

  /** Puts a channel's number on a mux's select lines. */
  *switchMux(mux: GpioMux, channel: number): Task {
    mux.chosen = channel;
    if (!mux.selectLines) return;
    const { name, select = [] } = mux.description;
    const values = new Map<GpioLine, Level>();
    for (const [bit, reference] of select.entries()) {
      const line = this.lineFor(reference);
      if (!line) throw new Errno('ENODEV', `${name} cannot be switched, as no driver has its select lines`);
      const value = bitField(channel, bit) as Level;
      if (line.use?.role === 'mux') values.set(line, value);
      else yield* line.take(useAs('mux', reference.flags), value);
    }
    for (const { chip } of firstOfEachChip(values.keys())) yield* chip.writeValues(values);
  }

  private lineFor(reference: LineReference | undefined): GpioLine | undefined {
    const found = reference && this.lines.resolve(reference);
    return found && this.chips.lineAt(this.host.clientOf(found.device), found.pin);
  }

  private *takeHogs(provider: Client, nodeName: string, node: PropertyReader): Task {
    const [, setup] = HOG_SETUPS.find(([property]) => node.has(property)) ?? [];
    if (!node.has('gpio-hog') || !node.isEnabled() || setup === undefined) return;
    const consumer = node.string('line-name') ?? nodeName.split('@')[0];
    const cells = node.numbers('gpios') ?? [];
    for (let at = 0; at + 1 < cells.length; at += 2) {
      const line = this.chips.lineAt(provider, cells[at]);
      if (!line || line.use) continue;
      const failure = yield* attempt(line.take({ consumer, ...settingsOf(cells[at + 1]) }, setup));
      if (failure instanceof Errno) provider.log('error', `the hog "${consumer}" is not set: ${failure.message}`);
    }
  }

  /** One key that cannot work leaves the whole node without its driver. */
  private *takeKeys({ name, isPolled, keys }: KeyGroupDescription): Task {
    const taken: GpioLine[] = [];
    for (const { label, line: reference, hasOwnInterrupt } of keys) {
      const line = this.lineFor(reference);
      if (!line) continue;
      const consumer = label ?? (isPolled ? 'gpio-keys-polled' : 'gpio_keys');
      const isHeld = line.use?.consumer === consumer && !taken.includes(line);
      const failure = isHeld
        ? undefined
        : yield* attempt(line.take({ consumer, ...settingsOf(reference.flags) }, 'input'));
      if (!failure) taken.push(line);
      const isSilent = !isPolled && !hasOwnInterrupt && !line.chip.offer.hasInterrupt?.(line.offset);
      if (!failure && !isSilent) continue;
      for (const each of taken) each.release();
      const cause = failure ? failure.message : 'its line raises no interrupt';
      return this.world.log.add('kernel', 'error', `gpio-keys ${name}: not bound, for the key "${consumer}"; ${cause}`);
    }
  }
}
