<script setup lang="ts">
import { ref } from 'vue';
import { withImage } from '../../core/links/qemu/arguments';
import { Declined, request } from '../backend/link';
import FormDialog from '../components/FormDialog.vue';
import { chooseBoard } from '../files/dialogs';
import FileChoice from '../files/FileChoice.vue';
import { useRecording } from '../recording/store';
import { useNotices } from '../stores/notices';
import { useStatus } from '../stores/status';
import { chooseImage } from './firmware';
import { useLinks } from './store';

const links = useLinks();
const status = useStatus();
const openBoard = useRecording().showsBoard ? status.document?.title : undefined;
const board = ref<string | null>(null);
const image = ref<string | null>(null);
const problem = ref<string | null>(null);

async function boot(): Promise<void> {
  if (image.value === null) return;
  try {
    if (board.value !== null) await request('files.open', { path: board.value });
  } catch (error) {
    problem.value = error instanceof Declined ? null : (error as Error).message;
    return;
  }
  links.qemuArguments = withImage(links.qemuArguments, image.value);
  links.isAskingToBoot = false;
  links.show('qemu');
  if (!links.lacksQemu) await links.startQemu().catch(useNotices().report);
}
</script>

<template>
  <FormDialog
    title="Boot firmware"
    :action="links.lacksQemu ? 'Continue' : 'Boot'"
    :problem
    :disabled="image === null || (board === null && openBoard === undefined)"
    @submit="boot"
    @close="links.isAskingToBoot = false"
  >
    <FileChoice v-model="board" label="Board" :choose="chooseBoard">
      {{ openBoard === undefined ? "The firmware's devicetree, or a board file" : `${openBoard} (open now)` }}
    </FileChoice>
    <FileChoice v-model="image" label="Flash image" :choose="chooseImage"
      >Such as obmc-phosphor-image.static.mtd</FileChoice
    >
    <template #notes>
      <p class="muted">
        QEMU runs the image, and finds the board's chips on its buses. The image file is not changed.
        <template v-if="links.lacksQemu">The next step builds that QEMU.</template>
      </p>
    </template>
  </FormDialog>
</template>
