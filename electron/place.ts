// A window opens where, as large and as zoomed as the last one was left.
import { BrowserWindow, screen, type Rectangle } from 'electron';
import { place } from '../app/system/remembered';

const zoomSteps = [0.5, 0.67, 0.8, 0.9, 1, 1.1, 1.25, 1.5, 1.75, 2];
const cascade = 28;

/** Always wholly on a screen, since the one that it was left on may be gone. */
export function startingBounds(): Rectangle {
  const left = place.read()?.bounds;
  const room = (left ? screen.getDisplayMatching(left) : screen.getPrimaryDisplay()).workArea;
  const width = Math.min(left?.width ?? 1440, room.width);
  const height = Math.min(left?.height ?? 900, room.height);
  const shift = cascade * BrowserWindow.getAllWindows().length;
  const within = (wanted: number | undefined, start: number, slack: number): number =>
    Math.round(Math.max(start, Math.min((wanted ?? start + slack / 2) + shift, start + slack)));
  return {
    width,
    height,
    x: within(left?.x, room.x, room.width - width),
    y: within(left?.y, room.y, room.height - height),
  };
}

function remember(window: BrowserWindow, zoom = place.read()?.zoom ?? 1): void {
  place.write({ bounds: window.getNormalBounds(), maximized: window.isMaximized(), zoom });
}

/** One step in or out, or with 0 back to the normal size. */
export function zoom(window: BrowserWindow, direction: 1 | 0 | -1): void {
  const now = window.webContents.getZoomFactor();
  const further = zoomSteps.filter((step) => (step - now) * direction > 0.01);
  const factor = direction === 0 ? 1 : (further.at(direction > 0 ? 0 : -1) ?? now);
  window.webContents.setZoomFactor(factor);
  remember(window, factor);
}

/** Shows the window once its page has painted, and remembers its place from then on. */
export function showInPlace(window: BrowserWindow): void {
  const page = window.webContents;
  page.on('did-navigate', () => page.setZoomFactor(place.read()?.zoom ?? 1));
  page.on('zoom-changed', (_event, direction) => zoom(window, direction === 'in' ? 1 : -1));
  window.once('ready-to-show', () => {
    if (place.read()?.maximized) window.maximize();
    window.show();
  });
  // Not only on closing, which Ctrl+C and a tool that has its answer both skip.
  let settling: NodeJS.Timeout | undefined;
  const rememberSoon = (): void => {
    clearTimeout(settling);
    settling = setTimeout(() => window.isDestroyed() || window.isMinimized() || remember(window), 500);
  };
  window.on('resize', rememberSoon).on('move', rememberSoon);
  window.on('close', () => window.isMinimized() || remember(window));
}
