import { basename } from 'node:path';
import { app, type JumpListItem } from 'electron';
import { isPackagedApp } from '../app/system/downloads';
import { readSettingsOrDefaults } from '../app/system/settings';

export function recentRepositories(): string[] {
  return readSettingsOrDefaults().settings.recent;
}

/** Offers the repository in the Dock or the taskbar. Only the packaged app can be started from there. */
export function addRecent(path: string): void {
  if (!isPackagedApp()) return;
  if (process.platform !== 'win32') return app.addRecentDocument(path);
  // Windows lists recent documents by file type, and a folder has none.
  const program = process.env.PORTABLE_EXECUTABLE_FILE ?? process.execPath;
  const items = recentRepositories().map((folder): JumpListItem => ({
    type: 'task',
    title: basename(folder),
    program,
    args: `"${folder}\\."`,
  }));
  app.setJumpList([{ type: 'tasks', items }]);
}
