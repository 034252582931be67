import { BrowserWindow, nativeImage, nativeTheme, screen, type Session } from 'electron';
import { join } from 'node:path';
import { packageRoot } from '../app/launch/package-root';
import icon from '../resources/icon.png?inline';
import { offerDialogs } from './dialogs';
import { confine } from './page';

/** Shows until the page paints, and at the edges while resizing. */
function background(): string {
  return nativeTheme.shouldUseDarkColors ? '#16181d' : '#ffffff';
}

/** A hidden, empty window. Its title follows the page's. */
export function createWindow(session: Session): BrowserWindow {
  const room = screen.getPrimaryDisplay().workAreaSize;
  const window = new BrowserWindow({
    title: 'Respin',
    icon: nativeImage.createFromDataURL(icon),
    width: Math.min(1440, room.width),
    height: Math.min(900, room.height),
    minWidth: Math.min(900, room.width),
    minHeight: Math.min(560, room.height),
    backgroundColor: background(),
    show: false,
    webPreferences: {
      session,
      preload: join(packageRoot(), 'dist', 'electron', 'preload.cjs'),
      contextIsolation: true,
      sandbox: true,
      nodeIntegration: false,
      spellcheck: false,
    },
  });
  confine(window.webContents);
  offerDialogs(window);

  const followTheme = (): void => window.setBackgroundColor(background());
  nativeTheme.on('updated', followTheme);
  window.once('closed', () => nativeTheme.off('updated', followTheme));
  return window;
}
