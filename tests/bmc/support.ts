import { describeEvent } from '../../core/bmc/events';
import { bmcFeature } from '../../core/bmc/feature';
import type { Session } from '../../core/session/session';

/** Makes a function that gives the events since it was last called. */
export function eventReader({ session }: { session: Session }) {
  let seen = 0;
  return () => {
    const { events, total } = session.use(bmcFeature).log.state;
    const fresh = events.filter(({ id }) => id > seen);
    seen = total;
    return fresh.map(describeEvent);
  };
}
