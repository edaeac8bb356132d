import { oneLine } from '../../../base/text';
import { usageError } from '../arguments';
import type { Command } from '../command';
import { integerArgument, parseOptions } from '../options';
import { shellFeature } from '../shell';

export const history: Command = {
  name: 'history',
  usage: '[COUNT | -c]',
  summary: 'Lists the latest commands since the board started; -c forgets them',
  traits: { looks: true, describesProgram: true },
  *run({ session, print }, args) {
    const { flags, operands } = parseOptions(history, args, { letters: 'c' });
    if (operands.length > 1) throw usageError(history);
    const kept = session.use(shellFeature).history;
    if (flags !== '') return kept.clear();
    const { lines, droppedCount } = kept.state;
    const count = integerArgument(history, operands[0] ?? `${lines.length}`, [0, Infinity], 'history: bad count');
    for (let index = Math.max(0, lines.length - count); index < lines.length; index++)
      print(`${String(droppedCount + index + 1).padStart(5)}  ${oneLine(lines[index])}\n`);
  },
};
