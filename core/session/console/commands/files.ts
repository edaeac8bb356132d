import { writeFile } from '../../../linux/sysfs';
import { Errno } from '../../../base/errno';
import { attempt, type Task } from '../../../base/task';
import { usageError } from '../arguments';
import type { Command } from '../command';
import { withEscapes } from '../escapes';
import { failIfAny, saying } from '../failure';
import { parseOptions, refuse } from '../options';
import type { Paths } from '../paths';
import { fileFailure, readFiles } from '../read-files';

const cd: Command = {
  name: 'cd',
  usage: '[DIRECTORY | -]',
  summary: 'Changes the working directory; - goes back to the one before',
  traits: { looks: true },
  takesPaths: true,
  *run({ paths, print }, [given = '/', ...others]) {
    if (others.length > 0) throw new Errno('EINVAL', 'cd: too many arguments');
    const path = given === '-' ? paths.previousPath : given;
    if (path === undefined) throw new Errno('ENOENT', 'cd: there is no directory to go back to');
    try {
      paths.changeDirectory(path);
      if (given === '-') print(`${paths.workingPath}\n`);
    } catch (error) {
      throw error instanceof Errno ? fileFailure(`cd: ${path}`, paths, path, error) : error;
    }
  },
};

const pwd: Command = {
  name: 'pwd',
  usage: '[-P]',
  summary: 'Prints the working directory; -P follows its links',
  traits: { looks: true },
  *run({ paths, print }, args) {
    const { flags } = parseOptions(pwd, args, { letters: 'LP' });
    print(`${flags.includes('P') ? realPath(paths, '.') : paths.workingPath}\n`);
  },
};

/** A byte that does not print, in the notation of `cat -v`. */
function visible(character: string): string {
  const code = character.charCodeAt(0);
  if (code >= 0x80) return `M-${visible(String.fromCharCode(code & 0x7f))}`;
  return code < 0x20 || code === 0x7f ? `^${String.fromCharCode(code ^ 0x40)}` : character;
}

function marked(text: string, flags: string): string {
  let shown = /[vA]/.test(flags) ? text.replace(/[^\t\n -~\u0100-\uffff]/g, visible) : text;
  if (/[TA]/.test(flags)) shown = shown.replaceAll('\t', '^I');
  if (/[EA]/.test(flags)) shown = shown.replaceAll('\n', '$$\n');
  let number = 0;
  return flags.includes('n')
    ? shown.replace(/[^\n]*\n|[^\n]+/g, (line) => `${String(++number).padStart(6)}\t${line}`)
    : shown;
}

const cat: Command = {
  name: 'cat',
  usage: '[-nvETA] FILE...',
  summary: 'Prints files; each is a real read by the driver',
  traits: { looks: true },
  takesPaths: true,
  *run(context, args) {
    const { flags, operands } = parseOptions(cat, args, { letters: 'nvETA' });
    let whole = '';
    const failures = yield* readFiles(cat, context, operands, flags ? (text) => (whole += text) : context.print);
    if (flags) context.print(marked(whole, flags));
    failIfAny(failures);
  },
};

const echo: Command = {
  name: 'echo',
  usage: '[-n] [-e] TEXT... [> FILE]',
  summary: 'Prints text, or writes it to a file',
  traits: { looks: true },
  *run({ print }, args) {
    const textAt = [...args, ''].findIndex((arg) => !/^-[neE]+$/.test(arg));
    const flags = args.slice(0, textAt).join('');
    const text = args.slice(textAt).join(' ');
    print(`${flags.includes('e') ? withEscapes(text) : text}${flags.includes('n') ? '' : '\n'}`);
  },
};

function realPath(paths: Paths, path: string): string {
  const node = paths.resolve(path);
  if (node.kind === 'directory') return node.path;
  return `${paths.findParent(path)?.path}/${path.slice(path.lastIndexOf('/') + 1)}`;
}

function linkText(paths: Paths, path: string): string {
  const node = paths.resolve(path, true);
  const parent = paths.findParent(path);
  if (node.kind !== 'link' || !parent) throw new Errno('EINVAL', 'not a link; -f gives any path in full');
  return parent.linkText(node);
}

const readlink: Command = {
  name: 'readlink',
  usage: '[-f] PATH...',
  summary: 'Prints where a link points; -f follows every link',
  traits: { looks: true },
  takesPaths: true,
  *run({ paths, print }, args) {
    const { flags, operands } = parseOptions(readlink, args, { letters: 'fe', long: { canonicalize: 'f' } });
    if (operands.length === 0) throw usageError(readlink);
    const failures: Errno[] = [];
    for (const path of operands) {
      try {
        print(`${flags === '' ? linkText(paths, path) : realPath(paths, path)}\n`);
      } catch (error) {
        if (!(error instanceof Errno)) throw error;
        failures.push(fileFailure(`readlink: ${path}`, paths, path, error));
      }
    }
    failIfAny(failures);
  },
};

function* writePath(paths: Paths, path: string, text: string): Task {
  const node = paths.openForWriting(path);
  if (node && text !== '') yield* saying((reason) => `${path}: ${reason}`, writeFile(node, text));
}

const tee: Command = {
  name: 'tee',
  usage: '[-a] [FILE...]',
  summary: "Prints a pipe's text, and writes it to each file in one write",
  takesPaths: true,
  *run({ paths, print, input }, args) {
    const { operands } = parseOptions(tee, args, { letters: 'a', long: { append: 'a' } });
    if (input === undefined) throw refuse(tee, 'tee: it needs a pipe, as in "echo 1 | tee FILE"');
    print(input);
    const failures: Errno[] = [];
    for (const path of operands) {
      const failure = yield* attempt(saying((reason) => `tee: ${reason}`, writePath(paths, path, input)));
      if (failure) failures.push(failure);
    }
    failIfAny(failures);
  },
};

export const fileCommands: readonly Command[] = [cd, pwd, cat, echo, tee, readlink];
