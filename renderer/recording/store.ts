import { defineStore } from 'pinia';
import { computed, ref } from 'vue';
import { EXPORTS, type ExportName } from '../../core/tools/export/formats';
import type { ParamsOf, Requests } from '../../main/modules/contract';
import { chooseFile } from '../files/dialogs';
import { request } from '../backend/link';
import { usePreference } from '../backend/preferences';
import { useView } from '../backend/use-view';
import { useNotices } from '../stores/notices';
import { useStatus } from '../stores/status';
import { useSysfs } from '../sysfs/store';

type ExportSelection = ParamsOf<Requests['recording.export']>['selection'];

export const useRecording = defineStore('recording', () => {
  const app = useStatus();
  const status = useView('recording.status', {});
  const file = useView('recording.file', {});
  const dialog = ref<'export' | 'note' | 'reading' | null>(null);
  const exportFormat = usePreference<ExportName>('export.format', 'csv');
  const recorder = computed(() => status.value?.recorder ?? null);
  /** The window shows the open file, and not a board that runs. */
  const showsFile = computed(() => file.value !== null && !status.value?.isLive);
  const shownFile = computed(() => (showsFile.value ? file.value : null));
  const showsBoard = computed(() => app.hasSession && !showsFile.value);
  const canRecord = computed(() => app.isLive && !showsFile.value);

  /** The open document's name, as the start of another file's. */
  function stem(): string {
    const title = file.value ? app.document?.title.replace(/\.\w+$/, '') : app.document?.title;
    return (
      (title ?? '')
        .replace(/[^\p{L}\p{N}]+/gu, '-')
        .replace(/^-|-$/g, '')
        .toLowerCase() || 'board'
    );
  }

  async function toggle(): Promise<void> {
    if (recorder.value) return request('recording.stop', {});
    const filters = [{ name: 'Recordings', extensions: ['rbrec'] }];
    const suggestedName = `${stem()}${file.value ? '-carried-on' : ''}.rbrec`;
    const path = await chooseFile({ purpose: 'save', title: 'Record to', filters, suggestedName });
    if (path !== null) await request('recording.start', { path });
  }

  async function exportAs(format: ExportName, selection: ExportSelection): Promise<void> {
    const { title, extension } = EXPORTS[format];
    const suggestedName = `${stem()}-${format === 'csv' ? 'transfers' : format}.${extension}`;
    const filters = [{ name: title, extensions: [extension] }];
    const path = await chooseFile({ purpose: 'save', title: 'Export to', filters, suggestedName });
    if (path === null) return;
    const isDone = await request('recording.export', { format, selection, path });
    useNotices().show('info', isDone ? `Exported to ${path}` : 'The export was cancelled, and nothing was written.');
  }

  async function seek(timeNs: number): Promise<void> {
    await request('recording.seek', { timeNs });
    // They were read at another moment.
    useSysfs().reads.clear();
  }

  return {
    ...{ status, file, dialog, exportFormat, recorder, showsFile, shownFile, showsBoard, canRecord },
    ...{ stem, toggle, exportAs, seek },
  };
});
