import type { UiFeature } from '../shell/registry';
import { useStatus } from '../stores/status';
import { useWorkspace } from '../stores/workspace';
import LinuxPane from './LinuxPane.vue';
import OfferBadge from './OfferBadge.vue';
import { useLinux } from './store';

export default {
  workspaceTabs: [{ id: 'linux', label: 'Real Linux', order: 80, component: LinuxPane }],
  treeBadges: [{ component: OfferBadge, order: 50, when: ({ kind }) => kind === 'bus' }],
  treeMenu({ kind, bus }) {
    if (kind !== 'bus' || bus === null) return [];
    const linux = useLinux();
    const isOffered = linux.stateOf(bus) !== undefined;
    const run = (): Promise<void> => {
      if (!isOffered) useWorkspace().workspaceTab = 'linux';
      return linux.setOffered(bus, !isOffered);
    };
    return [{ label: isOffered ? 'Take back from Linux' : 'Offer to Linux', enabled: useStatus().isLive, run }];
  },
} satisfies UiFeature;
