import { statSync } from 'node:fs';
import { dirname } from 'node:path';
import { app, type BrowserWindow, type Session } from 'electron';
import type { DesktopNews, PageMenus } from '../app/model/host/bridge';
import { isTool } from '../app/model/host/ending';
import { windowOpenLine } from '../app/model/host/handshake';
import type { Launch } from '../app/model/host/launch';
import { channels } from './channels';
import { connectWindow } from './connect-window';
import { pickFolder } from './dialogs';
import { EngineProcess } from './engine-process';
import { showMenu } from './menu';
import { pageUrl } from './page';
import { addRecent } from './recent';
import { onRequest } from './requests';
import { createWindow } from './window';

function bringForward(window: BrowserWindow): void {
  if (window.isMinimized()) window.restore();
  window.focus();
}

/** Every open window. A repository has at most one, so that no two of them write to its draft. */
export class Windows {
  /** Null for the welcome screen. */
  private readonly repositories = new Map<BrowserWindow, string | null>();
  private engines = 0;

  constructor(
    private readonly session: Session,
    private readonly fail: (error: unknown) => void,
  ) {
    // Respin ends when the last engine has cleaned up, which is later than Electron would choose.
    app.on('will-quit', (event) => void (this.engines > 0 && event.preventDefault()));
  }

  /** `started` is an engine that was started for this launch already. */
  open(launch: Launch, env: NodeJS.ProcessEnv, started?: EngineProcess): void {
    const already = launch.path && this.windowOn(launch.path);
    if (already) {
      void started?.stop();
      return bringForward(already);
    }

    const engine = started ?? new EngineProcess(launch, env, true);
    const window = createWindow(this.session);
    this.repositories.set(window, launch.path ?? null);
    window.once('closed', () => {
      this.repositories.delete(window);
      // From now on another launch starts its own Respin, and is not handed to one that is ending.
      if (this.repositories.size === 0) app.releaseSingleInstanceLock();
    });
    this.engines += 1;
    void connectWindow(window, launch, env, engine).then((code) => --this.engines === 0 && app.exit(code));
    this.serveDesktop(window, isTool(launch), env);

    // Either shows that a page can run here. A tool's engine may end the process as soon as the page connects.
    const announce = (): void => console.log(windowOpenLine);
    window.webContents.once('dom-ready', announce).ipc.once(channels.connect, announce);
    window.loadURL(pageUrl).catch((error: unknown) => {
      // Closing or reloading the window aborts its first load.
      if (!window.isDestroyed() && !String(error).includes('ERR_ABORTED')) this.fail(error);
    });
  }

  private windowOn(path: string, except?: BrowserWindow): BrowserWindow | undefined {
    return [...this.repositories].find(([window, shown]) => shown === path && window !== except)?.[0];
  }

  /** A tool opens no other window, which would keep its Git waiting. */
  private serveDesktop(window: BrowserWindow, tool: boolean, env: NodeJS.ProcessEnv): void {
    const tell = (news: DesktopNews): void => window.webContents.send(channels.news, news);
    const open = (given: string): void => {
      const path = statSync(given, { throwIfNoEntry: false })?.isFile() ? dirname(given) : given;
      if (this.repositories.get(window) === null && !this.windowOn(path)) tell({ kind: 'open', path });
      else this.open({ path }, env);
    };
    const choose = async (): Promise<void> => {
      const path = await pickFolder(window, 'Open a project folder');
      if (path) open(path);
    };
    const opening = tool ? null : { open, choose, newWindow: () => this.open({}, env) };

    let menus: PageMenus = {};
    const refreshMenu = (): void => showMenu(window, menus, (label) => tell({ kind: 'command', label }), opening);
    refreshMenu();
    // macOS has one menu bar for all windows.
    if (process.platform === 'darwin') window.on('focus', refreshMenu);

    onRequest(window, (request) => {
      if (request.kind === 'progress') return window.setProgressBar(request.fraction ?? -1);
      if (request.kind === 'open') return opening?.open(request.path);
      if (request.kind !== 'menus') return this.noteShown(window, request.path);
      menus = request.menus;
      refreshMenu();
    });
  }

  /** Only now is it known which repository a folder lies in. */
  private noteShown(window: BrowserWindow, path: string | null): void {
    const other = path && this.windowOn(path, window);
    if (other) {
      window.destroy();
      return bringForward(other);
    }
    this.repositories.set(window, path);
    if (path) addRecent(path);
  }
}
