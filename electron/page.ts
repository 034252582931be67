// Where the page comes from, and everything that it may not do.
import {
  protocol,
  session,
  type IpcMainEvent,
  type IpcMainInvokeEvent,
  type Session,
  type WebContents,
} from 'electron';
import { listAssets, securityHeaders } from '../app/hosts/server/assets';

export const pageUrl = 'respin://window/';

function isPage(url: string): boolean {
  return url.split(/[?#]/)[0] === pageUrl;
}

/** Must run before Electron is ready. */
export function registerPageScheme(): void {
  protocol.registerSchemesAsPrivileged([{ scheme: 'respin', privileges: { standard: true, secure: true } }]);
}

/**
 * A session that can load the window's own files and nothing else. It lives in memory: the engine stores all that
 * lasts, and several Respins then never contend for one Chromium profile.
 */
export async function createPageSession(): Promise<Session> {
  let assets = await listAssets();
  const own = session.fromPartition('window');
  own.protocol.handle('respin', async ({ url }) => {
    // A build since the last page load has renamed the files.
    if (isPage(url) && process.env.RESPIN_RELOAD) assets = await listAssets();
    const asset = url.startsWith(pageUrl) ? await assets(new URL(url).pathname.slice(1)) : null;
    if (!asset) return new Response(null, { status: 404 });
    return new Response(asset.bytes, { headers: { ...securityHeaders(), 'Content-Type': asset.type } });
  });
  own.webRequest.onBeforeRequest(({ url }, decide) => decide({ cancel: !/^(respin|devtools|blob|data):/.test(url) }));

  // Paste in Monaco's own menu reads the clipboard, and without leave does nothing.
  const allowed = (permission: string): boolean => ['clipboard-sanitized-write', 'clipboard-read'].includes(permission);
  own.setPermissionRequestHandler((_contents, permission, decide) => decide(allowed(permission)));
  own.setPermissionCheckHandler((_contents, permission) => allowed(permission));
  // The spelling checker would download dictionaries.
  own.setSpellCheckerEnabled(false);
  own.setSpellCheckerLanguages([]);
  return own;
}

export function confine(contents: WebContents): void {
  contents.setWindowOpenHandler(() => ({ action: 'deny' }));
  contents.on('will-attach-webview', (event) => event.preventDefault());
  contents.on('will-navigate', (event, url) => {
    if (!isPage(url)) event.preventDefault();
  });
}

/** Whether an IPC message comes from Respin's own page, and not from a frame or another document. */
export function isFromPage({ senderFrame }: IpcMainEvent | IpcMainInvokeEvent): boolean {
  return Boolean(senderFrame && senderFrame.parent === null && isPage(senderFrame.url));
}
