import { request } from '../backend/link';
import type { Command, UiFeature } from '../stores/registry';
import { useStatus } from '../stores/status';
import ExplainPane from './ExplainPane.vue';
import ExportButton from './ExportButton.vue';
import ExportDialog from './ExportDialog.vue';
import NoteDialog from './NoteDialog.vue';
import ReadingDialog from './ReadingDialog.vue';
import RecordButton from './RecordButton.vue';
import RecordingBanners from './RecordingBanners.vue';
import { useRecording } from './store';
import TimelineBar from './TimelineBar.vue';

function commands(): Command[] {
  const recording = useRecording();
  const { recorder, canRecord, showsFile, file } = recording;
  const { isLive } = useStatus();
  const opens = (dialog: typeof recording.dialog) => (): unknown => (recording.dialog = dialog);
  const inFile = { menu: 'File', group: 30 } as const;
  const inBoard = { menu: 'Board', group: 15 } as const;
  return [
    {
      ...inFile,
      id: 'recording.export',
      label: 'Export…',
      shortcut: 'Mod+Shift+E',
      enabled: isLive || showsFile,
      run: opens('export'),
    },
    {
      ...inFile,
      id: 'recording.readAs',
      label: 'Read the capture as…',
      enabled: file !== null && file.kind !== 'recording',
      run: opens('reading'),
    },
    {
      ...inBoard,
      id: 'recording.toggle',
      label: recorder ? 'Stop recording' : 'Record…',
      shortcut: 'F7',
      enabled: canRecord,
      run: recording.toggle,
    },
    {
      ...inBoard,
      id: 'recording.note',
      label: 'Add a note…',
      shortcut: 'Shift+F7',
      enabled: canRecord,
      run: opens('note'),
    },
    {
      ...inBoard,
      id: 'recording.carryOn',
      label: 'Carry on live from here',
      enabled: showsFile && isLive,
      run: () => request('recording.carryOn', {}),
    },
  ];
}

const hasTraffic = (): boolean => useStatus().hasSession || useRecording().file !== null;

export default {
  workspaceTabs: [
    // For a file it is the main thing to do, and on a running board one tool of several.
    { id: 'explain', label: 'Explain', order: 21, component: ExplainPane, when: () => useRecording().showsFile },
    {
      id: 'explain',
      label: 'Explain',
      group: 'Bench',
      order: 64,
      component: ExplainPane,
      when: () => useRecording().showsBoard,
    },
  ],
  topBarItems: [{ component: RecordButton, order: 40, when: () => useRecording().canRecord }],
  busLogToolbarItems: [{ component: ExportButton, order: 10, when: hasTraffic }],
  banners: [{ component: RecordingBanners, order: 40 }],
  footers: [{ component: TimelineBar, order: 10, when: () => useRecording().file?.timed === true }],
  overlays: [
    { component: ExportDialog, order: 5, when: () => useRecording().dialog === 'export' },
    { component: NoteDialog, order: 5, when: () => useRecording().dialog === 'note' },
    { component: ReadingDialog, order: 5, when: () => useRecording().dialog === 'reading' },
  ],
  commands,
} satisfies UiFeature;
