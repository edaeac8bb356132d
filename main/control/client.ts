import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import { InputError } from '../../core/base/input-error';
import type { publishedResult } from '../../core/session/console/command';
import { systemReason } from '../files/system-error';
import { socketAddress } from './private-socket';

/** Names the socket of the board that a program runs under. */
export const SOCKET_VARIABLE = 'RAILBENCH_SOCKET';

/** As `run --json` prints it. */
export type Reply = ReturnType<typeof publishedResult>;

/** One board of a rack, by its number from 0, or every one. */
export type BoardChoice = number | 'all';

/** What goes before a line to choose its boards. */
export const BOARD_PREFIX = /^#board=(\d+|all) /;

/** Runs a console line on boards behind a control socket, and gives their replies in order. */
export async function runOnBoards(socketPath: string, line: string, boards?: BoardChoice): Promise<Reply[]> {
  // As an option, since Node takes a bare "1234" for a TCP port.
  const socket = connect({ path: socketAddress(socketPath) });
  socket.write(`${boards === undefined ? '' : `#board=${boards} `}${line}\n`);
  const replies = await text(socket).catch((error: unknown) => {
    throw new InputError(socketPath, `no board answers here: ${systemReason(error) ?? String(error)}`);
  });
  if (!replies.endsWith('\n')) throw new InputError(socketPath, 'the board ended before the command did');
  return replies
    .slice(0, -1)
    .split('\n')
    .map((reply) => JSON.parse(reply) as Reply);
}
