import { defineStore } from 'pinia';
import { computed } from 'vue';
import { counted } from '../../core/base/text';
import { seriesKey, type SeriesName } from '../../core/tools/plots/series';
import type { ParamsOf, Requests } from '../../main/modules/contract';
import { request } from '../backend/link';
import { useView } from '../backend/use-view';
import { chooseFile } from '../files/dialogs';
import { useRecording } from '../recording/store';
import { useKept } from '../stores/kept';
import { useNotices } from '../stores/notices';

export const usePlots = defineStore('plots', () => {
  const state = useView('plots', {});
  const keys = computed(() => new Set(state.value?.names.map(seriesKey)));
  const search = useKept('plots.search', '');

  function has(series: SeriesName): boolean {
    return keys.value.has(seriesKey(series));
  }

  function toggle({ kind, name }: SeriesName): Promise<void> {
    return request(has({ kind, name }) ? 'plots.remove' : 'plots.add', { kind, name });
  }

  function change(settings: ParamsOf<Requests['plots.change']>): Promise<void> {
    return request('plots.change', settings);
  }

  async function exportCsv(): Promise<void> {
    const filters = [{ name: 'CSV tables', extensions: ['csv'] }];
    const suggestedName = `${useRecording().stem()}-plots.csv`;
    const path = await chooseFile({ purpose: 'save', title: 'Export the plots', filters, suggestedName });
    if (path === null) return;
    const rowCount = await request('plots.export', { path });
    useNotices().show('info', `Exported ${counted(rowCount, 'row')} to ${path}`);
  }

  return { state, search, has, toggle, change, exportCsv };
});
