import type { TreeNode } from '../../core/tools/views/tree';
import type { Command, MenuItem, UiFeature } from '../stores/registry';
import { useStatus } from '../stores/status';
import AddButton from './AddButton.vue';
import { additions } from './additions';
import EditBanners from './EditBanners.vue';
import EditDialogs from './EditDialogs.vue';
import SaveButton from './SaveButton.vue';
import { useEditor } from './store';

/** Values, rename, move and delete. */
function changes(node: TreeNode | undefined): MenuItem[] {
  const editor = useEditor();
  const isDevice = editor.canEdit && node?.kind === 'device' && node.parent !== 'platform';
  const canRename = editor.canEdit && node?.kind === 'device';
  const open = (kind: 'values' | 'rename' | 'move') => (): unknown => node && (editor.dialog = { kind, node });
  const canDelete = isDevice || (editor.canEdit && node?.kind === 'bus');
  return [
    { label: 'Inputs and properties…', enabled: canRename, run: open('values') },
    { label: 'Rename…', enabled: canRename, run: open('rename') },
    { label: 'Move…', enabled: isDevice, run: open('move') },
    { label: 'Delete…', enabled: canDelete, run: () => node && editor.remove(node) },
  ];
}

function stepCommand(direction: 'undo' | 'redo', label: string, shortcut: string): Command {
  const editor = useEditor();
  const what = editor.state?.[direction];
  return {
    id: `edit.${direction}`,
    label: what ? `${label} ${what}` : label,
    menu: 'Edit',
    group: 10,
    shortcut,
    enabled: editor.canEdit && Boolean(what),
    run: () => editor.step(direction),
    inTextField: { label, run: () => document.execCommand(direction) },
  };
}

function fileCommands(): Command[] {
  const editor = useEditor();
  const [menu, enabled, { hasSession }] = ['File', editor.state !== null, useStatus()] as const;
  return [
    { id: 'file.new', label: 'New board', menu, group: 5, shortcut: 'Mod+N', run: editor.create },
    { id: 'file.save', label: 'Save', menu, group: 15, shortcut: 'Mod+S', enabled, run: editor.save },
    { id: 'file.saveAs', label: 'Save as…', menu, group: 15, shortcut: 'Mod+Shift+S', enabled, run: editor.saveAs },
    {
      id: 'file.devicetree',
      label: 'Export as a devicetree…',
      menu,
      group: 15,
      enabled: hasSession,
      run: editor.saveDevicetree,
    },
  ];
}

function editCommands(): Command[] {
  const editor = useEditor();
  const [chip, mux, bus, dump] = additions();
  const [values, rename, move, remove] = changes(editor.selected);
  const menu = 'Edit';
  return [
    stepCommand('undo', 'Undo', 'Mod+Z'),
    stepCommand('redo', 'Redo', 'Mod+Shift+Z'),
    { ...chip, id: 'edit.addChip', menu, group: 20, shortcut: 'Mod+D' },
    { ...mux, id: 'edit.addMux', menu, group: 20 },
    { ...bus, id: 'edit.addBus', menu, group: 20 },
    { ...dump, id: 'edit.addDump', menu, group: 20 },
    { ...values, id: 'edit.values', menu, group: 30, shortcut: 'F4' },
    { ...rename, id: 'edit.rename', menu, group: 30, shortcut: 'F2' },
    { ...move, id: 'edit.move', menu, group: 30, shortcut: 'F6' },
    { ...remove, id: 'edit.delete', menu, group: 30, shortcut: 'Delete', shortcutScope: 'tree' },
    {
      id: 'edit.nameBoard',
      label: 'Name the board…',
      menu,
      group: 40,
      enabled: editor.canEdit,
      run: () => (editor.dialog = { kind: 'name-board' }),
    },
    {
      id: 'edit.copyDevicetree',
      label: 'Copy as a devicetree fragment',
      menu,
      group: 40,
      enabled: useStatus().hasSession,
      run: editor.copyDevicetree,
    },
  ];
}

export default {
  overlays: [{ order: 20, component: EditDialogs }],
  banners: [{ order: 20, component: EditBanners }],
  topBarItems: [{ order: 0, component: SaveButton, when: () => useEditor().state?.isDirty === true }],
  treeToolbarItems: [{ order: 10, component: AddButton, when: () => useEditor().canEdit }],
  treeMenu(node) {
    const [chip, mux] = additions();
    const items = node.kind === 'device' ? changes(node) : [chip, mux, ...changes(node)];
    return items.filter(({ enabled }) => enabled);
  },
  commands: () => [...fileCommands(), ...editCommands()],
} satisfies UiFeature;
