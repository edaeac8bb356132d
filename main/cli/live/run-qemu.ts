import { filesNamedIn } from '../../../core/links/qemu/arguments';
import { commandLine } from '../../../core/session/console/words';
import type { Session } from '../../../core/session/session';
import { ControlServer } from '../../control/server';
import { noteInput } from '../../files/files-in-use';
import type { BoardOptions } from '../../options';
import { Guest } from '../../qemu/guest';
import { EXIT_DONE, EXIT_FAILED, Failure, printError } from '../exit';
import { openAsModels } from '../open-board';
import { recorded, type RecordFlag } from '../traffic/recorded';
import { LiveConsole } from './live-console';
import { LiveScript } from './live-script';

export interface QemuOptions extends BoardOptions, RecordFlag {
  qemu?: string;
  script?: string;
  socket?: string;
  stay?: boolean;
}

interface Run {
  session: Session;
  args: string[];
  script: LiveScript | undefined;
  options: QemuOptions;
  onStarted(): void;
}

/** Gives QEMU's exit status, or 1 if that is 0 and the script failed. */
export async function runQemu(board: string, args: string[], options: QemuOptions): Promise<number> {
  const script = options.script === undefined ? undefined : await LiveScript.read(options.script);
  for (const file of filesNamedIn(args)) noteInput(file);
  const session = openAsModels(board, options);
  return recorded(session, options, async (onStarted) => {
    const live = new LiveConsole(session);
    const control = new ControlServer(session);
    const socket = await control.listen(options.socket);
    try {
      const announce = (): void => {
        onStarted();
        printError(`# To change the board: ${commandLine('railbench', 'ctl', '--socket', socket)} COMMAND`);
      };
      const status = await runGuest(live, { session, args, script, options, onStarted: announce });
      if (options.stay && !live.isStopped) {
        printError('# QEMU has ended, and the board runs on');
        await live.run();
      }
      live.throwIfFailed();
      return status;
    } finally {
      live.clock.pause();
      await control.close();
    }
  }).finally(() => session.close());
}

async function runGuest(live: LiveConsole, { session, args, script, options, onStarted }: Run): Promise<number> {
  const end = new AbortController();
  let played: Promise<boolean> | undefined;
  const guest = await Guest.start(session, {
    program: options.qemu,
    args,
    stdio: 'inherit',
    clock: live.clock,
    warn: (warning) => printError(`warning: ${warning}`),
    onMachine: (name) => printError(`# The machine is ${name}; -M names another`),
    onWired() {
      onStarted();
      played = script?.play(session, end.signal) ?? Promise.resolve(true);
    },
  });
  live.clock.run();
  void live.stopped.then(() => guest.stop());
  const status = await guest.ended.finally(() => end.abort());
  if (!played && status !== EXIT_DONE) throw new Failure(`QEMU ended with status ${status} before its machine started`);
  const hasPassed = (await played) ?? true;
  return status === EXIT_DONE && !hasPassed ? EXIT_FAILED : status;
}
