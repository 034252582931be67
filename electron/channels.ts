import type { Launch } from '../app/model/host/launch';

/** The IPC channels between the preload and the main process. */
export const channels = {
  connect: 'respin:connect',
  message: 'respin:message',
  pickFolder: 'respin:pick-folder',
  pickFiles: 'respin:pick-files',
  saveFile: 'respin:save-file',
  request: 'respin:request',
  news: 'respin:news',
} as const;

export type ToEngine =
  { kind: 'open'; launch: Launch; isEarly: boolean } | { kind: 'message'; json: string } | { kind: 'close' };

/** Messages stay JSON text on their way through, so that the main process never spends time on a large one. */
export interface FromEngine {
  json: string;
  exitCode: number | null;
}
