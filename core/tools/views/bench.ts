import type { PlaceForm } from '../../features/adapters/adapter';
import { ADAPTER_KINDS } from '../../features/adapters/kinds';
import { sshKind } from '../../features/adapters/linux/ssh';
import { kindOf, titleOf, type Bench } from '../../features/bench/bridge/bench';
import { devicesReached, isFarMux } from '../../features/bench/chip/far-buses';
import { benchFeature } from '../../features/bench/feature';
import { modelValues } from '../../features/bench/model/model';
import { lookupIn, showValue, slotsOf } from '../../features/bench/chip/registers';
import { isSetting } from '../../features/bench/safety/changes';
import { bridgesSection, bridgingCommands } from '../../features/bench/stored/sections';
import {
  doubtsOf,
  type BenchState,
  type Delivered,
  type Finding,
  type Link,
  type Part,
  type Report,
} from '../../features/bench/stored/state';
import { sectionOf } from '../../board/section';
import type { Device } from '../../hardware/device';
import type { Session } from '../../session/session';

export interface LinkView extends Pick<Link, 'bus' | 'info' | 'lost'> {
  title: string;
  /** The same for all buses of one machine. */
  group: string;
  speedsKHz: readonly number[];
  recovers: boolean;
  /** Its port has been named only by a recording, so opening it needs a question. */
  isFromFile: boolean;
}

/** A bridge of the board file that has no adapter now. */
export interface OfferedBridge {
  bus: number;
  title: string;
  group: string;
  needsPort: boolean;
  /** What connects it. */
  lines: string[];
}

export interface RealDeviceView {
  name: string;
  arming: Part['arming'];
  isConnected: boolean;
  doubts: readonly string[];
  /** What trusting it would risk, while its driver is held back. */
  risk: string | null;
  isHeld: boolean;
  isForced: boolean;
}

/** What must always be in sight. */
export interface BenchView extends Pick<BenchState, 'question'> {
  links: LinkView[];
  real: RealDeviceView[];
  unconnected: OfferedBridge[];
}

export interface WiringView {
  kinds: { name: string; title: string; place: Omit<PlaceForm, 'fault'> }[];
  ports: BenchState['ports'];
  freeBuses: number[];
  /** By the bus of each link. */
  reach: Record<
    number,
    {
      buses: number[];
      devices: { name: string; id: string; bus: number; chip: string | null; isFarMux: boolean }[];
      scans: { bus: number; findings: Finding[] }[];
    }
  >;
}

export interface SettingsView {
  /** The model's settings, which can be tuned. */
  settings: { key: string; name: string; page: number | null; shown: string; isEdited: boolean }[];
  report: Report | null;
  delivered: Delivered | null;
  lastBackup: string | null;
}

function groupOf({ bus, kind, port }: Pick<Link, 'bus' | 'kind' | 'port'>): string {
  return kind === sshKind.name ? titleOf({ kind, port: port.slice(0, port.lastIndexOf(':')) }) : `bus ${bus}`;
}

function offeredBridges({ board }: Session): OfferedBridge[] {
  const commands = bridgingCommands(board);
  return Object.entries(sectionOf(board, bridgesSection) ?? {}).map(([key, { adapter, port = '' }]) => {
    const own = commands.filter(({ bus }) => bus === Number(key));
    const [{ bus, needsPort }] = own;
    return {
      bus,
      needsPort,
      title: titleOf({ kind: adapter, port: needsPort ? port : '' }),
      group: groupOf({ bus, kind: adapter, port }),
      lines: own.map(({ line }) => line),
    };
  });
}

export function benchView(session: Session): BenchView {
  const bench = session.use(benchFeature);
  const { parts, links, question } = bench.state;
  return {
    question,
    links: bench.links.map((link) => {
      const { bus, info, lost, port } = link;
      const isFromFile = port !== '' && !bench.connections.hasOpened(port);
      const { speedsKHz, recovers } = kindOf(link);
      return { bus, info, lost, title: titleOf(link), group: groupOf(link), speedsKHz, recovers, isFromFile };
    }),
    real: [...parts].map(([name, part]) => ({
      name,
      arming: part.arming,
      isConnected: links[part.bus].lost === null,
      doubts: doubtsOf(part),
      risk: part.unshown?.risk ?? null,
      isHeld: part.isHeld ?? false,
      isForced: part.isForced ?? false,
    })),
    unconnected: offeredBridges(session).filter(({ bus }) => !links[bus]),
  };
}

function reachOf(bench: Bench, link: Link): WiringView['reach'][number] {
  const { hardware, kernel } = bench.session;
  const segment = hardware.segment(link.bus);
  const devices = new Set([...(segment ? devicesReached(link, segment) : []), ...bench.devicesOn(link)]);
  const buses = [...kernel.adapters.values()].flatMap((bus) =>
    bench.linkAbove(bus.segment) === link ? [bus.number] : [],
  );
  return {
    buses,
    devices: [...devices].map((device) => ({
      name: device.name,
      id: device.id,
      bus: device.segment?.number ?? link.bus,
      chip: device.definition?.name ?? null,
      isFarMux: isFarMux(link, device),
    })),
    scans: buses.flatMap((bus) => (bench.state.findings[bus] ? [{ bus, findings: bench.state.findings[bus] }] : [])),
  };
}

export function wiringView(session: Session): WiringView {
  const bench = session.use(benchFeature);
  return {
    kinds: ADAPTER_KINDS.map(({ name, title, place: { noun, example, isOptional } }) => ({
      name,
      title,
      place: { noun, example, isOptional },
    })),
    ports: bench.state.ports,
    freeBuses: [...session.kernel.adapters.keys()].filter((bus) => !bench.state.links[bus]).sort((a, b) => a - b),
    reach: Object.fromEntries(bench.links.map((link) => [link.bus, reachOf(bench, link)])),
  };
}

export function settingsView(session: Session, device: Device): SettingsView {
  const bench = session.use(benchFeature);
  const { report, backups } = bench.state;
  const { definition, name } = device;
  const own = report?.device === name ? report : null;
  const outcome = {
    report: own?.kind === 'delivered' ? null : own,
    delivered: own?.kind === 'delivered' ? own : null,
    lastBackup: backups.get(name)?.at(-1) ?? null,
  };
  if (!definition || definition.framing.kind === 'memory') return { settings: [], ...outcome };
  const edits = bench.edits.of(device);
  const values = { ...modelValues(device), ...edits };
  const settings = slotsOf(definition)
    .filter(({ key, register }) => isSetting(register) && key in values)
    .map(({ key, register, page }) => ({
      key,
      name: register.name,
      page: (definition.pages ?? 1) > 1 ? page : null,
      shown: showValue(register, values[key], lookupIn(definition, values, page)),
      isEdited: key in edits,
    }));
  return { settings, ...outcome };
}
