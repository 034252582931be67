/** The system's own file dialogs. Cancelling gives null, or no files. */
export interface Dialogs {
  pickFolder(title: string): Promise<string | null>;
  pickFiles(title: string): Promise<string[]>;
  saveFile(title: string, suggestedName: string): Promise<string | null>;
}

/** All that Electron's preload gives the page. Messages are JSON text, as they are on the server's socket. */
export interface Bridge {
  connect(receive: (json: string) => void): void;
  send(json: string): void;
  dialogs: Dialogs;
}

/** The code in the engine's `exit` message, the only one that hosts look into; null for every other message. */
export function exitCodeOf(message: unknown): number | null {
  if (typeof message !== 'object' || message === null) return null;
  const isExit = 'type' in message && message.type === 'exit';
  return isExit && 'code' in message && typeof message.code === 'number' ? message.code : null;
}

/** The most that a window may send in one message: room for a 64 MB file as text, with its escapes. */
export const maxMessageBytes = 128 * 1024 * 1024;
