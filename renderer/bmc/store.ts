import { defineStore } from 'pinia';
import { computed } from 'vue';
import { useView } from '../backend/use-view';
import { useConsole } from '../stores/console';
import { useWorkspace } from '../stores/workspace';

export const useBmc = defineStore('bmc', () => {
  const status = useView('bmc', {});

  async function start(): Promise<void> {
    await useConsole().run('bmc', 'start');
    useWorkspace().workspaceTab = 'sensors';
  }

  return { status, running: computed(() => status.value?.running ?? false), start };
});
