import { Mirror } from '../../mirror/mirror';
import { printError } from '../exit';
import { openAsModels } from '../open-board';
import type { BoardOptions } from '../../options';
import { LiveConsole } from './live-console';

export interface MirrorOptions extends BoardOptions {
  once?: boolean;
  interval?: number;
}

export async function keepMirror(board: string, folder: string, options: MirrorOptions): Promise<void> {
  const session = openAsModels(board, options);
  const mirror = new Mirror(session, folder, printError);
  if (options.once) return mirror.snapshot();
  const live = new LiveConsole(session);
  try {
    await mirror.keepCurrent(options.interval);
    process.stdout.write(`# Mirroring /sys in ${folder}\n`);
    await live.run();
  } finally {
    await mirror.close();
    await session.close();
  }
}
