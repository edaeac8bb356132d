import { ALERT_RESPONSE_ADDRESS } from '../bus/alert-response';
import type { Hardware } from '../bus/hardware';
import type { Transfer } from '../bus/transfer';
import type { ChipDefinition } from '../chips/definition';
import { hex } from '../sim/numbers';
import type { Decoded } from './access';
import { FollowedChip, type FollowedChipState } from './followed-chip';
import { followExchange } from './framings';
import { layoutOfHardware, type PlacedChip } from './layout';

export interface FollowerOptions {
  /** The traffic starts at power-on, so pointers, pages and muxes start at their reset values. */
  fromPowerOn?: boolean;
  /** The transfers' bus numbers mean nothing, as in a logic analyser's capture. */
  ignoreBuses?: boolean;
  /** The chip to assume where the layout has none. */
  assumed?: ChipDefinition;
}

export type FollowerState = Record<string, FollowedChipState>;

const FIRST_DEVICE_ADDRESS = 0x08;

/** Gives transfers their meaning. It must be shown all of them, in order. */
export class Follower {
  private readonly byName = new Map<string, FollowedChip>();
  private readonly byAddress: FollowedChip[][] = [];
  /** The buses between each bus and its controller. */
  private readonly busesAbove = new Map<number | null, number[]>();

  constructor(
    layout: readonly PlacedChip[],
    private readonly options: FollowerOptions = {},
  ) {
    for (const place of layout) {
      const chip = this.add(place, options.fromPowerOn ?? false);
      this.busesAbove.set(
        place.bus,
        place.hops.map(({ bus }) => bus),
      );
      if (place.definition?.bus === 'isa') continue;
      const end = place.address + (place.definition?.addressSpan ?? 1);
      for (let address = place.address; address < end; address++) (this.byAddress[address] ??= []).push(chip);
    }
  }

  /** For a running board. Show it the trace from `trace.oldest` on. */
  static of(hardware: Hardware): Follower {
    return new Follower(layoutOfHardware(hardware), { fromPowerOn: hardware.trace.oldest === 0 });
  }

  chip(name: string): FollowedChip | undefined {
    return this.byName.get(name);
  }

  follow(transfer: Transfer): Decoded {
    const decoded: Decoded = { transfer, chip: undefined, accesses: [], pec: null };
    const { messages } = transfer;
    const named = transfer.device === null ? undefined : this.byName.get(transfer.device);
    if (transfer.controller === null) return Object.assign(decoded, { chip: named });
    for (let index = 0; index < messages.length; index++) {
      const message = messages[index];
      const chip =
        named?.place.address === message.address
          ? named
          : this.locate(message.address, transfer.bus, message.addressAcked);
      if (index === 0) decoded.chip = chip;
      if (!chip || !message.addressAcked) continue;
      const next = messages[index + 1];
      const answer = !message.read && next?.read && next.address === message.address ? messages[++index] : undefined;
      const exchange = message.read
        ? { chip, write: undefined, read: message }
        : { chip, write: message, read: answer };
      followExchange(exchange, decoded);
    }
    return decoded;
  }

  /** Call it where transfers were missed. */
  loseTrack(): void {
    for (const chip of this.byName.values()) chip.loseTrack();
  }

  /** Takes pages, settings and mux channels from the models, for a start in the middle of a run. */
  prime(hardware: Hardware, timeNs: number, isModelled: (name: string) => boolean = () => true): void {
    for (const device of hardware.devices) {
      const model = isModelled(device.name) ? device.current() : undefined;
      if (model) this.byName.get(device.name)?.prime(model, timeNs);
    }
  }

  save(): FollowerState {
    return Object.fromEntries([...this.byName].map(([name, chip]) => [name, chip.save()]));
  }

  restore(state: FollowerState): void {
    for (const [name, saved] of Object.entries(state)) this.byName.get(name)?.restore(saved);
  }

  private add(place: PlacedChip, fromPowerOn: boolean): FollowedChip {
    const chip = new FollowedChip(place, fromPowerOn);
    this.byName.set(place.name, chip);
    return chip;
  }

  private locate(address: number, bus: number | null, answered: boolean): FollowedChip | undefined {
    const known = this.byAddress[address] ?? [];
    const reachable = known.filter((chip) => this.mayReach(chip.place, bus));
    if (reachable.length === 1) return reachable[0];
    const own = this.options.ignoreBuses ? undefined : reachable.find(({ place }) => place.bus === bus);
    if (own) return own;
    if (reachable.length > 1) return this.oneOf(reachable);
    const { assumed, ignoreBuses } = this.options;
    if (!assumed || address < FIRST_DEVICE_ADDRESS || address === ALERT_RESPONSE_ADDRESS) return undefined;
    const name = ignoreBuses ? hex(address) : `${bus}-${address.toString(16).padStart(4, '0')}`;
    const place = { name, definition: assumed, address, bus, hops: [] };
    return this.byName.get(name) ?? (answered ? this.add(place, false) : undefined);
  }

  private mayReach({ bus: ownBus, hops }: PlacedChip, bus: number | null): boolean {
    if (ownBus === null) return true;
    const { ignoreBuses } = this.options;
    if (!ignoreBuses && (ownBus === bus || this.busesAbove.get(bus)?.includes(ownBus))) return true;
    const first = ignoreBuses ? 0 : hops.findIndex((hop) => hop.bus === bus);
    if (first < 0) return false;
    return hops.slice(first).every(({ mux, channel }) => {
      const channels = mux === null ? undefined : this.byName.get(mux)?.channels;
      return channels === undefined || ((channels >>> channel) & 1) === 1;
    });
  }

  /** Stands in for chips that cannot be told apart, as behind a mux that has not been seen to switch. */
  private oneOf(chips: readonly FollowedChip[]): FollowedChip {
    const name = chips.map((chip) => chip.name).join(' or ');
    const { definition, address, bus, hops } = chips[0].place;
    const alike = chips.every(({ place }) => place.definition === definition);
    const place = { name, definition: alike ? definition : undefined, address, bus, hops };
    return this.byName.get(name) ?? this.add(place, false);
  }
}
