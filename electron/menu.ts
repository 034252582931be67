import { Menu, type MenuItemConstructorOptions as Item } from 'electron';

const separator: Item = { type: 'separator' };

/** `newWindow` is null for a tool, whose Git would be kept waiting by a second window. */
export function createMenu(newWindow: (() => void) | null): Menu {
  const onMac = process.platform === 'darwin';
  const only = (condition: boolean, ...items: Item[]): Item[] => (condition ? items : []);
  // The keys are shown but left to the page, where Ctrl+Z also undoes plan edits and Monaco has its own handling.
  const leftToPage = (role: Item['role']): Item => ({ role, registerAccelerator: false });

  return Menu.buildFromTemplate([
    ...only(onMac, { role: 'appMenu' }),
    {
      label: '&File',
      submenu: [
        {
          label: 'New Window',
          accelerator: 'CmdOrCtrl+Shift+N',
          enabled: newWindow !== null,
          click: () => newWindow?.(),
        },
        separator,
        { role: 'close', label: 'Close Window' },
        ...only(!onMac, { role: 'quit' }),
      ],
    },
    {
      label: '&Edit',
      submenu: [
        leftToPage('undo'),
        leftToPage('redo'),
        separator,
        leftToPage('cut'),
        leftToPage('copy'),
        leftToPage('paste'),
        leftToPage('selectAll'),
      ],
    },
    {
      label: '&View',
      submenu: [
        { role: 'zoomIn', accelerator: 'CmdOrCtrl+=' },
        { role: 'zoomOut' },
        { role: 'resetZoom' },
        separator,
        { role: 'togglefullscreen' },
      ],
    },
    ...only(onMac, { role: 'windowMenu' }),
    { label: '&Help', role: 'help', submenu: [{ role: 'toggleDevTools' }, ...only(!onMac, { role: 'about' })] },
  ]);
}
