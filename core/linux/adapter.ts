import type { Message, Transport } from '../hardware/message';
import type { Segment } from '../hardware/segment';
import { attempt, type Task } from '../base/task';
import type { Client } from './client';
import type { MuxControl } from './driver';
import type { SysfsDirectory } from './sysfs';

export interface Upstream {
  adapter: Adapter;
  mux: MuxControl;
  channel: number;
}

/** A Linux I2C bus, `i2c-N`: a controller, or one channel of a mux on another. */
export class Adapter implements Transport {
  readonly number: number;
  readonly clients = new Map<number, Client>();
  readonly children = new Set<Adapter>();
  /** For a caller that already holds the root bus's lock. */
  readonly locked: Transport = { transfer: (messages) => this.route(messages, this.number) };

  constructor(
    readonly segment: Segment,
    readonly name: string,
    readonly folder: SysfsDirectory,
    readonly upstream?: Upstream,
  ) {
    this.number = segment.number;
  }

  *transfer(messages: readonly Message[]): Task {
    const { root } = this.segment;
    const { lock } = root;
    if (!lock.tryAcquire()) {
      if (root.isSwitchingMux) return yield* this.route(messages, this.number);
      yield lock;
    }
    try {
      const rest = this.isSelected ? root.startTransfer(messages, this.number) : this.route(messages, this.number);
      if (typeof rest !== 'number') yield* rest;
      else if (rest > 0) yield rest;
    } finally {
      lock.release();
    }
  }

  /** The client that has this address here, on a bus above, or on one below. */
  clientSharing(address: number, matches: (client: Client) => boolean = () => true): Client | undefined {
    for (let above = this.upstream?.adapter; above; above = above.upstream?.adapter) {
      const client = above.clients.get(address);
      if (client && matches(client)) return client;
    }
    return this.clientAtOrBelow(address, matches);
  }

  /** Whether i2c-dev refuses the address without force: a driver is bound to it. */
  isBusy(address: number): boolean {
    return this.clientSharing(address, (client) => client.binding !== undefined) !== undefined;
  }

  /** No mux on the way has to be switched, before a transfer or after it. */
  private get isSelected(): boolean {
    const { upstream } = this;
    return !upstream || (upstream.mux.restsOn?.(upstream.channel) === true && upstream.adapter.isSelected);
  }

  private clientAtOrBelow(address: number, matches: (client: Client) => boolean): Client | undefined {
    const own = this.clients.get(address);
    if (own && matches(own)) return own;
    for (const child of this.children) {
      const client = child.clientAtOrBelow(address, matches);
      if (client) return client;
    }
    return undefined;
  }

  private route(messages: readonly Message[], bus: number): Task {
    const { upstream, segment } = this;
    if (!upstream) return segment.root.transfer(messages, bus);
    if (upstream.mux.restsOn?.(upstream.channel)) return upstream.adapter.route(messages, bus);
    return this.routeThroughMux(upstream, messages, bus);
  }

  private *routeThroughMux({ adapter, mux, channel }: Upstream, messages: readonly Message[], bus: number): Task {
    try {
      yield* mux.select(channel);
      yield* adapter.route(messages, bus);
    } finally {
      if (mux.deselect) yield* attempt(mux.deselect(channel));
    }
  }
}
