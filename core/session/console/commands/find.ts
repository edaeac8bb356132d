import type { SysfsDirectory, SysfsNode } from '../../../linux/sysfs';
import { Errno } from '../../../base/errno';
import type { Task } from '../../../base/task';
import type { Command, CommandContext } from '../command';
import { failIfAny } from '../failure';
import { lookingCommand, runLooking } from '../looking';
import { integerArgument, refuse } from '../options';
import { sortedNames } from '../paths';
import { fileFailure } from '../read-files';
import { nameMatcher } from '../wildcards';

const MOST_FILES = 250_000;
const MOST_WORDS = 200;
const TYPES: Record<string, SysfsNode['kind'] | undefined> = { f: 'file', d: 'directory', l: 'link' };

interface Found {
  path: string;
  node: SysfsNode;
}

type Test = (found: Found) => Task<boolean>;

function plainTest(holds: (found: Found) => boolean): Test {
  return function* (found) {
    return holds(found);
  };
}

/** Reads the tests and actions after the paths. */
class Expression {
  readonly depths = { '-mindepth': 0, '-maxdepth': Infinity };
  /** The commands of `-exec ... {} +`, which run at the end. */
  readonly batches: { command: Command; args: string[]; paths: string[] }[] = [];
  readonly test: Test;
  private hasAction = false;

  constructor(
    private readonly context: CommandContext,
    private readonly words: string[],
    private readonly failures: Errno[],
  ) {
    if (words.length > MOST_WORDS) throw new Errno('E2BIG', `find: past the limit of ${MOST_WORDS} words of tests`);
    const whole = words.length > 0 ? this.either() : plainTest(() => true);
    if (words.length > 0) throw refuse(find, 'find: a ")" has no "("');
    this.test = this.hasAction ? whole : Expression.joined(whole, this.printing('\n'), true);
  }

  /** The second is tried only if the first gives `goesOnIf`. */
  private static joined(first: Test, second: Test, goesOnIf: boolean): Test {
    return function* (found) {
      return (yield* first(found)) === goesOnIf ? yield* second(found) : !goesOnIf;
    };
  }

  private takes(...choices: string[]): boolean {
    return choices.includes(this.words[0]) && this.words.shift() !== undefined;
  }

  private either(): Test {
    const first = this.both();
    return this.takes('-o', '-or') ? Expression.joined(first, this.either(), false) : first;
  }

  private both(): Test {
    const first = this.single();
    if (this.words.length === 0 || ['-o', '-or', ')'].includes(this.words[0])) return first;
    this.takes('-a', '-and');
    return Expression.joined(first, this.both(), true);
  }

  private single(): Test {
    if (this.takes('!', '-not')) {
      const test = this.single();
      return function* (found) {
        return !(yield* test(found));
      };
    }
    if (!this.takes('(')) return this.primary(this.next('a test is missing at the end'));
    const test = this.either();
    if (!this.takes(')')) throw refuse(find, 'find: a "(" has no ")"');
    return test;
  }

  private next(complaint: string): string {
    const word = this.words.shift();
    if (word === undefined) throw refuse(find, `find: ${complaint}`);
    return word;
  }

  private primary(name: string): Test {
    const value = (): string => this.next(`${name} needs a value`);
    if (name === '-exec') return this.running();
    if (name === '-print' || name === '-print0') return this.printing(name === '-print' ? '\n' : '\0');
    if (name === '-mindepth' || name === '-maxdepth') {
      this.depths[name] = integerArgument(find, value(), [0, Infinity], `find: ${name} takes a whole number`);
      return plainTest(() => true);
    }
    if (name === '-type') {
      const kind = TYPES[value()];
      if (typeof kind !== 'string') throw refuse(find, 'find: -type takes f, d or l');
      return plainTest(({ node }) => node.kind === kind);
    }
    if (!/^-i?(?:name|path)$/.test(name)) {
      const hint = name.startsWith('-') ? `unknown test ${name}` : `"${name}" is no test; put a pattern in quotes`;
      throw refuse(find, `find: ${hint}`);
    }
    const folded = (text: string): string => (name[1] === 'i' ? text.toLowerCase() : text);
    const matches = nameMatcher(folded(value()));
    const lastName = (path: string): string => path.split('/').findLast(Boolean) ?? '/';
    return plainTest(({ path }) => matches(folded(name.endsWith('name') ? lastName(path) : path)));
  }

  private printing(end: string): Test {
    this.hasAction = true;
    return plainTest(({ path }) => (this.context.print(path + end), true));
  }

  private running(): Test {
    const { context, words, failures } = this;
    this.hasAction = true;
    const endAt = words.findIndex((word, index) => word === ';' || (word === '+' && words[index - 1] === '{}'));
    if (endAt < 1) throw refuse(find, 'find: -exec takes a command, and then "\\;" or "{} +"');
    const [name, ...args] = words.splice(0, endAt);
    const command = lookingCommand(context, 'find -exec', name);
    if (words.shift() === '+') {
      const paths: string[] = [];
      this.batches.push({ command, args: args.slice(0, -1), paths });
      return plainTest(({ path }) => paths.push(path) > 0);
    }
    return function* ({ path }) {
      const filled = args.map((arg) => arg.split('{}').join(path));
      const failure = yield* runLooking(context, command, filled);
      // A grep that finds nothing is a test that does not hold. A read that fails must not go unseen.
      if (failure && failure.code !== 'ENODATA') failures.push(failure);
      return !failure;
    };
  }
}

export const find: Command = {
  name: 'find',
  usage:
    '[-L] [PATH...] [-maxdepth N] [-mindepth N] [-[i]name PATTERN] [-[i]path PATTERN] [-type f|d|l] ' +
    '[-print[0]] [-exec COMMAND {} \\;|+], joined by ! -o \\( \\)',
  summary: 'Lists the files below a folder that pass its tests; -L follows links',
  traits: { looks: true },
  takesPaths: true,
  *run(context, args) {
    const { paths, warn } = context;
    const followsLinks = args[0] === '-L';
    const words = args.slice(Number(followsLinks));
    const testsAt = [...words, '-'].findIndex((word) => /^(?:-|[!(]$)/.test(word));
    const roots = testsAt > 0 ? words.splice(0, testsAt) : ['.'];
    const failures: Errno[] = [];
    const { test, depths, batches } = new Expression(context, words, failures);
    let [fileCount, loopCount] = [0, 0];
    function* visit(path: string, node: SysfsNode, above: readonly SysfsDirectory[]): Task {
      if (++fileCount > MOST_FILES)
        throw new Errno('E2BIG', 'find: past the limit of 250,000 files; name a smaller folder, or give -maxdepth');
      if (node.kind === 'directory' && above.includes(node)) return void loopCount++;
      if (above.length >= depths['-mindepth']) yield* test({ path, node });
      if (node.kind !== 'directory' || above.length >= depths['-maxdepth']) return;
      for (const name of sortedNames(node))
        yield* visit(`${path.replace(/\/$/, '')}/${name}`, node.resolve(name, !followsLinks), [...above, node]);
    }
    for (const root of roots) {
      const node = paths.find(root, !followsLinks);
      if (node) yield* visit(root, node, []);
      else failures.push(fileFailure(`find: '${root}'`, paths, root, new Errno('ENOENT')));
    }
    for (const batch of batches) {
      const failure =
        batch.paths.length > 0 && (yield* runLooking(context, batch.command, batch.args.concat(batch.paths)));
      if (failure) failures.push(failure);
    }
    if (loopCount > 0) warn(`find: links that lead back to a folder above them are left out: ${loopCount}`);
    failIfAny(failures);
  },
};
