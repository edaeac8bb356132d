import type { Site } from '../../../board/section';
import { sensorFolderOf } from '../../../features/bmc/dbus-sensors/files';
import { bmcFeature } from '../../../features/bmc/feature';
import { plantFeature } from '../../../features/plant/feature';
import type { Session } from '../../../session/session';
import { standsAt } from '../references';
import type { Word } from '../yaml/nodes';

/** A word to offer. */
export interface Name {
  label: string;
  /** A few words that stand beside it. */
  detail?: string;
}

const CHANNEL_FILE = /^([a-z]+\d+)_(?:input|average)$|^(pwm\d+)$/;

const named = (all: Iterable<{ name: string }>, detail: string): Name[] =>
  [...all].map(({ name }) => ({ label: name, detail }));

function channelsOf({ hardware, kernel }: Session): Name[] {
  return hardware.devices.flatMap((device) =>
    [...(sensorFolderOf(kernel, device)?.entries.keys() ?? [])].flatMap((file) => {
      const [, reading, pwm] = CHANNEL_FILE.exec(file) ?? [];
      return (reading ?? pwm) ? { label: `${device.name}.${reading ?? pwm}`, detail: 'channel' } : [];
    }),
  );
}

const NAMES = {
  device: ({ hardware }) =>
    hardware.devices.map(({ name, description }) => ({ label: name, detail: description.chip ?? undefined })),
  pin: ({ signals }) => signals.names(true).map((label) => ({ label, detail: 'signal' })),
  channel: channelsOf,
  bus: ({ hardware }) => hardware.allSegments.map(({ number }) => ({ label: String(number), detail: 'bus' })),
  line: ({ hardware }) => [...hardware.gpio.named.keys()].map((label) => ({ label, detail: 'GPIO line' })),
  part: (session) =>
    session.use(plantFeature).parts.flatMap(({ name, kind }) => (kind === 'load' ? [] : { label: name, detail: kind })),
  fan: (session) => named(session.use(plantFeature).fans, 'fan'),
  node: (session) => named(session.use(plantFeature).nodes, 'heat node'),
  sensor: (session) => named(session.use(bmcFeature).sensors.values(), 'sensor'),
} satisfies Record<string, (session: Session) => Name[]>;

type Use = Pick<Site, 'path' | 'isKey'> & { names: keyof typeof NAMES };

/** The names that are no device's, and so are at none of a section's own sites. */
const OTHER_USES: Record<string, Use[]> = {
  plant: [
    { path: ['power', '*', 'from'], names: 'part' },
    { path: ['power', '*', 'heats'], names: 'node' },
    { path: ['fans', '*', 'from'], names: 'part' },
    { path: ['heat', '*', 'to'], names: 'node' },
    { path: ['heat', '*', 'fans'], names: 'fan' },
    { path: ['heat', '*', 'fans', '*'], names: 'fan', isKey: true },
  ],
  modules: [
    { path: ['*', 'devices'], names: 'part' },
    { path: ['*', 'devices'], names: 'fan' },
  ],
};

/** What the running board has of the kind that a word at this place names. */
export function namesFor(session: Session, word: Pick<Word, 'path' | 'isKey'>): Name[] {
  const { path, isKey } = word;
  if (isKey && path.length === 2 && path[0] === 'amend') return NAMES.device(session);
  if (!isKey && path.at(-1) === 'reset' && path[0] !== 'chips') return NAMES.line(session);
  const sites = session.equipment.sections.find(({ key }) => key === path[0])?.sites ?? [];
  const uses = [
    ...sites.map((site): Use => (site.orEntryOf ? { ...site, names: 'sensor' } : site)),
    ...(Object.hasOwn(OTHER_USES, path[0]) ? OTHER_USES[path[0]] : []),
  ];
  return uses.filter((use) => standsAt(word, use)).flatMap(({ names }): Name[] => NAMES[names](session));
}
