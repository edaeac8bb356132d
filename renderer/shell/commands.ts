import { defineStore } from 'pinia';
import { computed, ref, watch } from 'vue';
import type { Menu, MenuEntry } from '../../main/backend/desktop';
import { desktop, backendListeners, request } from '../backend/link';
import { features, MENU_NAMES, type Command } from '../stores/registry';
import { belongsToTextField, matchesShortcut } from './shortcuts';
import { activeTextField, followTextField, hasOwnUndo } from './text-fields';

function entryOf({ id, label, shortcut, enabled = true, checked }: Command): MenuEntry {
  return { command: id, label, shortcut, enabled, checked };
}

function menuOf(label: string, all: readonly Command[]): Menu {
  const commands = all.filter(({ menu }) => menu === label);
  const groups = [...new Set(commands.map(({ group }) => group))].sort((first, second) => first - second);
  return { label, groups: groups.map((group) => commands.filter((each) => each.group === group).map(entryOf)) };
}

/**
 * The native menu leaves the keyboard where it is, and macOS gives it each key that the page lets pass. So beside a text
 * field it has that field's undo, and none of the keys that the field needs.
 */
function besideField(command: Command, field: Element | undefined): Command {
  const { inTextField, shortcut } = command;
  if (inTextField) return hasOwnUndo(field) ? { ...command, enabled: true, ...inTextField } : command;
  return field && shortcut && belongsToTextField(shortcut) ? { ...command, shortcut: undefined } : command;
}

/** Every feature's commands, behind the menus, the palette and the shortcuts. */
export const useCommands = defineStore('commands', () => {
  const all = computed(() => features.flatMap((feature) => feature.commands?.() ?? []));
  const menus = computed(() => MENU_NAMES.map((name) => menuOf(name, all.value)));
  const isPaletteOpen = ref(false);

  async function run(id: string, field?: Element): Promise<void> {
    const found = all.value.find((each) => each.id === id);
    const command = found && besideField(found, field);
    if (command && command.enabled !== false) await command.run();
  }

  /** Called once, by the shell. */
  function listen(): void {
    window.addEventListener('keydown', (event) => {
      const command = all.value.find(({ shortcut }) => shortcut && matchesShortcut(event, shortcut));
      if (!command?.shortcut || event.defaultPrevented) return;
      if (activeTextField() && belongsToTextField(command.shortcut)) return;
      if (command.shortcutScope && !document.activeElement?.closest(`[data-focus="${command.shortcutScope}"]`)) return;
      event.preventDefault();
      if (!document.querySelector('[role="dialog"]')) void run(command.id);
    });
    backendListeners.add((message) => void (message.type === 'command' && run(message.command, activeTextField())));
    if (desktop) keepNativeMenus();
  }

  function keepNativeMenus(): void {
    const field = followTextField();
    const native = computed(() => {
      const commands = all.value.map((command) => besideField(command, field.value));
      return MENU_NAMES.map((name) => menuOf(name, commands));
    });
    const send = (): void => void request('window.setMenus', { menus: native.value });
    watch(() => JSON.stringify(native.value), send, { immediate: true });
  }

  return { menus, isPaletteOpen, run, listen };
});
