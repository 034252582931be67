/** The system's own file dialogs. Cancelling gives null, or no files. */
export interface Dialogs {
  pickFolder(title: string): Promise<string | null>;
  pickFiles(title: string): Promise<string[]>;
  saveFile(title: string, suggestedName: string): Promise<string | null>;
}

export type PageMenuItem = 'separator' | { label: string; keys?: string; checked?: boolean; disabled?: boolean };
/** The page's commands, by the native menu that offers them. */
export type PageMenus = Partial<Record<'file' | 'plan' | 'view' | 'help', PageMenuItem[]>>;

export type DesktopRequest =
  /** The repository in this window, or null for the welcome screen. */
  | { kind: 'showing'; path: string | null }
  /** In the window that has it, else in this one if that is free, else in a new one. */
  | { kind: 'open'; path: string }
  /** For the taskbar: above 1 where the end is not known, and null when nothing runs. */
  | { kind: 'progress'; fraction: number | null }
  | { kind: 'menus'; menus: PageMenus };

export type DesktopNews = { kind: 'command'; label: string } | { kind: 'open'; path: string };

export interface Desktop {
  ask(request: DesktopRequest): void;
  listen(listener: (news: DesktopNews) => void): void;
  /** Where a dropped file lies; empty if it is not on disk. */
  pathOf(file: File): string;
}

/** All that Electron's preload gives the page. Messages are JSON text, as they are on the server's socket. */
export interface Bridge {
  connect(receive: (json: string) => void): void;
  send(json: string): void;
  dialogs: Dialogs;
  desktop: Desktop;
}

/** The code in the engine's `exit` message, the only one that hosts look into; null for every other message. */
export function exitCodeOf(message: unknown): number | null {
  if (typeof message !== 'object' || message === null) return null;
  const isExit = 'type' in message && message.type === 'exit';
  return isExit && 'code' in message && typeof message.code === 'number' ? message.code : null;
}

/** The most that a window may send in one message: room for a 64 MB file as text, with its escapes. */
export const maxMessageBytes = 128 * 1024 * 1024;
