import { defineStore } from 'pinia';
import { computed, ref } from 'vue';
import { USBIP_PORT } from '../../core/links/usbip/packets';
import { request } from '../backend/link';
import { usePreference } from '../backend/preferences';
import { useView } from '../backend/use-view';
import { useWorkspace } from '../stores/workspace';

export type ConnectionId = 'qemu' | 'programs' | 'usbip' | 'mirror' | 'bmc-service';

/** What is attached to the board from outside. */
export const useLinks = defineStore('links', () => {
  const links = useView('linux.links', {});
  const qemu = useView('qemu.state', {});
  const shellCount = useView('shell.count', {});
  const shown = usePreference<ConnectionId>('tabs.connections', 'qemu');
  const qemuArguments = usePreference('qemu.args', '');
  const qemuProgram = usePreference('qemu.program', '');
  const port = usePreference('linux.port', USBIP_PORT);
  const folder = usePreference('linux.mirrorFolder', '');

  function show(id: ConnectionId): void {
    shown.value = id;
    useWorkspace().workspaceTab = 'connections';
  }

  function startQemu(): Promise<void> {
    return request('qemu.start', { program: qemuProgram.value.trim() || undefined, args: qemuArguments.value });
  }

  function stateOf(bus: number | null): 'attached' | 'offered' | undefined {
    if (bus === null || !links.value?.offered.includes(bus)) return undefined;
    return links.value.attached.includes(bus) ? 'attached' : 'offered';
  }

  function setOffered(bus: number, isOffered: boolean): Promise<void> {
    return isOffered ? request('linux.offer', { bus, port: port.value }) : request('linux.withdraw', { bus });
  }

  function setMirrored(isMirrored: boolean): Promise<void> {
    return request('linux.mirror', { folder: isMirrored ? folder.value.trim() : null });
  }

  return {
    ...{ shown, isAskingToBoot: ref(false), qemuArguments, qemuProgram, port, folder },
    qemu,
    lacksQemu: computed(() => qemu.value?.isBuilt === false && qemuProgram.value.trim() === ''),
    clientCommands: useView('bmc.clientCommands', {}),
    shellCount: computed(() => shellCount.value ?? 0),
    offered: computed(() => links.value?.offered ?? []),
    attached: computed(() => links.value?.attached ?? []),
    instructions: computed(() => links.value?.instructions ?? null),
    mirrorFolder: computed(() => links.value?.mirrorFolder ?? null),
    ...{ show, startQemu, stateOf, setOffered, setMirrored },
  };
});
