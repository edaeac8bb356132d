<script setup lang="ts">
import {
  MenubarContent,
  MenubarItem,
  MenubarMenu,
  MenubarPortal,
  MenubarRoot,
  MenubarSeparator,
  MenubarTrigger,
} from 'reka-ui';
import { computed } from 'vue';
import AppIcon from '../components/AppIcon.vue';
import { useCommands } from './commands';
import { formatShortcut } from './shortcuts';

const commands = useCommands();
const menus = computed(() => commands.menus.filter(({ groups }) => groups.length > 0));
let chosen: string | undefined;

/** A command runs once its menu has closed, so that it can take the focus. */
function onClosed(): void {
  const command = chosen;
  chosen = undefined;
  if (command) setTimeout(() => commands.run(command));
}
</script>

<template>
  <MenubarRoot class="menu-bar">
    <MenubarMenu v-for="menu in menus" :key="menu.label">
      <MenubarTrigger class="trigger">{{ menu.label }}</MenubarTrigger>
      <MenubarPortal>
        <MenubarContent class="popup menu" :side-offset="4" @close-auto-focus="onClosed">
          <template v-for="(group, index) in menu.groups" :key="index">
            <MenubarSeparator v-if="index > 0" />
            <MenubarItem
              v-for="{ command, label, enabled, checked, shortcut } in group"
              :key="command"
              :disabled="!enabled"
              @select="chosen = command"
            >
              <AppIcon :name="checked ? 'check' : 'blank'" />
              <span class="grow clip">{{ label }}</span>
              <kbd v-if="shortcut">{{ formatShortcut(shortcut) }}</kbd>
            </MenubarItem>
          </template>
        </MenubarContent>
      </MenubarPortal>
    </MenubarMenu>
  </MenubarRoot>
</template>

<style scoped>
.menu-bar {
  display: flex;
  padding-right: 6px;
  border-right: 1px solid var(--line);
}

.trigger {
  height: var(--height-control);
  padding: 0 7px;
  border-radius: var(--radius);
  color: var(--text-muted);
}

.trigger:hover,
.trigger[data-state='open'] {
  background: var(--hover);
  color: var(--text);
}

kbd {
  margin-left: 20px;
}
</style>
