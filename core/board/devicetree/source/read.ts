import { InputError } from '../../../base/input-error';
import { listed } from '../../../base/text';
import { pathBeside, type FileSource } from '../../files';
import { Devicetree } from '../node';
import { applyFragments } from '../overlay';
import { guessSoc } from '../socs';
import { GPIO_HEADERS } from './known-constants';
import { Parser } from './parser';
import { Preprocessor } from './preprocessor';
import { Scanner } from './scanner';

const NAMES_SHOWN = 6;

/** A source finds by itself the headers of the kernel tree that it lies in, or else those of an `include` beside it. */
function kernelFolders(fileName: string): string[] {
  const top = /^(.*[/\\])?arch[/\\]\w+[/\\]boot[/\\]dts[/\\]/.exec(fileName);
  return top ? [`${top[1] ?? ''}include`] : [pathBeside(fileName, 'include')];
}

/** One warning for a source that is only part of a tree; an error for a whole one with a name that nothing defines. */
function reportUnknown(tree: Devicetree, { labels, unknownMacros }: Parser): void {
  const missing = [...tree.missingIncludes];
  const unknown = [...labels.unknown, ...unknownMacros];
  if (unknown.length === 0 && missing.every((name) => GPIO_HEADERS.includes(name))) return;
  if (missing.length === 0 && tree.isOverlay && unknownMacros.size === 0) return;
  if (missing.length === 0 && tree.amendedOutside.size === 0 && !tree.isOverlay) {
    const [name, place] = unknown[0];
    throw new InputError(place, `${name} is not defined; check its spelling, or include the file that defines it`);
  }
  const blocks = Object.keys(guessSoc(tree)?.blocks ?? {}).map((label) => `&${label}`);
  const isController = (name: string): boolean => /^&i2c\d+$/.test(name);
  // Without a missing include to blame, what becomes of a node's devices is said when the buses are known.
  const amended = missing.length > 0 ? [] : [...tree.amendedOutside].filter(({ children }) => children.size > 0);
  const explained = new Set([...blocks, ...amended.map(({ name }) => name)]);
  const ignored = unknown.map(([name]) => name).filter((name) => !isController(name) && !explained.has(name));
  // What a node from a missing file was given is the likeliest loss, so it comes first.
  const hasBus = (name: string): number => Number(/i2c|mux/i.test(name));
  ignored.sort((a, b) => hasBus(b) - hasBus(a));
  const parts = [
    missing.length > 0 ? `missing includes: ${listed(missing, 20)}` : 'this is only part of a devicetree',
    unknown.some(([name]) => isController(name)) && 'each &i2cN is taken as controller N',
    ignored.length > 0 && `unknown labels and macros are ignored (${listed(ignored, NAMES_SHOWN)})`,
    missing.length > 0 ? 'add their folders with -I' : 'include the file that defines the rest',
  ];
  tree.warnings.push(`${tree.fileName}: ${parts.filter(Boolean).join('; ')}`);
}

/** Reads a `.dts` file, with as many of its includes as can be found. */
export function readSource(
  text: string,
  fileName: string,
  files: FileSource,
  includeFolders: readonly string[] = [],
): Devicetree {
  const preprocessor = new Preprocessor(files, [...includeFolders, ...kernelFolders(fileName)]);
  preprocessor.run(text, fileName);
  const tree = new Devicetree(fileName);
  for (const name of preprocessor.missing) tree.missingIncludes.add(name);
  for (const warning of preprocessor.warnings) tree.warnings.push(warning);
  tree.isOverlay = /\.(overlay|dtso)$/i.test(fileName);
  const parser = new Parser(new Scanner(preprocessor.passages), tree);
  parser.parse();
  if (tree.root.children.size + tree.root.properties.size + tree.outside.size === 0) {
    const missing =
      tree.missingIncludes.size > 0
        ? `; add the folder of ${listed([...tree.missingIncludes], NAMES_SHOWN)} with -I`
        : '';
    throw new InputError(fileName, `the source has no nodes${missing || '; check that it is not cut off'}`);
  }
  applyFragments(tree);
  reportUnknown(tree, parser);
  return tree;
}
