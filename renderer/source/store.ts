import { defineStore } from 'pinia';
import { ref, shallowRef, watch } from 'vue';
import { request } from '../backend/link';
import { useEditor } from '../edit/store';
import { useStatus } from '../stores/status';
import { useWorkspace } from '../stores/workspace';

/** Offsets in the text. */
export interface Bookmark {
  cursor: number;
  top: number;
}

/** The ways to a line of the source pane, and where that was left. The text itself is the backend's. */
export const useSource = defineStore('source', () => {
  const [status, editor, workspace] = [useStatus(), useEditor(), useWorkspace()];
  /** The pane goes there, and clears it. */
  const wantedLine = ref<number | null>(null);
  const bookmark = shallowRef<Bookmark & { boardCount: number }>();

  function showLine(line: number): void {
    wantedLine.value = line;
    workspace.workspaceTab = 'source';
  }

  async function showDevice(device: string): Promise<void> {
    showLine(await request('source.lineOf', { device }));
  }

  /** For a place in a board's description, `file:line`. Undefined if it is in another file. */
  function lineOf(place: string): number | undefined {
    const [, file, line] = /^(.+):(\d+)$/s.exec(place) ?? [];
    return editor.canEdit && file === editor.state?.fileName ? Number(line) : undefined;
  }

  watch(
    () => status.boardCount,
    () => (wantedLine.value = null),
  );

  return { wantedLine, bookmark, showLine, showDevice, lineOf };
});
