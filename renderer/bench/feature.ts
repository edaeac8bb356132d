import type { UiFeature } from '../stores/registry';
import { useRecording } from '../recording/store';
import { useStatus } from '../stores/status';
import BenchBanner from './BenchBanner.vue';
import BenchPane from './BenchPane.vue';
import ConfirmDialog from './ConfirmDialog.vue';
import MachineDialog from './MachineDialog.vue';
import RealHeader from './RealHeader.vue';
import SettingsTab from './SettingsTab.vue';
import { useBench } from './store';
import TreeMark from './TreeMark.vue';

export default {
  workspaceTabs: [
    {
      id: 'bench',
      label: 'Adapters',
      group: 'Bench',
      order: 60,
      component: BenchPane,
      when: () => useRecording().showsBoard || Boolean(useBench().view?.links.length),
    },
  ],
  deviceTabs: [
    {
      id: 'settings',
      label: 'Apply and compare',
      order: 40,
      component: SettingsTab,
      when: ({ isReal, framing }) => isReal && (framing === 'pointer' || framing === 'pmbus'),
    },
  ],
  deviceHeaderItems: [{ order: 0, component: RealHeader, when: ({ isReal }) => isReal }],
  treeBadges: [
    {
      order: 0,
      component: TreeMark,
      when: ({ kind, label }) => kind === 'device' && useBench().real.has(label),
      words: ({ label }) =>
        `real ${useBench().armed.some(({ name }) => name === label) ? 'armed' : ''} ${useBench().real.get(label)?.isConnected ? '' : 'lost'}`,
    },
  ],
  banners: [{ order: 0, component: BenchBanner }],
  overlays: [
    { order: 50, component: ConfirmDialog },
    { order: 5, component: MachineDialog, when: () => useBench().isOpeningMachine },
  ],
  commands() {
    const bench = useBench();
    const enabled = useStatus().isLive && bench.armed.length > 0;
    return [
      {
        id: 'bench.openMachine',
        label: 'Open a running machine…',
        menu: 'File',
        group: 10,
        run: () => (bench.isOpeningMachine = true),
      },
      {
        id: 'bench.disarm',
        label: 'Disarm all real chips',
        menu: 'Board',
        group: 60,
        enabled,
        run: () => bench.disarm(),
      },
    ];
  },
} satisfies UiFeature;
