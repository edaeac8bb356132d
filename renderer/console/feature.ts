import WaitingNote from '../components/WaitingNote.vue';
import type { UiFeature } from '../stores/registry';
import { useStatus } from '../stores/status';
import { useWorkspace } from '../stores/workspace';
import ConsolePane from './ConsolePane.vue';

export default {
  cornerPanes: [{ order: 0, component: ConsolePane }],
  banners: [{ order: 90, component: WaitingNote }],
  commands: () => [
    {
      id: 'console.focus',
      label: 'Go to the console',
      menu: 'View',
      group: 30,
      shortcut: 'Mod+E',
      enabled: useStatus().hasSession,
      run() {
        const workspace = useWorkspace();
        workspace.showsBottom = true;
        return workspace.focus('console');
      },
    },
  ],
} satisfies UiFeature;
