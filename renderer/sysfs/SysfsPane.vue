<script setup lang="ts">
import AppButton from '../components/AppButton.vue';
import ValueField from '../components/ValueField.vue';
import FolderView from './FolderView.vue';
import { useSysfs } from './store';

const PLACES = ['/sys/class/hwmon', '/sys/bus/i2c/devices'];
const sysfs = useSysfs();
</script>

<template>
  <FolderView v-slot="{ path }" :folder="sysfs.folder" @up="sysfs.folder = $event">
    <AppButton
      kind="quiet"
      icon="up"
      label="Parent folder (Backspace)"
      :disabled="path === '/sys'"
      @click="sysfs.folder = `${path}/..`"
    />
    <ValueField class="grow path" label="Folder" :value="path" @commit="sysfs.folder = $event" />
    <AppButton
      v-for="place in PLACES"
      :key="place"
      kind="quiet"
      icon="folder"
      :label="place"
      @click="sysfs.folder = place"
    >
      {{ place.split('/')[3] }}
    </AppButton>
  </FolderView>
</template>

<style scoped>
.toolbar .path {
  height: var(--height-control);
}
</style>
