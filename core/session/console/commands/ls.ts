import type { SysfsDirectory, SysfsNode } from '../../../linux/sysfs';
import { Errno } from '../../../base/errno';
import type { Command } from '../command';
import { failIfAny } from '../failure';
import { isColorOption, parseOptions, refuse } from '../options';
import { fileFailure } from '../read-files';
import { byVersion } from '../text-order';

const PAGE_BYTES = 4096;
/** The simulated board has no real-time clock, so its files date from the epoch. */
const FILE_DATE = 'Jan  1 00:00';
const TYPE_MARKS = { directory: '/', link: '@', file: '' };

interface Entry {
  name: string;
  node: SysfsNode;
  parent: SysfsDirectory | undefined;
}

function modeText(node: SysfsNode): string {
  if (node.kind !== 'file') return node.kind === 'link' ? 'lrwxrwxrwx' : 'drwxr-xr-x';
  return `-${[...'rwxrwxrwx'].map((letter, index) => (node.mode & (0o400 >> index) ? letter : '-')).join('')}`;
}

function linkCount(node: SysfsNode): number {
  if (node.kind !== 'directory') return 1;
  return 2 + [...node.entries.values()].filter(({ kind }) => kind === 'directory').length;
}

function rightAligned(numbers: readonly number[]): string[] {
  const width = numbers.reduce((widest, number) => Math.max(widest, String(number).length), 0);
  return numbers.map((number) => String(number).padStart(width));
}

function listing(entries: readonly Entry[], flags: string): string {
  const markOf = ({ kind }: SysfsNode): string => (flags.includes('F') ? TYPE_MARKS[kind] : '');
  if (!flags.includes('l')) return entries.map(({ name, node }) => `${name}${markOf(node)}\n`).join('');
  const links = rightAligned(entries.map(({ node }) => linkCount(node)));
  const sizes = rightAligned(entries.map(({ node }) => (node.kind === 'file' ? (node.sizeBytes ?? PAGE_BYTES) : 0)));
  const lines = entries.map(({ name, node, parent }, index) => {
    const end = node.kind === 'link' ? ` -> ${parent?.linkText(node)}${markOf(node.target)}` : markOf(node);
    return `${modeText(node)} ${links[index]} root root ${sizes[index]} ${FILE_DATE} ${name}${end}\n`;
  });
  return lines.join('');
}

/** All files are of one age, so `-t` leaves them in the order of their names. */
function ordered(names: readonly string[], flags: string): string[] {
  const sorted = [...names].sort();
  if (flags.includes('v')) sorted.sort(byVersion);
  return flags.includes('r') ? sorted.reverse() : sorted;
}

function contents(directory: SysfsDirectory, flags: string): Entry[] {
  const names = ordered([...(flags.includes('a') ? ['.', '..'] : []), ...directory.entries.keys()], flags);
  return names.map((name) => ({ name, node: directory.resolve(name, !flags.includes('L')), parent: directory }));
}

export const ls: Command = {
  name: 'ls',
  usage: '[-1AFLRadhlrtv] [PATH...]',
  summary: 'Lists files; -l adds modes and links',
  traits: { looks: true },
  takesPaths: true,
  *run({ paths, print }, args) {
    const long = { all: 'a', directory: 'd', recursive: 'R', reverse: 'r' };
    const { flags, operands } = parseOptions(ls, args, { letters: '1AFLRadhlrtv', long, takesLong: isColorOption });
    if (flags.includes('L') && flags.includes('R'))
      throw refuse(ls, 'ls: the links of sysfs run in circles; use find -L');
    const failures: Errno[] = [];
    const files: Entry[] = [];
    const folders: [string, SysfsDirectory][] = [];
    for (const name of operands.length > 0 ? ordered(operands, flags) : ['.']) {
      try {
        const node = paths.resolve(name, /[ldF]/.test(flags) && !flags.includes('L'));
        if (node.kind !== 'directory' || flags.includes('d'))
          files.push({ name, node, parent: paths.findParent(name) });
        else folders.push([name, node]);
      } catch (error) {
        if (!(error instanceof Errno)) throw error;
        failures.push(fileFailure(`ls: cannot access '${name}'`, paths, name, error));
      }
    }
    print(listing(files, flags));
    let separator = files.length > 0 ? '\n' : '';
    const printFolder = (path: string, directory: SysfsDirectory): void => {
      const entries = contents(directory, flags);
      const heading = operands.length > 1 || flags.includes('R') ? `${path}:\n` : '';
      print(separator + heading + (flags.includes('l') ? 'total 0\n' : '') + listing(entries, flags));
      separator = '\n';
      for (const { name, node } of flags.includes('R') ? entries : [])
        if (node.kind === 'directory' && directory.entries.has(name))
          printFolder(`${path.replace(/\/$/, '')}/${name}`, node);
    };
    for (const [path, directory] of folders) printFolder(path, directory);
    failIfAny(failures);
  },
};
