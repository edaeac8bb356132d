import { once } from 'node:events';
import path from 'node:path';
import { runOnBoards } from '../../main/control/client';
import { folderWith, ROOT, startRailbench } from './cli';

export const SERVER = path.join(ROOT, 'resources/examples/server.yaml');
export const [USER, PASSWORD] = ['root', 'stalled-fan'];
export const AUTHORIZATION = `Basic ${btoa(`${USER}:${PASSWORD}`)}`;

/** Starts `railbench bmc BOARD ARGS` with a known password, and waits until it serves. */
export async function startBmc(board: string, ...args: string[]) {
  const socket = path.join(folderWith(), 'socket');
  const child = startRailbench(['bmc', board, '--password', PASSWORD, '--socket', socket, ...args]);
  const ended = once(child, 'close');
  const said = { stdout: '', stderr: '' };
  child.stderr.on('data', (chunk) => (said.stderr += chunk));
  await new Promise<void>((resolve, reject) => {
    child.stdout.on('data', (chunk) => (said.stdout += chunk).includes('# To change') && resolve());
    void ended.then(() => reject(new Error(`railbench bmc ended: ${said.stderr}`)));
  });
  const boards = said.stdout.match(/^# (Serving|Board).*/gm)!.map((line) => ({
    redfishPort: Number(/:(\d+)\/redfish/.exec(line)?.[1]),
    ipmiPort: Number(/port (\d+)/.exec(line)?.[1]),
  }));
  return {
    boards,
    socket,
    said,
    pid: child.pid!,
    async ctl(line: string) {
      const [{ output, error }] = await runOnBoards(socket, line);
      if (error) throw new Error(`${line}: ${error.message}`);
      return output;
    },
    /** Gives its exit status. */
    async stop() {
      child.kill();
      return (await ended)[0] as number;
    },
  };
}
