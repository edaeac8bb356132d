import { benchFeature } from '../../../core/bench/feature';
import type { Session } from '../../../core/session/session';
import { benchView, settingsView, wiringView } from '../../../core/views/bench';
import { benchServices, connectBridges } from '../../serial/bench-services';
import { describeFailure } from '../failure';
import type { Host } from '../host';
import { deviceEndpoint, sessionView, type HostModule } from '../module';
import { configFolder } from '../settings';

/** Enough for a driver's delays, and a stepped hour does not hold the window for an hour. */
const LONGEST_WAIT_MS = 250;

/** Hands the serial ports from each session to the next. */
function portKeeper(host: Host): { follow(previous: Session | undefined): void; dispose(): Promise<void> | undefined } {
  let generation = host.generation;

  async function handOver(previous: Session | undefined, session: Session | undefined, isNew: boolean): Promise<void> {
    await previous?.close();
    if (!session || session !== host.session || host.frozen !== undefined || host.document?.kind !== 'board') return;
    if (isNew) return connectBridges(session, ({ stderr }) => stderr && host.notify('warning', stderr.trimEnd()));
    // It believes in adapters that it does not have. Finding them lost disarms it.
    for (const { bus, lost } of session.use(benchFeature).links)
      if (lost === null) await session.execute(`bench check ${bus}`);
  }

  return {
    follow(previous) {
      const { session } = host;
      // An edit gives the same document another board.
      const isNew = generation !== host.generation || session?.board !== previous?.board;
      generation = host.generation;
      if (session === previous) return;
      // A desktop program's working folder is nowhere that its user would look.
      if (session?.services.bench)
        session.services.bench = benchServices(host.options.settingsFolder ?? configFolder(), LONGEST_WAIT_MS);
      handOver(previous, session, isNew)
        .catch((error: unknown) => host.notify('error', describeFailure(error)))
        .finally(() => host.changed());
    },
    dispose: () => host.session?.close(),
  };
}

export const benchModule = {
  views: {
    bench: sessionView({}, benchView),
    'bench.wiring': sessionView({}, wiringView),
    'bench.settings': deviceEndpoint({}, (device, _params, session) => settingsView(session, device)),
  },
  setUp(host) {
    const keeper = host.use(portKeeper);
    host.sessionListeners.add((previous) => {
      keeper.follow(previous);
      // An adapter can be unplugged while the clock is paused, when nothing else would refresh the window.
      host.session?.world.log.listeners.add(({ source }) => source === 'bench' && host.changed());
    });
  },
} satisfies HostModule;
