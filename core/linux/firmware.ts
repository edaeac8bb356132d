import { atOnce } from '../base/task';
import type { NodeDescription } from '../hardware/description';
import { SysfsDirectory, type SysfsFile } from './sysfs';

/** A devicetree node, as the devices that come from it show it. */
export interface FirmwareNode {
  folder: SysfsDirectory;
  /** Its lines in a `uevent` file. */
  uevent: string;
  modalias: string;
  compatibles: string[];
}

interface Placed {
  node: NodeDescription;
  folder: SysfsDirectory;
}

function propertyFile(name: string, bytes: string): SysfsFile {
  const isSecret = name.startsWith('security-');
  return {
    kind: 'file',
    mode: isSecret ? 0o400 : 0o444,
    sizeBytes: isSecret ? 0 : bytes.length,
    fixedText: bytes,
    read: () => atOnce(bytes),
  };
}

/** A name that is taken, as by a property that is called like a child node, gets a number. */
function freeName(folder: SysfsDirectory, wanted: string): string {
  const stem = wanted.replaceAll('/', '!');
  let name = stem;
  for (let copy = 1; folder.entries.has(name); copy++) name = `${stem}#${copy}`;
  return name;
}

const baseNameOf = ({ name }: NodeDescription): string => name.split('@')[0];

function stringsOf({ properties }: NodeDescription, name: string): string[] {
  const bytes = properties.find(([key]) => key === name)?.[1] ?? '';
  return bytes.split('\0').slice(0, -1);
}

/** The board's devicetree, in /sys/firmware/devicetree. */
export class Firmware {
  private readonly placed = new Map<string, Placed>();
  /** The names of the numbered aliases, by their value. */
  private readonly aliases = new Map<string, string[]>();

  constructor(sys: SysfsDirectory, root: NodeDescription | undefined) {
    if (root) this.place(root, '', sys.directory('firmware/devicetree/base'));
    for (const [name, to] of this.placed.get('/aliases')?.node.properties ?? [])
      if (/\d$/.test(name)) this.aliases.set(to, [...(this.aliases.get(to) ?? []), name]);
  }

  nodeAt(path: string | undefined): FirmwareNode | undefined {
    const found = path === undefined ? undefined : this.placed.get(path);
    if (!found) return undefined;
    const { node, folder } = found;
    const compatibles = stringsOf(node, 'compatible');
    const [type] = stringsOf(node, 'device_type');
    const aliases = this.aliases.get(`${path}\0`) ?? [];
    const lines = [
      `OF_NAME=${baseNameOf(node)}`,
      `OF_FULLNAME=${path}`,
      ...(type === undefined ? [] : [`OF_TYPE=${type}`]),
      ...compatibles.map((compatible, index) => `OF_COMPATIBLE_${index}=${compatible}`),
      `OF_COMPATIBLE_N=${compatibles.length}`,
      ...aliases.map((name, index) => `OF_ALIAS_${index}=${name}`),
    ];
    const matches = compatibles.map((compatible) => `C${compatible.replaceAll(' ', '_')}`).join('');
    return {
      folder,
      compatibles,
      uevent: `${lines.join('\n')}\n`,
      modalias: `of:N${baseNameOf(node)}T${type ?? '(null)'}${matches}`,
    };
  }

  private place(node: NodeDescription, path: string, folder: SysfsDirectory): void {
    if (!this.placed.has(path)) this.placed.set(path, { node, folder });
    for (const [name, bytes] of node.properties) folder.add(freeName(folder, name), propertyFile(name, bytes));
    // Linux gives every node its name as a property.
    if (!folder.entries.has('name')) folder.add('name', propertyFile('name', `${baseNameOf(node)}\0`));
    for (const child of node.children) {
      const below = new SysfsDirectory(freeName(folder, child.name), folder);
      folder.add(below.name, below);
      this.place(child, `${path}/${child.name}`, below);
    }
  }
}
