import { isMapping, type BoardSection, type Site } from '../../board/section';
import type { PlacedDevice, PlacedSegment } from '../../board/walk';
import { asFitted } from '../../hardware/chip-definition';
import { GPIO_PREFIX, lineNamesOf } from '../../hardware/gpio-lines';
import { hex } from '../../base/numbers';
import { deviceRoute, routeOn, segmentRoute, type Route, type Routes } from './routes';
import type { Path, Word } from './yaml/nodes';
import { scalar } from './yaml/pieces';
import type { YamlText } from './yaml/text';

/** A word that stands at one of a section's sites. */
interface Mention extends Word {
  site: Site;
}

/** The device that a mention names. */
interface Reference {
  placed: PlacedDevice;
  /** The word, with the device under another name. */
  respelled(name: string): string;
  /** How the word names it. */
  written: string;
}

const withoutPosition = (path: Path): Path => (typeof path.at(-1) === 'number' ? path.slice(0, -1) : path);

export function standsAt({ path, isKey }: Pick<Word, 'path' | 'isKey'>, site: Pick<Site, 'path' | 'isKey'>): boolean {
  const keys = withoutPosition(path).slice(1);
  if ((site.isKey ?? false) !== isKey || keys.length !== site.path.length) return false;
  return site.path.every((key, index) => key === '*' || key === keys[index]);
}

/** Keeps the board's sections in step with an edit of its devices. */
export class References {
  /** What has been taken out, as `plant.fans.fan1.tach`. */
  readonly removed: string[] = [];
  private readonly removedPaths: Path[] = [];

  /** `follow` gives the route that a device or a segment has after the edit, or undefined where it has gone. */
  constructor(
    private readonly sections: readonly BoardSection[],
    private readonly yaml: YamlText,
    private readonly before: Routes,
    private readonly after: Routes,
    private readonly follow: (route: Route) => Route | undefined,
  ) {}

  update(): void {
    for (let orphan; (orphan = this.mentions().find((each) => this.isOrphan(each)));) this.drop(orphan);
    this.yaml.respell(this.mentions().flatMap((mention) => this.respelling(mention)));
  }

  private mentions(): Mention[] {
    return this.yaml.words().flatMap((word) => {
      const site = this.sections.find(({ key }) => key === word.path[0])?.sites?.find((each) => standsAt(word, each));
      return site ? [{ ...word, site }] : [];
    });
  }

  private now({ placed }: Reference): PlacedDevice | undefined {
    return this.after.devices.get(this.follow(deviceRoute(placed)) ?? '');
  }

  /** For the name of a bus: the number that it has now. */
  private busNow({ site, text }: Mention): number | 'gone' | undefined {
    const segment = site.names === 'bus' && this.before.findBus(Number(text));
    return segment ? (this.after.segments.get(this.follow(segmentRoute(segment)) ?? '')?.number ?? 'gone') : undefined;
  }

  private requiredBus({ site, path }: Mention): PlacedSegment | undefined {
    return site.bus && this.before.findBus(site.bus(path.slice(1)));
  }

  private isOrphan(mention: Mention): boolean {
    if (this.busNow(mention) === 'gone') return true;
    const reference = this.referenceIn(mention);
    if (!reference) return this.namesRemovedEntry(mention);
    const now = this.now(reference);
    if (!now || !mention.site.bus) return !now;
    const bus = this.requiredBus(mention);
    return !bus || !deviceRoute(now).startsWith(this.follow(segmentRoute(bus)) ?? '');
  }

  private namesEntry({ site, path, text }: Mention): boolean {
    const section = this.before.board.sections[path[0]];
    const entries = site.orEntryOf !== undefined && isMapping(section) && section[site.orEntryOf];
    return isMapping(entries) && Object.hasOwn(entries, text);
  }

  private namesRemovedEntry({ site, path, text }: Mention): boolean {
    const entry = [path[0], site.orEntryOf, text];
    return this.removedPaths.some((gone) => gone.length === entry.length && gone.every((key, at) => key === entry[at]));
  }

  private respelling(mention: Mention): [Word, string | number][] {
    const bus = this.busNow(mention);
    if (bus !== undefined) return String(bus) === mention.text ? [] : [[mention, bus]];
    const reference = this.referenceIn(mention);
    const now = reference && this.now(reference);
    if (!reference || !now || this.after.findDevice(reference.written) === now) return [];
    const isSamePlace = now.device.address === reference.placed.device.address && reference.written.startsWith('0x');
    return isSamePlace ? [] : [[mention, reference.respelled(now.device.name)]];
  }

  private referenceIn(mention: Mention): Reference | undefined {
    const { site, text } = mention;
    if (site.names === 'bus' || this.namesEntry(mention)) return undefined;
    if (site.names === 'line') return this.lineCalled(text, text);
    if (site.names !== 'device') return this.signalIn(mention);
    const segment = /^(0x[\da-f]+|\d+)$/i.test(text) ? this.requiredBus(mention) : undefined;
    const placed = segment
      ? this.before.devices.get(routeOn(segmentRoute(segment), Number(text)))
      : this.before.findDevice(text);
    return placed && { placed, written: segment ? hex(Number(text)) : text, respelled: (name) => name };
  }

  private signalIn(mention: Mention): Reference | undefined {
    const [, negation = '', text] = /^(not\s+)?(.*)$/s.exec(mention.text) ?? [];
    for (let dot = text.lastIndexOf('.'); dot > 0; dot = text.lastIndexOf('.', dot - 1)) {
      const written = text.slice(0, dot);
      const placed = this.before.findDevice(written);
      if (!placed || (mention.site.names === 'pin' && !this.hasPin(placed, text.slice(dot + 1)))) continue;
      return { placed, written, respelled: (name) => negation + name + text.slice(dot) };
    }
    return text.startsWith(GPIO_PREFIX) ? this.lineCalled(text.slice(GPIO_PREFIX.length), mention.text) : undefined;
  }

  /** A line's name goes with the only device that has it, and does not change with the device's. */
  private lineCalled(line: string, word: string): Reference | undefined {
    const [placed, other] = [...this.before.devices.values()].filter(({ device }) =>
      lineNamesOf(device.properties).includes(line),
    );
    return placed && !other ? { placed, written: placed.device.name, respelled: () => word } : undefined;
  }

  /** A feature's own signal may begin with the name of a device, as `psu0.good` does. */
  private hasPin({ device }: PlacedDevice, pin: string): boolean {
    const { inputs = [], outputs = [] } = asFitted(this.before.chips.get(device.chip ?? ''), device) ?? {};
    return [...inputs, ...outputs].some(({ name }) => name === pin);
  }

  private drop(mention: Mention): void {
    const { yaml } = this;
    const { site } = mention;
    const value = withoutPosition(mention.path);
    if (value !== mention.path && (site.keepsEmptyList || yaml.sizeOf(value) !== 1)) {
      this.removed.push(`${value.join('.')}: ${mention.text}`);
      return yaml.remove(mention.path);
    }
    const [key, ...path] = value;
    const dependent = site.dependent?.({
      path,
      section: this.before.board.sections[key],
      device: this.referenceIn(mention)?.placed.device,
      has: (inner) => yaml.has([key, ...inner]),
      set: (inner, written) => yaml.set([key, ...inner], scalar(written)),
      remove: (inner) => yaml.remove([key, ...inner]),
    });
    const gone = [key, ...(dependent ?? path)];
    this.removedPaths.push(gone);
    this.removed.push(gone.join('.'));
    yaml.remove(gone);
  }
}
