import type { UiFeature } from '../stores/registry';
import { useStatus } from '../stores/status';
import { openPlatform } from './jobs';
import OwnBoardButton from './OwnBoardButton.vue';
import StartScreen from './StartScreen.vue';

export default {
  startPanes: [{ order: 0, component: StartScreen }],
  topBarItems: [{ order: 5, component: OwnBoardButton, when: () => useStatus().isFirstExample }],
  commands: () => [{ id: 'platform.open', label: 'Open a platform…', menu: 'File', group: 10, run: openPlatform }],
} satisfies UiFeature;
