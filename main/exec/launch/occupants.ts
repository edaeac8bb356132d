import { readdirSync, readFileSync } from 'node:fs';
import { setTimeout as delay } from 'node:timers/promises';

const GRACE_MS = 2000;
const LOOK_AGAIN_MS = 20;

function hasAsDev(processId: string, mountName: string): boolean {
  try {
    const mounts = readFileSync(`/proc/${processId}/mountinfo`, 'latin1').split('\n');
    return mounts.some((mount) => mount.includes(' /dev /dev ') && mount.includes(` - fuse ${mountName} `));
  } catch {
    return false;
  }
}

/** The processes whose /dev is the board's. The mounts last as long as one of them does. */
function occupants(mountName: string): number[] {
  return readdirSync('/proc').flatMap((name) => (/^\d+$/.test(name) && hasAsDev(name, mountName) ? Number(name) : []));
}

function signalOccupants(mountName: string, signal: NodeJS.Signals): void {
  for (const processId of occupants(mountName)) {
    try {
      process.kill(processId, signal);
    } catch {
      // It has ended by itself.
    }
  }
}

/**
 * Asks them to end, and after a while kills them. To unmount beneath one instead would hand it the machine's real
 * buses.
 */
export async function endOccupants(mountName: string, signal: NodeJS.Signals): Promise<void> {
  const deadlineMs = performance.now() + GRACE_MS;
  signalOccupants(mountName, signal);
  while (occupants(mountName).length > 0) {
    if (performance.now() > deadlineMs) return signalOccupants(mountName, 'SIGKILL');
    await delay(LOOK_AGAIN_MS);
  }
}
