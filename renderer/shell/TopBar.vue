<script setup lang="ts">
import { ref } from 'vue';
import AppButton from '../components/AppButton.vue';
import AppDialog from '../components/AppDialog.vue';
import { counted } from '../components/format';
import { desktop } from '../backend/link';
import { useStatus } from '../stores/status';
import { useCommands } from './commands';
import logo from './logo.svg';
import MenuBar from './MenuBar.vue';
import { entriesOf } from '../stores/registry';
import { formatShortcut } from './shortcuts';
import SlotItems from './SlotItems.vue';
import { useTheme } from './theme';

const status = useStatus();
const theme = useTheme();
const commands = useCommands();
const showsWarnings = ref(false);
</script>

<template>
  <header class="top-bar">
    <img class="spare" :src="logo" alt="" width="20" height="20" />
    <MenuBar v-if="!desktop" />
    <div class="row grow title">
      <h1 v-if="status.document" class="clip" :title="status.document.path ?? ''">{{ status.document.title }}</h1>
      <AppButton
        v-if="status.warnings.length > 0"
        kind="quiet"
        icon="warning"
        class="warning"
        @click="showsWarnings = true"
      >
        {{ counted(status.warnings.length, 'warning') }}
      </AppButton>
    </div>
    <SlotItems :entries="entriesOf('topBarItems')" />
    <AppButton
      kind="quiet"
      class="spare"
      icon="search"
      :label="`All commands (${formatShortcut('Mod+K')})`"
      @click="commands.isPaletteOpen = true"
    />
    <AppButton
      kind="quiet"
      class="spare"
      :icon="theme.isDark ? 'sun' : 'moon'"
      :label="theme.isDark ? 'Light theme' : 'Dark theme'"
      @click="theme.choice = theme.isDark ? 'light' : 'dark'"
    />
    <AppDialog v-if="showsWarnings" title="Warnings from the board file" :width="720" @close="showsWarnings = false">
      <p v-for="warning in status.warnings" :key="warning" class="mono">{{ warning }}</p>
      <template #actions><AppButton @click="showsWarnings = false">Close</AppButton></template>
    </AppDialog>
  </header>
</template>

<style scoped>
.top-bar {
  display: flex;
  flex: none;
  align-items: center;
  gap: 8px;
  height: 38px;
  padding: 0 8px 0 10px;
  border-bottom: 1px solid var(--line);
  background: var(--chrome);
  white-space: nowrap;
}

.title {
  overflow: hidden;
}

h1 {
  font-size: var(--size-text);
  font-weight: 600;
}

.warning {
  color: var(--warning);
}

/* The menus have these too. */
@media (max-width: 1000px) {
  .top-bar > .spare {
    display: none;
  }
}
</style>
