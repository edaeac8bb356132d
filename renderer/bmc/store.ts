import { defineStore } from 'pinia';
import { computed } from 'vue';
import type { Health } from '../../core/bmc/sensor';
import type { IconName } from '../components/icons';
import { useView } from '../host/use-view';

/** Each has a shape and a word of its own, so that none rests on colour. */
export const HEALTH = {
  ok: { icon: 'check', tone: 'good' },
  warning: { icon: 'warning', tone: 'warning' },
  critical: { icon: 'error', tone: 'danger' },
  stale: { icon: 'refresh', tone: 'warning' },
  unavailable: { icon: 'question', tone: 'danger' },
  waiting: { icon: 'more', tone: 'faint' },
  off: { icon: 'power', tone: 'faint' },
} as const satisfies Record<Health, { icon: IconName; tone: string }>;

/** A reading to about four figures, which do not jump about as it changes. */
export function formatFixed(value: number): string {
  const size = Math.abs(value);
  return value.toFixed(size >= 1000 || size === 0 ? 0 : size >= 20 ? 1 : size >= 2 ? 2 : 3);
}

export const useBmc = defineStore('bmc', () => {
  const status = useView('bmc', {});
  return { status, running: computed(() => status.value?.running ?? false) };
});
