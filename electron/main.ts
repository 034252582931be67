import { app, BrowserWindow, Menu, type Session } from 'electron';
import { join, resolve } from 'node:path';
import { launchSchema, type Launch } from '../app/api/launch';
import { isTool, stopSignals } from '../app/launch/ending';
import { launchVariable, windowOpenLine } from '../app/launch/handshake';
import { channels } from './channels';
import { connectWindow } from './connect-window';
import { createMenu } from './menu';
import { createPageSession, pageUrl, registerPageScheme } from './page';
import { createWindow } from './window';

/** From the respin command or, when Electron was started directly, from its arguments. */
function takeLaunch(): Launch {
  const json = process.env[launchVariable];
  // Hooks and the user's commands inherit this environment, and may start another Respin.
  delete process.env[launchVariable];
  if (json) return launchSchema.parse(JSON.parse(json));
  const path = app.isPackaged && !process.defaultApp ? process.argv.slice(1).find((arg) => !arg.startsWith('-')) : null;
  return launchSchema.parse(path ? { path: resolve(path) } : {});
}

function fail(error: unknown): void {
  console.error(error instanceof Error ? error.message : error);
  app.exit(2);
}

let openWindows = 0;

async function open(session: Session, launch: Launch): Promise<void> {
  const window = createWindow(session);
  openWindows += 1;
  void connectWindow(window, launch).then((code) => {
    openWindows -= 1;
    if (openWindows === 0) app.exit(code);
  });
  // Either shows that a page can run here. A tool's engine may end the process as soon as the page connects.
  const announce = (): void => console.log(windowOpenLine);
  window.webContents.once('dom-ready', announce).ipc.once(channels.connect, announce);
  window.once('ready-to-show', () => window.show());
  await window.loadURL(pageUrl).catch((error: unknown) => {
    // Closing or reloading the window aborts its first load.
    if (!window.isDestroyed() && !String(error).includes('ERR_ABORTED')) throw error;
  });
}

async function main(): Promise<void> {
  const launch = takeLaunch();
  if (process.env.RESPIN_HOME) app.setPath('userData', join(resolve(process.env.RESPIN_HOME), 'electron'));
  registerPageScheme();
  // The command that started us may be gone, and its pipes with it.
  for (const pipe of [process.stdout, process.stderr]) pipe.on('error', () => undefined);

  // Respin ends when the last engine has cleaned up, which is later than Electron would choose.
  const stayAlive = (event: Electron.Event): void => void (openWindows > 0 && event.preventDefault());
  app.on('will-quit', stayAlive);

  await app.whenReady();
  for (const signal of stopSignals)
    process.on(signal, () => BrowserWindow.getAllWindows().forEach((it) => it.destroy()));
  const session = await createPageSession();
  app.setAboutPanelOptions({ applicationName: 'Respin', applicationVersion: app.getVersion() });
  Menu.setApplicationMenu(createMenu(isTool(launch) ? null : () => void open(session, {}).catch(fail)));
  await open(session, launch);
}

main().catch(fail);
