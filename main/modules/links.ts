import { isAbsolute } from 'node:path';
import { z } from 'zod';
import { Turns } from '../../core/base/turns';
import { Mirror } from '../mirror/mirror';
import { UsbipServer } from '../usbip/server';
import { Refusal } from '../backend/failure';
import type { Backend } from '../backend/backend';
import type { Loss } from '../backend/ending';
import { endpoint, pathParam, sessionView, type BackendModule } from '../backend/module';

/** The USB/IP server and the sysfs mirror of the running board. Both end with its session. */
class LinuxLinks {
  server: UsbipServer | undefined;
  mirror: Mirror | undefined;
  private readonly turns = new Turns();

  constructor(private readonly backend: Backend) {
    backend.stakes.add({ losses: () => this.losses(), keep: () => this.dispose() });
  }

  offer(bus: number, port: number): Promise<void> {
    return this.inTurn(async () => {
      const { backend } = this;
      const { session, clock } = backend.live();
      const isOurs = this.server?.offeredBuses.includes(bus);
      if (!isOurs && session.hardware.buses.some(({ number, isLent }) => number === bus && isLent)) {
        throw new Refusal(`Bus ${bus} is lent already, to QEMU or from the console.`);
      }
      const server = this.server ?? new UsbipServer(session, clock, (news) => backend.notify('info', `USB/IP ${news}`));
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
      this.mirror = new Mirror(this.backend.live().session, folder, (news) => this.backend.notify('warning', news));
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

  private losses(): Loss[] {
    const { server, mirror } = this;
    const buses = (server?.offeredBuses ?? []).map((bus) =>
      server?.isAttached(bus)
        ? `Bus ${bus} is unplugged from the Linux that has attached it.`
        : `Bus ${bus} is no longer offered over USB/IP.`,
    );
    return [...buses, ...(mirror ? [`The sysfs mirror in ${mirror.folder} ends.`] : [])].map((text) => ({ text }));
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
    return this.turns.take(work).finally(() => this.backend.changed());
  }
}

const links = (backend: Backend): LinuxLinks => new LinuxLinks(backend);
const busParam = z.number().int().min(0);

export const linksModule = {
  views: {
    'linux.buses': sessionView({}, ({ hardware }) =>
      hardware.buses.map((bus) => ({
        number: bus.number,
        deviceCount: hardware.devices.filter(({ segment }) => segment?.root === bus).length,
      })),
    ),
    'linux.links': endpoint({}, (backend) => {
      const { server, mirror } = backend.use(links);
      return {
        offered: server?.offeredBuses ?? [],
        attached: server?.offeredBuses.filter((bus) => server.isAttached(bus)) ?? [],
        instructions: server?.instructions() ?? null,
        mirrorFolder: mirror?.folder ?? null,
      };
    }),
  },
  requests: {
    'linux.offer': endpoint({ bus: busParam, port: z.number().int().min(0).max(65_535) }, (backend, { bus, port }) =>
      backend.use(links).offer(bus, port),
    ),
    'linux.withdraw': endpoint({ bus: busParam }, (backend, { bus }) => backend.use(links).withdraw(bus)),
    'linux.mirror': endpoint({ folder: pathParam.nullable() }, (backend, { folder }) =>
      backend.use(links).mirrorInto(folder),
    ),
  },
} satisfies BackendModule;
