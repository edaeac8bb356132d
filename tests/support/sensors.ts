import { spawnSync } from 'node:child_process';

/** Runs a program in a mount namespace of its own, where a mirror's folder stands in for /sys. */
export function onMirror(folder: string, program: string[]) {
  const script = 'for d in class devices bus; do mount --bind "$0/$d" /sys/$d || exit; done; exec "$@"';
  const env = { ...process.env, LC_ALL: 'C.UTF-8' };
  return spawnSync('unshare', ['-rm', 'sh', '-c', script, folder, ...program], { encoding: 'utf8', env });
}

/** Whether this machine has `sensors`, and lets us make such a namespace. */
export const canRunSensors = spawnSync('unshare', ['-rm', 'sensors', '--version']).status === 0;
