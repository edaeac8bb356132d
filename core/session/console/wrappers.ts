import { Errno } from '../../base/errno';
import type { Command } from './command';
import { refuse } from './options';
import { parsePipeline, type Stage } from './pipeline';
import { splitWords, type Word } from './words';

const SHELLS = ['sh', 'bash'];

/** The reader of lines takes `sudo` off, so traits and the bench see the command itself. This entry is for `help`. */
export const sudoCommand: Command = {
  name: 'sudo',
  usage: "[-EHins] [-u root] (COMMAND | sh -c 'LINE')",
  summary: 'Runs a command as it is: the console is root already',
  *run() {
    throw refuse(sudoCommand, 'sudo must be the first word of its command');
  },
};

export function isWrapper(name: string): boolean {
  return name === sudoCommand.name || SHELLS.includes(name);
}

function withoutSudo(words: readonly Word[]): Word[] {
  let at = 0;
  while (words[at]?.text === sudoCommand.name) {
    for (at++; words[at]?.text.startsWith('-'); at++) {
      const { text } = words[at];
      if (text === '-u' && words[at + 1]?.text === 'root') at++;
      else if (!/^-(?:[EHins]+|-)$/.test(text))
        throw refuse(sudoCommand, `sudo: ${text === '-u' ? 'the only user is root' : `unknown option ${text}`}`);
    }
    if (at === words.length || words[at].text === 'su')
      throw refuse(sudoCommand, 'sudo: the console is root already; just give the command');
  }
  return words.slice(at);
}

/** What a stage runs, without the `sudo` or `sh -c` around it. */
export function unwrapped(stage: Stage): Stage[] {
  const words = withoutSudo(stage.words);
  if (!SHELLS.includes(words[0].text)) return [{ ...stage, words }];
  const inner = words.length === 3 && words[1].text === '-c' ? splitWords(words[2].text) : [];
  if (inner.length === 0 || stage.outputFile || stage.warnings)
    throw new Errno('EINVAL', `the console has only ${words[0].text} -c 'LINE', with any ">" inside the quotes`);
  return parsePipeline(inner).flatMap(unwrapped);
}
