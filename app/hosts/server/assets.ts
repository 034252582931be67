import { extname, join } from 'node:path';
import { Refusal } from '../../model/refusals/refusal';
import { ownFiles } from '../../system/own-files';
import { packageRoot } from '../../system/package-root';

export interface Asset {
  type: string;
  bytes: Buffer;
}

/** Finds one of the window's files by its path in a URL, without the leading slash. The empty path is the page. */
export type Assets = (path: string) => Promise<Asset | null>;

const contentTypes: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.json': 'application/json',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
  '.ttf': 'font/ttf',
  '.woff': 'font/woff',
  '.woff2': 'font/woff2',
};

/** The headers that both hosts send with the window's files. `socket` is the one address that the page may connect to. */
export function securityHeaders(socket = "'none'"): Record<string, string> {
  const policy = [
    "default-src 'none'",
    "script-src 'self'",
    "worker-src 'self'",
    // Monaco writes its theme and its line positions as inline styles.
    "style-src 'self' 'unsafe-inline'",
    "font-src 'self'",
    "img-src 'self' data: blob:",
    `connect-src ${socket}`,
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ];
  return {
    'Content-Security-Policy': policy.join('; '),
    'Cross-Origin-Resource-Policy': 'same-origin',
    'Referrer-Policy': 'no-referrer',
    'X-Content-Type-Options': 'nosniff',
    'Cache-Control': 'no-store',
  };
}

/** Lists the window's files once. A request is looked up in that list and never becomes a path on disk. */
export async function listAssets(folder = join(packageRoot(), 'dist', 'renderer')): Promise<Assets> {
  const files = new Map<string, string>();
  async function visit(directory: string, prefix: string): Promise<void> {
    for (const entry of await ownFiles.promises.readdir(directory, { withFileTypes: true })) {
      if (entry.isDirectory()) await visit(join(directory, entry.name), `${prefix}${entry.name}/`);
      else if (entry.isFile()) files.set(encodeURI(prefix + entry.name), join(directory, entry.name));
    }
  }
  if (!ownFiles.existsSync(join(folder, 'index.html'))) {
    throw new Refusal(
      'not-built',
      `Respin's window is missing from ${folder}.`,
      'Run "npm run build", then try again.',
    );
  }
  await visit(folder, '');
  return async (path) => {
    const file = files.get(path || 'index.html');
    // A rebuild removes files from under a running window.
    if (!file || !ownFiles.existsSync(file)) return null;
    return {
      type: contentTypes[extname(file)] ?? 'application/octet-stream',
      bytes: await ownFiles.promises.readFile(file),
    };
  };
}
