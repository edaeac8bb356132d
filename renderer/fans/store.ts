import { defineStore } from 'pinia';
import { computed } from 'vue';
import { request } from '../backend/link';
import { useView } from '../backend/use-view';
import { useNotices } from '../stores/notices';
import { useKept } from '../stores/kept';

export const useFans = defineStore('fans', () => {
  const exists = useView('fans.exists', {});
  /** The loop that the user has picked. */
  const chosen = useKept<string | null>('fans.loop', null);

  /** One loop, or all that has been tuned. */
  async function copyJson(id?: string): Promise<void> {
    await navigator.clipboard.writeText((await request('fans.json', { id })) ?? '');
    useNotices().show('info', `Copied ${id ?? 'the tuning'} as JSON`);
  }

  return { exists: computed(() => exists.value ?? false), chosen, copyJson };
});
