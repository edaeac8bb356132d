import { app, type BrowserWindow } from 'electron';
import type { Backend } from '../backend/backend';
import { Declined, describeFailure } from '../backend/failure';

/**
 * Makes closing the window and quitting endings like any other. Gives the function to call for each window.
 *
 * The app must also be able to end when no one answers. So nothing is asked of a page that is gone or hangs, after a
 * signal, or at a second Quit while the question is open. A recording is then still finished, the ports are closed and
 * unsaved edits are offered at the next start.
 */
export function guardQuitting(backend: Backend): (window: BrowserWindow) => void {
  let state: 'running' | 'asking' | 'ending' = 'running';
  let isHanging = false;

  function end(): void {
    if (state === 'ending') return;
    state = 'ending';
    app.quit();
  }

  async function ask(): Promise<void> {
    if (isHanging || !backend.questions.hasAudience()) return end();
    try {
      await backend.replace({ sequel: 'quit', title: 'Quit railbench?', action: 'Quit', prepare: () => ({}) });
      end();
    } catch (error) {
      if (state === 'asking') state = 'running';
      if (!(error instanceof Declined)) backend.notify('error', describeFailure(error));
    }
  }

  /** The question comes a turn later, since Electron takes no new quit while it is dropping this one. */
  function hold(event: { preventDefault(): void }): void {
    if (state === 'ending') return;
    event.preventDefault();
    if (state === 'running' || isHanging) setImmediate(() => void ask());
    state = 'asking';
  }

  app.on('before-quit', (event) => {
    if (state === 'asking') state = 'ending';
    hold(event);
  });
  app.on('window-all-closed', end);
  app.once('will-quit', (event) => {
    event.preventDefault();
    void backend.dispose().finally(() => app.exit());
  });
  // Electron sets its own handlers as it starts, and the later ones win.
  void app.whenReady().then(() => ['SIGINT', 'SIGTERM', 'SIGHUP'].forEach((signal) => process.on(signal, end)));

  return (window) => {
    window.on('close', hold);
    // Windows sends no signal and no 'before-quit' when it shuts down.
    window.on('session-end', end);
    window.on('unresponsive', () => (isHanging = true));
    window.on('responsive', () => (isHanging = false));
    app.on('before-quit', () => state !== 'ending' && window.isMinimized() && window.restore());
  };
}
