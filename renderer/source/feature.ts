import { defineAsyncComponent } from 'vue';
import { useEditor } from '../edit/store';
import type { UiFeature } from '../stores/registry';
import { useWorkspace } from '../stores/workspace';
import HeldTextButton from './HeldTextButton.vue';
import { useSource } from './store';

const SourcePane = defineAsyncComponent(() => import('./SourcePane.vue'));

const isHeldOutOfSight = (): boolean =>
  useEditor().state?.isTextHeld === true && useWorkspace().workspaceTab !== 'source';

export default {
  workspaceTabs: [{ id: 'source', label: 'Source', order: 70, component: SourcePane, when: () => useEditor().canEdit }],
  topBarItems: [{ order: 0, component: HeldTextButton, when: isHeldOutOfSight }],
  treeMenu: ({ kind, label, parent }) =>
    kind === 'device' && parent !== 'platform' && useEditor().canEdit
      ? [{ label: 'Show in the source', run: () => useSource().showDevice(label) }]
      : [],
} satisfies UiFeature;
