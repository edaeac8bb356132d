import type { Edit } from '../../core/edit/edits';
import type { Session } from '../../core/session/session';
import type { Host } from '../host/host';

/** Tells of each device that a command adds to the running board, as the edit that would add it to the file. */
export function followAdditions(host: Host, onAdded: (edit: Edit) => void): void {
  const followed = new WeakSet<Session>();
  host.sessionListeners.add(() => {
    const { session } = host;
    if (!session || followed.has(session)) return;
    followed.add(session);
    const { added } = session.hardware;
    let count = added.length;
    session.resultListeners.add(() => {
      for (; count < added.length && session === host.session; count++) {
        const { address, chip, name } = added[count].description;
        onAdded({ kind: 'add', bus: added[count].bus, address, chip, name });
      }
    });
  });
}
