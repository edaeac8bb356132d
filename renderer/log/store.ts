import { defineStore } from 'pinia';
import type { TransferFilter } from '../../core/tools/views/bus-log';
import { useWorkspace } from '../stores/workspace';
import { useKeptFields } from '../stores/kept';

const EVERYTHING: TransferFilter = { search: '', problemsOnly: false, device: null, file: null };

export const useLogFilters = defineStore('log-filters', () => {
  const transfers = useKeptFields('log.transfers', EVERYTHING);
  const messages = useKeptFields('log.messages', { search: '', problemsOnly: false });

  function showOnly(filter: Partial<TransferFilter>): void {
    Object.assign(transfers, EVERYTHING, filter);
    useWorkspace().showBottomTab('bus');
  }

  return {
    transfers,
    messages,
    showAll: () => showOnly({}),
    showDevice: (device: string, search: string = '') => showOnly({ device, search }),
    showFile: (file: string) => showOnly({ file }),
  };
});
