import type { UiFeature } from '../stores/registry';
import { useStatus } from '../stores/status';
import StandInDialog from './StandInDialog.vue';
import ModelMark from './ModelMark.vue';
import ModelNote from './ModelNote.vue';
import { useStandIn } from './store';

export default {
  overlays: [{ component: StandInDialog, order: 5, when: () => useStandIn().asking !== null }],
  treeBadges: [
    { component: ModelMark, words: () => 'stand-in', order: 5, when: ({ modelling }) => modelling === 'stand-in' },
  ],
  deviceHeaderItems: [{ component: ModelNote, order: 5, when: ({ modelling }) => modelling !== 'own' }],
  treeMenu({ label, bus, modelling }) {
    if (bus === null || (modelling !== 'none' && modelling !== 'stand-in')) return [];
    const title = modelling === 'none' ? 'Stand in for it…' : 'Change its stand-in…';
    return [{ label: title, enabled: useStatus().isLive, run: () => useStandIn().ask(label) }];
  },
} satisfies UiFeature;
