import type { Session } from '../../core/session/session';
import type { Backend } from '../backend/backend';

/** The devices that a command may have set up since they last had their reset values. */
export function workedOn(backend: Backend): { names: Set<string> } {
  const devices = { names: new Set<string>() };
  let followed: Session | undefined;
  backend.sessionListeners.add(() => {
    const { session } = backend;
    if (session === followed) return;
    followed = session;
    devices.names.clear();
    session?.resultListeners.add(({ traits }) => {
      const { devices: all } = session.hardware;
      if (traits.looks || traits.waitsNs !== undefined || devices.names.size === all.length) return;
      if (session === followed) devices.names = new Set(all.map(({ name }) => name));
    });
  });
  backend.editListeners.add((change) => {
    const kept = [...devices.names].filter((name) => change.keepsChip(name));
    devices.names = new Set(kept.map((name) => change.newName(name) as string));
  });
  return devices;
}
