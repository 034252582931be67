import { dialog, type BrowserWindow } from 'electron';
import { maxMessageBytes } from '../app/model/host/bridge';
import { abandonedCode } from '../app/model/host/ending';
import type { Launch } from '../app/model/host/launch';
import { channels, type FromEngine } from './channels';
import { EngineProcess } from './engine-process';
import { isFromPage } from './page';

const crashLimit = { count: 3, withinMs: 60_000 };

/**
 * Gives each page load in the window an engine of its own, and reloads the page when either of them dies.
 * Resolves to the exit code once the window has closed and its engine has cleaned up.
 */
export function connectWindow(
  window: BrowserWindow,
  launch: Launch,
  env: NodeJS.ProcessEnv,
  first: EngineProcess,
): Promise<number> {
  const page = window.webContents;
  let exitCode = abandonedCode(launch);
  let crashes: number[] = [];
  let engine = first;
  engine.listen(deliver, recover);
  let engineIsFresh = true;
  // Keeps everything in order while a new page waits for the old page's engine to save its draft and end.
  let turn = Promise.resolve();

  function inTurn(task: () => void | Promise<void>): void {
    turn = turn.then(task).catch((error: unknown) => console.error(error));
  }

  function deliver(message: FromEngine): void {
    if (window.isDestroyed()) return;
    page.send(channels.message, message.json);
    if (message.exitCode === null) return;
    exitCode = message.exitCode;
    window.destroy();
  }

  function recover(): void {
    engineIsFresh = false;
    if (window.isDestroyed()) return;
    crashes = [...crashes.filter((time) => Date.now() - time < crashLimit.withinMs), Date.now()];
    // Not at once: Electron can crash if a page reloads inside the event that reports its death.
    if (crashes.length <= crashLimit.count) return void setImmediate(() => window.isDestroyed() || page.reload());
    dialog.showErrorBox(
      'Respin keeps stopping',
      'This window will close. Your draft is saved, and the next start finishes or rolls back anything half applied. ' +
        'Start Respin from a terminal to see the cause.',
    );
    exitCode = 2;
    window.destroy();
  }

  page.on('render-process-gone', recover);
  page.ipc.on(channels.connect, (event) => {
    if (!isFromPage(event)) return;
    window.setProgressBar(-1);
    inTurn(async () => {
      if (!engineIsFresh) {
        await engine.stop();
        engine = new EngineProcess(launch, env, false);
        engine.listen(deliver, recover);
      }
      engineIsFresh = false;
    });
  });
  page.ipc.on(channels.message, (event, json: unknown) => {
    if (!isFromPage(event) || typeof json !== 'string') return;
    // As on the server's socket, an oversized message costs the page its connection.
    if (json.length > maxMessageBytes) return recover();
    inTurn(() => engine.post({ kind: 'message', json }));
  });

  return new Promise((resolve) => {
    window.once('closed', () => inTurn(() => engine.stop().then(() => resolve(exitCode))));
  });
}
