import { dialog, type BrowserWindow } from 'electron';
import { channels } from './channels';
import { isFromPage } from './page';

/** Answers the page's requests for the system's file dialogs. */
export function offerDialogs(window: BrowserWindow): void {
  function offer(channel: string, show: (title: string, name: string) => Promise<unknown>): void {
    window.webContents.ipc.handle(channel, (event, title: unknown, name: unknown = '') => {
      if (!isFromPage(event) || typeof title !== 'string' || typeof name !== 'string') {
        throw new Error(`Refused a request on ${channel}.`);
      }
      return show(title, name);
    });
  }

  offer(channels.pickFolder, async (title) => {
    const { filePaths } = await dialog.showOpenDialog(window, {
      title,
      properties: ['openDirectory', 'createDirectory'],
    });
    return filePaths[0] ?? null;
  });
  offer(channels.pickFiles, async (title) => {
    const { filePaths } = await dialog.showOpenDialog(window, { title, properties: ['openFile', 'multiSelections'] });
    return filePaths;
  });
  offer(channels.saveFile, async (title, defaultPath) => {
    const { canceled, filePath } = await dialog.showSaveDialog(window, { title, defaultPath });
    return canceled || !filePath ? null : filePath;
  });
}
