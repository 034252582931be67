import { join } from 'node:path';
import { BrowserWindow, nativeImage, nativeTheme, type Session } from 'electron';
import { packageRoot } from '../app/system/package-root';
import icon from '../resources/icon.png?inline';
import { offerDialogs } from './dialogs';
import { confine } from './page';
import { showInPlace, startingBounds } from './place';

/** Shows until the page paints, and at the edges while resizing. */
function background(): string {
  return nativeTheme.shouldUseDarkColors ? '#16181d' : '#ffffff';
}

/** An empty window, hidden until it has painted. Its title follows the page's. */
export function createWindow(session: Session): BrowserWindow {
  const bounds = startingBounds();
  const window = new BrowserWindow({
    title: 'Respin',
    icon: nativeImage.createFromDataURL(icon),
    ...bounds,
    minWidth: Math.min(900, bounds.width),
    minHeight: Math.min(560, bounds.height),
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
  showInPlace(window);

  const followTheme = (): void => window.setBackgroundColor(background());
  nativeTheme.on('updated', followTheme);
  window.once('closed', () => nativeTheme.off('updated', followTheme));
  return window;
}
