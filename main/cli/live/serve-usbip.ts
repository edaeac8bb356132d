import { rootBusArgument } from '../../../core/features/external/feature';
import type { Session } from '../../../core/session/session';
import { Errno } from '../../../core/base/errno';
import { InputError } from '../../../core/base/input-error';
import { UsbipServer } from '../../usbip/server';
import { EXIT_DONE, printError } from '../exit';
import { openAsModels } from '../open-board';
import type { BoardOptions } from '../../options';
import { recorded, type RecordFlag } from '../traffic/recorded';
import { LiveConsole } from './live-console';

export interface UsbipOptions extends BoardOptions, RecordFlag {
  bus: number[];
  port: number;
  listen: string;
}

export async function serveUsbip(board: string, options: UsbipOptions): Promise<void> {
  const session = openAsModels(board, options);
  try {
    for (const bus of options.bus) rootBusArgument(session, String(bus));
  } catch (error) {
    throw error instanceof Errno ? new InputError(board, error.message) : error;
  }
  process.exitCode = await recorded(session, options, async (onStarted) => {
    await serve(session, options, onStarted);
    return EXIT_DONE;
  }).finally(() => session.close());
}

async function serve(session: Session, options: UsbipOptions, onStarted: () => void): Promise<void> {
  const live = new LiveConsole(session);
  const server = new UsbipServer(session, live.clock, printError);
  await server.listen(options.port, options.listen);
  try {
    for (const bus of options.bus) await server.offer(bus);
    onStarted();
    const { address, port } = server.address;
    if (!/^(127\.|::1$)/.test(address))
      printError('warning: USB/IP has no password; whoever reaches the port can attach');
    process.stdout.write(
      `# Serving USB/IP on ${address} port ${port}. As root on the Linux machine:\n${server.instructions()}`,
    );
    await live.run();
  } finally {
    await server.close();
  }
}
