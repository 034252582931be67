import { Menu, type BrowserWindow, type MenuItemConstructorOptions as Item } from 'electron';
import type { PageMenus } from '../app/model/host/bridge';
import { zoom } from './place';
import { recentRepositories } from './recent';

interface Opening {
  open(path: string): void;
  choose(): Promise<void>;
  newWindow(): void;
}

const onMac = process.platform === 'darwin';
const separator: Item = { type: 'separator' };
const only = (condition: boolean, ...items: Item[]): Item[] => (condition ? items : []);
/** A single & would mark the menu's key. */
const literal = (label: string): string => label.replaceAll('&', '&&');

function openItems({ open, choose, newWindow }: Opening): Item[] {
  const recent = recentRepositories().map((path): Item => ({ label: literal(path), click: () => open(path) }));
  return [
    { label: 'New window', accelerator: 'CmdOrCtrl+Shift+N', click: newWindow },
    { label: 'Open a folder…', accelerator: 'CmdOrCtrl+O', click: () => void choose() },
    { label: 'Open recent', enabled: recent.length > 0, submenu: recent },
    separator,
  ];
}

/** The desktop's own commands around those of the page, which `run` names by their labels. */
export function showMenu(
  window: BrowserWindow,
  menus: PageMenus,
  run: (label: string) => void,
  opening: Opening | null,
): void {
  // The keys are shown but left to the page, where Ctrl+Z also undoes plan edits and Monaco has its own handling.
  const leftToPage = (item: Item): Item => ({ ...item, registerAccelerator: false });
  const roles = (...names: Item['role'][]): Item[] => names.map((role) => leftToPage({ role }));
  const fromPage = (name: keyof PageMenus, ...after: Item[]): Item[] => {
    const items = (menus[name] ?? []).map((item) => {
      if (item === 'separator') return separator;
      const { label, keys, checked, disabled } = item;
      const type = checked === undefined ? 'normal' : 'radio';
      const click = (): void => run(label);
      return leftToPage({ label: literal(label), accelerator: keys, type, checked, enabled: !disabled, click });
    });
    return only(items.length > 0, ...items, ...after);
  };

  const menu = Menu.buildFromTemplate([
    ...only(onMac, { role: 'appMenu' }),
    {
      label: '&File',
      submenu: [
        ...(opening ? openItems(opening) : []),
        ...fromPage('file', separator),
        { role: 'close', label: 'Close window' },
        ...only(!onMac, { role: 'quit' }),
      ],
    },
    { label: '&Edit', submenu: [...roles('undo', 'redo'), separator, ...roles('cut', 'copy', 'paste', 'selectAll')] },
    ...only(menus.plan !== undefined, { label: '&Plan', submenu: fromPage('plan') }),
    {
      label: '&View',
      submenu: [
        ...fromPage('view', separator),
        { label: 'Zoom in', accelerator: 'CmdOrCtrl+=', click: () => zoom(window, 1) },
        // Where + has a key of its own, as in Germany.
        { label: 'Zoom in', accelerator: 'CmdOrCtrl+Plus', visible: false, click: () => zoom(window, 1) },
        { label: 'Zoom out', accelerator: 'CmdOrCtrl+-', click: () => zoom(window, -1) },
        { label: 'Actual size', accelerator: 'CmdOrCtrl+0', click: () => zoom(window, 0) },
        separator,
        { role: 'togglefullscreen', label: 'Full screen' },
      ],
    },
    ...only(onMac, { role: 'windowMenu' }),
    {
      label: '&Help',
      role: 'help',
      submenu: [...fromPage('help', separator), { role: 'toggleDevTools', label: 'Developer tools' }],
    },
  ]);
  if (!onMac) window.setMenu(menu);
  else if (window.isFocused()) Menu.setApplicationMenu(menu);
}
