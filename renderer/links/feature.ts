import { useRecording } from '../recording/store';
import type { UiFeature } from '../stores/registry';
import { useStatus } from '../stores/status';
import AttachedBadges from './AttachedBadges.vue';
import BootDialog from './BootDialog.vue';
import ConnectionsPane from './ConnectionsPane.vue';
import OfferBadge from './OfferBadge.vue';
import { useLinks } from './store';

export default {
  workspaceTabs: [
    {
      id: 'connections',
      label: 'Connections',
      order: 68,
      component: ConnectionsPane,
      when: () => useRecording().showsBoard,
    },
  ],
  topBarItems: [{ component: AttachedBadges, order: 30, when: () => useRecording().showsBoard }],
  overlays: [{ component: BootDialog, order: 5, when: () => useLinks().isAskingToBoot }],
  treeBadges: [{ component: OfferBadge, order: 50, when: ({ kind }) => kind === 'bus' }],
  treeMenu({ kind, bus }) {
    if (kind !== 'bus' || bus === null) return [];
    const links = useLinks();
    const isOffered = links.stateOf(bus) !== undefined;
    const run = (): Promise<void> => {
      if (!isOffered) links.show('usbip');
      return links.setOffered(bus, !isOffered);
    };
    return [{ label: isOffered ? 'Take back from Linux' : 'Offer to Linux', enabled: useStatus().isLive, run }];
  },
  commands: () => [
    {
      id: 'qemu.boot',
      label: 'Boot firmware…',
      menu: 'File',
      group: 10,
      run: () => (useLinks().isAskingToBoot = true),
    },
    {
      id: 'shell.open',
      label: 'Open a shell on this board',
      menu: 'Board',
      group: 50,
      enabled: useRecording().canRecord,
      run: () => useLinks().show('programs'),
    },
  ],
} satisfies UiFeature;
