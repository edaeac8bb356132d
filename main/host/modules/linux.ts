import { isAbsolute } from 'node:path';
import { z } from 'zod';
import { Mirror } from '../../mirror/mirror';
import { UsbipServer } from '../../usbip/server';
import { Refusal } from '../failure';
import type { Host } from '../host';
import { endpoint, pathParam, sessionView, type HostModule } from '../module';

/** The USB/IP server and the sysfs mirror of the running board. Both end with its session. */
class LinuxLinks {
  server: UsbipServer | undefined;
  mirror: Mirror | undefined;
  private queueTail: Promise<unknown> = Promise.resolve();

  constructor(private readonly host: Host) {
    host.sessionListeners.add(() => {
      if (this.server ?? this.mirror)
        host.notify('warning', 'The board was replaced, so USB/IP and the mirror are off.');
      void this.dispose();
    });
  }

  offer(bus: number, port: number): Promise<void> {
    return this.inTurn(async () => {
      const { host } = this;
      const { session, clock } = host.live();
      const server = this.server ?? new UsbipServer(session, clock, (news) => host.notify('info', `USB/IP ${news}`));
      if (!this.server) await server.listen(port);
      this.server = server;
      await server.offer(bus).finally(() => this.closeIfUnused());
    });
  }

  withdraw(bus: number): Promise<void> {
    return this.inTurn(async () => {
      await this.server?.withdraw(bus);
      await this.closeIfUnused();
    });
  }

  /** Null ends the mirror. */
  mirrorInto(folder: string | null): Promise<void> {
    return this.inTurn(async () => {
      await this.endMirror();
      if (folder === null) return;
      if (!isAbsolute(folder)) throw new Refusal("Give the folder's whole path, from the root.");
      this.mirror = new Mirror(this.host.live().session, folder, (news) => this.host.notify('warning', news));
      await this.mirror.keepCurrent().catch(async (error: unknown) => {
        await this.endMirror();
        throw error;
      });
    });
  }

  dispose(): Promise<void> {
    return this.inTurn(async () => {
      await this.endServer();
      await this.endMirror();
    });
  }

  private async closeIfUnused(): Promise<void> {
    if (this.server?.offeredBuses.length === 0) await this.endServer();
  }

  private async endServer(): Promise<void> {
    const { server } = this;
    this.server = undefined;
    await server?.close();
  }

  private async endMirror(): Promise<void> {
    const { mirror } = this;
    this.mirror = undefined;
    await mirror?.close();
  }

  private inTurn(work: () => Promise<void>): Promise<void> {
    const done = this.queueTail.then(work).finally(() => this.host.changed());
    this.queueTail = done.catch(() => undefined);
    return done;
  }
}

const links = (host: Host): LinuxLinks => new LinuxLinks(host);
const busParam = z.number().int().min(0);

export const linuxModule = {
  views: {
    'linux.buses': sessionView({}, ({ hardware }) =>
      hardware.buses.map((bus) => ({
        number: bus.number,
        deviceCount: hardware.devices.filter(({ segment }) => segment?.root === bus).length,
      })),
    ),
    'linux.links': endpoint({}, (host) => {
      const { server, mirror } = host.use(links);
      return {
        offered: server?.offeredBuses ?? [],
        attached: server?.offeredBuses.filter((bus) => server.isAttached(bus)) ?? [],
        instructions: server?.instructions() ?? null,
        mirrorFolder: mirror?.folder ?? null,
      };
    }),
  },
  requests: {
    'linux.offer': endpoint({ bus: busParam, port: z.number().int().min(0).max(65_535) }, (host, { bus, port }) =>
      host.use(links).offer(bus, port),
    ),
    'linux.withdraw': endpoint({ bus: busParam }, (host, { bus }) => host.use(links).withdraw(bus)),
    'linux.mirror': endpoint({ folder: pathParam.nullable() }, (host, { folder }) =>
      host.use(links).mirrorInto(folder),
    ),
  },
} satisfies HostModule;
