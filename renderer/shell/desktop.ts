// The page's half of the desktop's habits: native menus, a window per repository, and dropped folders.
import type { PageMenuItem, PageMenus } from '../../app/model/host/bridge';
import { showHelp } from '../state/help';
import { helpMenu, planCommands } from './commands';
import { gitToolMenu, orderMenu, savedPlanMenu } from './repository-menu';
import { screenMenu } from './screens';
import { attempt, notify } from '../state/notices';
import { usePlanStore } from '../state/plan';
import { usePreviewStore } from '../state/preview';
import { useRepositoryStore } from '../state/repository';
import { useView } from '../state/view';
import { switchRepository } from '../state/workspace';
import { withCommandKey } from '../ui/keys';
import { itemsOf, type MenuEntry } from '../ui/menu';
import { host } from '../state/engine/host';

const menuDelayMs = 150;

const hasDialog = (): boolean => document.querySelector('[role=dialog]') !== null;

function menus(): Partial<Record<keyof PageMenus, MenuEntry[]>> {
  if (!usePlanStore.getState().plan)
    return { file: gitToolMenu(), help: [{ label: 'About Respin', run: () => showHelp('about') }] };

  return {
    file: [...savedPlanMenu(), 'separator', ...gitToolMenu()],
    plan: planCommands(),
    view: [...screenMenu(), 'separator', ...orderMenu()],
    help: helpMenu(),
  };
}

function describe(entry: MenuEntry): PageMenuItem[] {
  if (typeof entry !== 'object') return entry ? [entry] : [];
  if ('items' in entry) return entry.items.flatMap(describe);
  const { label, shortcut, checked, disabled } = entry;
  const prefix = withCommandKey('');
  const keys = shortcut?.startsWith(prefix) ? shortcut.replace(prefix, 'CmdOrCtrl+').replaceAll(' ', '+') : undefined;
  return typeof label === 'string' ? [{ label, keys, checked, disabled: !!disabled }] : [];
}

function runCommand(label: string): void {
  if (hasDialog()) return;
  for (const entry of itemsOf(Object.values(menus()).flat()))
    if (entry.label === label && !entry.disabled) return entry.run();
}

function acceptFolders(): void {
  // A dialog that takes files, as the file editor does, sees them first.
  const isOurs = (event: DragEvent): boolean =>
    !event.defaultPrevented && Boolean(event.dataTransfer?.types.includes('Files'));
  addEventListener('dragover', (event) => {
    if (!isOurs(event) || !event.dataTransfer) return;
    event.preventDefault();
    event.dataTransfer.dropEffect = hasDialog() ? 'none' : 'copy';
  });
  addEventListener('drop', (event) => {
    const file = event.dataTransfer?.files[0];
    if (!isOurs(event) || !file) return;
    event.preventDefault();
    if (hasDialog()) return;
    // Before Electron 32, a file knew its own path.
    const path = 'path' in file && typeof file.path === 'string' ? file.path : host.desktop?.pathOf(file);
    if (path) host.desktop?.ask({ kind: 'open', path });
    else notify({ tone: 'amber', title: 'Respin cannot tell where that is', text: 'Open the folder from the menu.' });
  });
}

/** Call once, when the window has opened its repository or settled on the welcome screen. */
export function joinDesktop(): void {
  acceptFolders();
  const { desktop } = host;
  if (!desktop) return;
  desktop.listen((news) => (news.kind === 'open' ? attempt(switchRepository(news.path)) : runCommand(news.label)));

  let shown: string | null | undefined;
  let sent = '';
  const tellPath = (): void => {
    const path = useRepositoryStore.getState().repository?.path ?? null;
    if (path === shown) return;
    desktop.ask({ kind: 'showing', path: (shown = path) });
    // The list of recent folders has changed, even if the page's own menus have not.
    sent = '';
  };
  const tell = (): void => {
    tellPath();
    const described = Object.fromEntries(Object.entries(menus()).map(([name, all]) => [name, all.flatMap(describe)]));
    if (sent !== (sent = JSON.stringify(described))) desktop.ask({ kind: 'menus', menus: described });
  };
  let waiting: number | undefined;
  // Building native menus takes long enough to hold up whatever the page is drawing.
  const tellSoon = (): void => {
    clearTimeout(waiting);
    waiting = window.setTimeout(() => requestIdleCallback(tell, { timeout: 500 }), menuDelayMs);
  };
  for (const store of [useRepositoryStore, usePlanStore, usePreviewStore, useView]) store.subscribe(tellSoon);
  tellPath();
  tellSoon();
}
