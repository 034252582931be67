import type { BrowserWindow } from 'electron';
import * as z from 'zod';
import type { DesktopRequest } from '../app/model/host/bridge';
import { channels } from './channels';
import { isFromPage } from './page';

const item = z.object({
  label: z.string(),
  keys: z.string().optional(),
  checked: z.boolean().optional(),
  disabled: z.boolean().optional(),
});
const menus = z.partialRecord(z.enum(['file', 'plan', 'view', 'help']), z.array(item.or(z.literal('separator'))));

const requestSchema: z.ZodType<DesktopRequest> = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('showing'), path: z.string().nullable() }),
  z.object({ kind: z.literal('open'), path: z.string() }),
  z.object({ kind: z.literal('progress'), fraction: z.number().nullable() }),
  z.object({ kind: z.literal('menus'), menus }),
]);

/** Passes on what Respin's own page asks of the desktop, and nothing else. */
export function onRequest(window: BrowserWindow, listener: (request: DesktopRequest) => void): void {
  window.webContents.ipc.on(channels.request, (event, sent: unknown) => {
    const { data: request } = requestSchema.safeParse(sent);
    if (request && !window.isDestroyed() && isFromPage(event)) listener(request);
  });
}
