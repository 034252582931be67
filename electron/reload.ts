import { BrowserWindow } from 'electron';
import { watchFile } from 'node:fs';

/** "npm run dev" names a file, and writes to it after each build. A reloaded page gets a new engine too. */
export function reloadOnRequest(): void {
  const file = process.env.RESPIN_RELOAD;
  if (file) watchFile(file, { interval: 200 }, () => BrowserWindow.getAllWindows().forEach((it) => it.reload()));
}
