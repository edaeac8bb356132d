import type { Session } from '../session';
import { Errno } from '../../base/errno';
import { shellFeature, type Shell } from './shell';
import { quoteWord, splitWords, type Word } from './words';
import { sudoCommand } from './wrappers';

export interface Completion {
  /** The line, with its last word made as long as all candidates agree on. */
  line: string;
  /** What the last word could become; for a path, only its last name. */
  candidates: string[];
}

const CONDITIONS = ['is', 'contains', 'between', 'fails', 'within'];

function commonStart(texts: readonly string[]): string {
  return texts.reduce((common, text) => {
    let length = 0;
    while (length < common.length && common[length] === text[length]) length++;
    return common.slice(0, length);
  });
}

/** None where there are too many to list. */
function matchesOf(paths: Shell['paths'], pattern: string): string[] {
  try {
    return paths.glob(pattern);
  } catch (error) {
    if (error instanceof Errno) return [];
    throw error;
  }
}

/** The entries of the folder that `typed` names so far. A wildcard in that folder counts if it has one match. */
function pathCandidates({ paths }: Shell, typed: string): { folder: string; names: string[] } {
  const typedFolder = typed.slice(0, typed.lastIndexOf('/') + 1);
  const matches = matchesOf(paths, typedFolder);
  const folder = matches.length === 1 ? matches[0] : typedFolder;
  const names = [...(paths.findDirectory(folder)?.entries ?? [])];
  return { folder, names: names.map(([name, node]) => (node.kind === 'file' ? name : `${name}/`)) };
}

function candidatesAfter(
  session: Session,
  before: readonly Word[],
  typed: string,
): { folder: string; names: string[] } {
  const shell = session.use(shellFeature);
  if (before.at(-1)?.kind === 'operator' && before.at(-1)?.text === '>') return pathCandidates(shell, typed);
  const isExpectation = before[0]?.text === 'expect';
  const pipeAt = before.map(({ kind, text }) => kind === 'operator' && text === '|').lastIndexOf(true);
  const stage = before.slice(Math.max(pipeAt + 1, isExpectation ? 1 : 0)).map(({ text }) => text);
  const [name, ...args] = stage.slice(stage[0] === sudoCommand.name ? 1 : 0);
  if (name === undefined) return { folder: '', names: [...shell.commands.byName.keys()] };
  const command = shell.commands.byName.get(name);
  const own = command?.takesPaths
    ? pathCandidates(shell, typed)
    : { folder: '', names: command?.complete?.(session, args) ?? [] };
  const offersConditions = isExpectation && args.length > 0 && own.folder === '';
  return offersConditions ? { folder: '', names: [...own.names, ...CONDITIONS] } : own;
}

function complete(session: Session, line: string): Completion {
  const words = splitWords(line, true);
  const last = words.at(-1);
  if (line.slice(last?.end).trim() !== '') return { line, candidates: [] };
  const current = last?.end === line.length && last.kind !== 'operator' ? words.pop() : undefined;
  const typed = current?.text ?? '';
  const { folder, names } = candidatesAfter(session, words, typed);
  const stem = folder === '' ? typed : typed.slice(typed.lastIndexOf('/') + 1);
  const candidates = [...new Set(names)].filter((name) => name.startsWith(stem)).sort();
  if (candidates.length === 0) return { line, candidates };
  const word = folder + commonStart(candidates);
  const isWhole = candidates.length === 1 && !/[/=]$/.test(word);
  const start = line.slice(0, current?.start);
  return { line: word === '' ? line : `${start}${quoteWord(word)}${isWhole ? ' ' : ''}`, candidates };
}

/** What Tab does at the end of a line. It changes nothing, and makes no transfer. */
export function completeLine(session: Session, line: string): Completion {
  try {
    return complete(session, line);
  } catch (error) {
    if (error instanceof Errno) return { line, candidates: [] };
    throw error;
  }
}
