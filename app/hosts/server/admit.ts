import { timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';

// Any port, because SSH and editors forward ports under other numbers. It is the name that stops DNS rebinding.
const loopbackHost = /^(127\.0\.0\.1|localhost|\[::1\])(:\d{1,5})?$/;

/**
 * The path that a request asks for below the secret, or null if it must be refused. Browsers send no Origin when they
 * load a page but always when they open a socket, so a socket needs one.
 */
export function admit(request: IncomingMessage, secret: string, kind: 'file' | 'socket'): string | null {
  const { host = '', origin } = request.headers;
  if (!loopbackHost.test(host)) return null;
  if (origin === undefined ? kind === 'socket' : origin !== `http://${host}`) return null;

  const [, given = '', path = ''] = /^\/([^/?]*)\/([^?]*)/.exec(request.url ?? '') ?? [];
  const [offered, expected] = [Buffer.from(given), Buffer.from(secret)];
  return offered.length === expected.length && timingSafeEqual(offered, expected) ? path : null;
}
