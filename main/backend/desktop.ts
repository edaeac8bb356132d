import { z } from 'zod';

const text = z.string().max(4096);

export const fileDialog = z.strictObject({
  purpose: z.enum(['open', 'folder', 'save']),
  title: text,
  filters: z.array(z.strictObject({ name: text, extensions: z.array(text).max(100) })).max(100),
  suggestedName: text.optional(),
});

const menuEntry = z.strictObject({
  command: text,
  label: text,
  shortcut: text.optional(),
  enabled: z.boolean(),
  checked: z.boolean().optional(),
});

/** A line is drawn between the groups of a menu. */
export const menu = z.strictObject({ label: text, groups: z.array(z.array(menuEntry).max(100)).max(100) });

export type FileDialog = z.infer<typeof fileDialog>;
export type Menu = z.infer<typeof menu>;
export type MenuEntry = z.infer<typeof menuEntry>;

/** What only the desktop app has. In a browser the page draws its own. */
export interface Desktop {
  /** Null if the user cancels. */
  chooseFile(dialog: FileDialog, folder: string): Promise<string | null>;
  setMenus(menus: readonly Menu[]): void;
}
