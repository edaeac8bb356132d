import { refused, wireTimeNs } from '../../adapters/adapter';
import type {
  AdapterInfo,
  AdapterKind,
  AdapterSettings,
  Aim,
  BusAdapter,
  Lines,
  Outcome,
} from '../../adapters/adapter';
import { demoKind } from '../../adapters/kinds';
import { LinkError, type Port } from '../../adapters/link';
import { MemoryLink } from '../../adapters/memory-link';
import type { Message } from '../../../hardware/message';
import type { Segment } from '../../../hardware/segment';
import type { Session } from '../../../session/session';
import { outside, type Task } from '../../../base/task';
import { MILLISECOND_NS } from '../../../base/time';
import { DemoBoard } from './demo';
import { servicesOf } from './services';
import type { Link } from '../stored/state';

export type Answer<T> = { value: T } | { failure: string };

interface Connection {
  port: Port;
  adapter: BusAdapter;
  /** When the last transfer ended, by both clocks. The demo's chips live in virtual time, and need none. */
  last?: { virtualNs: number; wallMs: number };
}

async function configured(adapter: BusAdapter, settings: AdapterSettings): Promise<AdapterInfo> {
  const info = await adapter.configure(settings);
  const cannot = adapter.limits?.filter(({ isRare }) => !isRare).map(({ what }) => what) ?? [];
  return cannot.length > 0 ? { ...info, cannot } : info;
}

/**
 * The open ports, by bus. They are no part of the session's state and are touched only inside `outside` calls. So a
 * session that comes from a checkpoint has none: a replay is answered from its recording, and anything else must connect
 * again, which disarms.
 */
export class Connections {
  private readonly open = new Map<number, Connection>();
  private readonly openedPorts = new Set<string>();
  private readonly demoBoards = new Map<number, DemoBoard>();

  constructor(private readonly session: Session) {}

  connect(segment: Segment, kind: AdapterKind, place: string, settings: AdapterSettings): Task<Answer<AdapterInfo>> {
    const bus = segment.number;
    return this.reach(bus, `connect ${kind.name} ${place}`, async () => {
      await this.close(bus);
      const { port, adapter } =
        kind === demoKind ? this.openDemo(segment) : await kind.open(servicesOf(this.session), place);
      this.openedPorts.add(place);
      this.open.set(bus, { port, adapter });
      try {
        await adapter.handshake();
      } catch (error) {
        if (!(error instanceof LinkError && 'baudRate' in kind)) throw error;
        throw new LinkError(`${error.message}; check the port and the kind of adapter, or plug it in afresh`);
      }
      const info = await configured(adapter, settings);
      port.lossListeners?.add(() => void this.session.execute(`bench check ${bus}`));
      return info;
    });
  }

  configure(bus: number, settings: AdapterSettings): Task<Answer<AdapterInfo>> {
    return this.reach(bus, 'configure', () => configured(this.connectionOn(bus).adapter, settings));
  }

  recover(bus: number): Task<Answer<Lines | null>> {
    return this.reach(bus, 'recover', async () => (await this.connectionOn(bus).adapter.recover?.()) ?? null);
  }

  transfer({ bus, info }: Link, messages: readonly Message[], aim?: Aim): Task<Answer<Outcome>> {
    return this.reach(bus, 'transfer', async () => {
      const connection = this.connectionOn(bus);
      const limit = connection.adapter.limits?.find(({ covers }) => covers(messages));
      if (limit) return refused('EOPNOTSUPP', `the adapter cannot ${limit.what}`);
      if (connection.port instanceof MemoryLink) return connection.adapter.transfer(messages);
      // A real chip needs the time that a driver's delay or a script's sleep has let pass in no time.
      const services = servicesOf(this.session);
      const { last } = connection;
      const owedMs = last
        ? (this.session.nowNs - last.virtualNs) / MILLISECOND_NS - (services.nowMs() - last.wallMs)
        : 0;
      if (owedMs > 0) await services.wait(owedMs);
      const outcome = await connection.adapter.transfer(messages, aim);
      connection.last = {
        virtualNs: this.session.nowNs + wireTimeNs(outcome, info.speedKHz),
        wallMs: services.nowMs(),
      };
      return outcome;
    });
  }

  disconnect(bus: number): Task<Answer<null>> {
    return this.reach(bus, 'disconnect', () => this.leave(bus));
  }

  /** False for a port that only a recording has named. */
  hasOpened(port: string): boolean {
    return this.openedPorts.has(port);
  }

  /** For the program around a session. A command must not ask, since a replay would get another answer. */
  isOpen(bus: number): boolean {
    return this.open.has(bus);
  }

  /** A demo's chips are copies of the board's, so one that is not in use is made anew after an edit. */
  forgetIdleDemos(): void {
    for (const bus of this.demoBoards.keys()) if (!this.open.has(bus)) this.demoBoards.delete(bus);
  }

  async closeAll(): Promise<void> {
    for (const bus of [...this.open.keys()]) await this.leave(bus).catch(() => undefined);
  }

  private reach<T>(bus: number, label: string, work: () => Promise<T>): Task<Answer<T>> {
    return outside(`bus ${bus}: ${label}`, async () => {
      try {
        return { value: await work() };
      } catch (error) {
        await this.close(bus);
        if (error instanceof LinkError) return { failure: error.message };
        throw error;
      }
    });
  }

  private connectionOn(bus: number): Connection {
    const connection = this.open.get(bus);
    if (!connection) throw new LinkError('it is not connected');
    return connection;
  }

  private openDemo(segment: Segment): Connection {
    const board = this.demoBoards.get(segment.number) ?? new DemoBoard(this.session, segment);
    this.demoBoards.set(segment.number, board);
    const port = board.connect();
    return { port, adapter: demoKind.create(port) };
  }

  private async leave(bus: number): Promise<null> {
    try {
      await this.open.get(bus)?.adapter.leave?.();
    } finally {
      await this.close(bus);
    }
    return null;
  }

  private async close(bus: number): Promise<void> {
    const connection = this.open.get(bus);
    this.open.delete(bus);
    await connection?.port.close();
  }
}
