import type { Device } from '../../hardware/device';
import type { RootBus } from '../../hardware/root-bus';
import { usageError } from '../../session/console/arguments';
import type { Command } from '../../session/console/command';
import type { Adapter } from '../../linux/adapter';
import type { Client } from '../../linux/client';
import { Edition } from '../../base/edition';
import type { Feature, Subsystem, Succession } from '../../session/feature';
import type { Session } from '../../session/session';
import { Errno } from '../../base/errno';
import { attempt, type Task } from '../../base/task';
import { modulesFeature } from '../modules/feature';
import { ExternalController } from './controller';
import { formatWireAnswers, parseWireStep, WIRE_WORDS } from './wire-steps';

/** For each bus that is lent, the devices whose drivers let go of it. */
type Loans = Record<number, string[]>;

/** The clients on a bus and behind its GPIO muxes. Those behind an I2C mux come and go with the mux's driver. */
function clientsOn(adapter: Adapter): Client[] {
  const behindGpio = adapter.segment.gpioMuxes.flatMap(({ channels }) => channels);
  const children = [...adapter.children].filter(({ segment }) => behindGpio.includes(segment));
  return [...adapter.clients.values(), ...children.flatMap(clientsOn)];
}

function onlyModels({ number }: RootBus): Errno {
  return new Errno('EBUSY', `bus ${number} has real chips, and an outside controller reaches only models`);
}

/** What lets a real kernel or a serial client be the controller of an emulated bus. */
export class ExternalControllers implements Subsystem {
  private loans: Loans = {};
  private readonly controllers: Map<RootBus, ExternalController>;

  constructor(private readonly session: Session) {
    this.controllers = new Map(session.hardware.buses.map((bus) => [bus, new ExternalController(bus, session.world)]));
    session.use(modulesFeature).leftUnboundListeners.add((device) => this.bindAtReclaim(device));
  }

  controller(bus: RootBus): ExternalController {
    return this.controllers.get(bus) as ExternalController;
  }

  isLent(busNumber: number): boolean {
    return busNumber in this.loans;
  }

  /** Throws where a model, or nothing, would answer in a real chip's place. */
  checkAllModels(bus: RootBus): void {
    const isBridged = [...bus.diversions].some(({ reachesRealChips }) => reachesRealChips);
    if (isBridged && this.session.edition >= Edition.CheckedBench) throw onlyModels(bus);
  }

  *lend(bus: RootBus): Task {
    const { kernel, hardware } = this.session;
    const { number } = bus;
    this.checkAllModels(bus);
    if (hardware.devices.some(({ real, segment }) => real && segment?.root.number === number)) {
      throw onlyModels(bus);
    }
    const adapter = kernel.adapters.get(number);
    const bound = (adapter ? clientsOn(adapter) : []).filter(({ binding }) => binding);
    this.loans[number] = [...(this.loans[number] ?? []), ...bound.map(({ id }) => id)];
    bus.isLent = true;
    for (const client of bound) yield* kernel.unbind(client);
  }

  *reclaim(bus: RootBus): Task {
    const { kernel } = this.session;
    const ids = this.loans[bus.number] ?? [];
    delete this.loans[bus.number];
    bus.isLent = false;
    yield* bus.lock.during(this.controller(bus).take(['stop']));
    for (const client of kernel.clients.filter(({ id, binding }) => !binding && ids.includes(id))) {
      yield* attempt(kernel.bind(client));
    }
  }

  carryOn({ loans }: ExternalControllers, { clientIds }: Succession): void {
    const kept = Object.entries(loans).filter(([bus]) =>
      this.session.hardware.buses.some(({ number }) => number === Number(bus)),
    );
    this.restore(Object.fromEntries(kept.map(([bus, ids]) => [bus, ids.flatMap((id) => clientIds.get(id) ?? [])])));
  }

  *afterEdit({ change }: Succession): Task {
    for (const device of this.session.hardware.devices) if (change.needsProbe(device.name)) this.bindAtReclaim(device);
  }

  /** For a device that comes while its bus is lent. */
  private bindAtReclaim(device: Device): void {
    const client = this.session.kernel.clientOf(device);
    if (client && device.segment) this.loans[device.segment.root.number]?.push(client.id);
  }

  save(): Loans {
    return this.loans;
  }

  restore(loans: unknown): void {
    this.loans = loans as Loans;
    for (const bus of this.controllers.keys()) bus.isLent = this.isLent(bus.number);
  }
}

export function rootBusArgument({ hardware }: Session, text: string): RootBus {
  const segment = /^\d+$/.test(text) ? hardware.segment(Number(text)) : undefined;
  if (segment?.parent) {
    throw new Errno('EINVAL', `bus ${text} is a mux channel; name its controller, bus ${segment.root.number}`);
  }
  if (segment) return segment.root;
  const numbers = hardware.buses.map(({ number }) => number).join(', ') || 'none';
  throw new Errno('ENODEV', `the board has no bus ${text}; its controllers are: ${numbers}`);
}

function completeBus({ hardware }: Session, args: readonly string[]): string[] {
  return args.length === 0 ? hardware.buses.map(({ number }) => String(number)) : [];
}

const wire: Command = {
  name: 'wire',
  usage: 'BUS (start | 0xBYTE | read | read-nack | nack | stop)...',
  summary: 'Works a bus byte by byte, as a second controller',
  traits: { relays: true },
  complete: (session, args) => (args.length === 0 ? completeBus(session, args) : [...WIRE_WORDS]),
  *run({ session, print }, args) {
    if (args.length < 2) throw usageError(wire);
    const bus = rootBusArgument(session, args[0]);
    const steps = args.slice(1).map((text) => {
      const step = parseWireStep(text);
      if (step === undefined) throw new Errno('EINVAL', `"${text}" is not a step; ${usageError(wire).message}`);
      return step;
    });
    const external = session.use(externalFeature);
    // A transfer that was left open before the bus was bridged must still be able to end.
    if (steps.some((step) => step !== 'stop')) external.checkAllModels(bus);
    print(formatWireAnswers(yield* bus.lock.during(external.controller(bus).take(steps))));
  },
};

function loanCommand(name: 'lend' | 'reclaim', summary: string): Command {
  const command: Command = {
    name,
    usage: 'BUS',
    summary,
    complete: completeBus,
    *run({ session }, args) {
      if (args.length !== 1) throw usageError(command);
      yield* session.use(externalFeature)[name](rootBusArgument(session, args[0]));
    },
  };
  return command;
}

export const externalFeature: Feature<ExternalControllers> = {
  // Its key in the checkpoints of recordings.
  name: 'outside',
  requires: [modulesFeature],
  commands: [
    wire,
    loanCommand('lend', 'Unbinds the drivers on a bus, so that an outside controller has it alone'),
    loanCommand('reclaim', 'Takes a lent bus back, and binds its drivers again'),
  ],
  create: (session) => new ExternalControllers(session),
};
