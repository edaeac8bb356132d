import { z } from 'zod';
import { Turns } from '../../core/base/turns';
import type { Session } from '../../core/session/session';
import type { Backend } from '../backend/backend';
import { isSameBoard, type Handover } from '../backend/ending';
import { endpoint, type BackendModule } from '../backend/module';
import { DEFAULT_USER, randomPassword } from '../bmc/credentials';
import { clientCommands, describeEndpoints } from '../bmc/instructions';
import { LOOPBACK } from '../../core/links/management/ports';
import type { Certificate } from '../bmc/redfish/certificate';
import { BmcService, type Endpoints } from '../bmc/service';

type Ports = Pick<Endpoints, 'redfishPort' | 'ipmiPort'>;

/** Redfish and IPMI for the running board. They follow it through a restart, as a scenario makes one, on the same ports. */
class ServedBmc {
  service: BmcService | undefined;
  /** It lasts as long as the app does, so that commands that have been pasted go on working. */
  readonly password = randomPassword();
  private certificate: Certificate | undefined;
  private readonly turns = new Turns();

  constructor(private readonly backend: Backend) {
    backend.stakes.add({
      losses: (sequel) =>
        this.service && !isSameBoard(sequel) ? [{ text: 'Redfish and IPMI are no longer served.' }] : [],
      keep: (handover) => this.follow(handover),
    });
  }

  /** Null ends it. */
  serve(ports: Ports | null): Promise<void> {
    return this.inTurn(async () => {
      await this.end();
      if (ports) await this.begin(this.backend.live().session, ports);
    });
  }

  dispose(): Promise<void> {
    return this.serve(null);
  }

  private follow({ sequel, next }: Handover): Promise<void> {
    return this.inTurn(async () => {
      const ports = this.service?.endpoints;
      await this.end();
      if (ports && next && isSameBoard(sequel)) await this.begin(next, ports);
    });
  }

  private async begin(session: Session, { redfishPort, ipmiPort }: Ports): Promise<void> {
    this.certificate ??= await (await import('../bmc/redfish/certificate')).makeCertificate(LOOPBACK);
    const { certificate, password } = this;
    const warn = (text: string): void => this.backend.notify('warning', `Redfish and IPMI: ${text}`);
    this.service = await BmcService.start(session, {
      address: LOOPBACK,
      redfishPort,
      ipmiPort,
      user: DEFAULT_USER,
      password,
      certificate,
      warn,
    });
  }

  private async end(): Promise<void> {
    const { service } = this;
    this.service = undefined;
    await service?.close();
  }

  private inTurn(work: () => Promise<void>): Promise<void> {
    return this.turns.take(work).finally(() => this.backend.changed());
  }
}

const servedBmc = (backend: Backend): ServedBmc => new ServedBmc(backend);
const portParam = z.int().min(0).max(65_535);

export const bmcServiceModule = {
  views: {
    'bmc.clientCommands': endpoint({}, (backend) => {
      const { service, password } = backend.use(servedBmc);
      if (!service) return null;
      return `# ${describeEndpoints(service.endpoints)}\n${clientCommands(service.endpoints, DEFAULT_USER, password)}`;
    }),
  },
  requests: {
    'bmc.serve': endpoint(
      { ports: z.strictObject({ redfishPort: portParam, ipmiPort: portParam }).nullable() },
      (backend, { ports }) => backend.use(servedBmc).serve(ports),
    ),
  },
} satisfies BackendModule;
