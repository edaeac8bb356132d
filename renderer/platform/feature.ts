import type { UiFeature } from '../stores/registry';
import PickDialog from './PickDialog.vue';
import PlatformPane from './PlatformPane.vue';
import { usePlatform } from './store';

export default {
  workspaceTabs: [
    {
      id: 'platform',
      label: 'Platform',
      group: 'BMC',
      order: 32,
      component: PlatformPane,
      when: () => usePlatform().summary !== null,
    },
  ],
  overlays: [{ component: PickDialog, order: 5, when: () => usePlatform().offer !== null }],
} satisfies UiFeature;
