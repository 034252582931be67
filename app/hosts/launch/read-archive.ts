import { createReadStream, existsSync } from 'node:fs';
import { join, posix } from 'node:path';
import { unescape } from 'node:querystring';
import { fileURLToPath } from 'node:url';

const silenceLimitMs = 20_000;

/** The bytes of the archive at `url`, or of the one of that name in a mirror, which is a URL or a folder. */
export async function* readArchive(url: string, mirror: string | undefined): AsyncIterable<Uint8Array> {
  const name = posix.basename(url);
  if (!mirror) return yield* request(new URL(url));
  if (!/^\w{2,}:\/\//.test(mirror)) {
    // The system's message would quote it, and a mistyped address can hold a password.
    if (!existsSync(mirror)) throw new Error('RESPIN_DOWNLOADS is neither a folder nor an address like https://…');
    return yield* createReadStream(join(mirror, name));
  }
  if (mirror.startsWith('file:')) return yield* createReadStream(join(fileURLToPath(mirror), name));
  const address = new URL(mirror);
  address.pathname = posix.join(address.pathname, name);
  return yield* request(address);
}

async function* request(url: URL): AsyncIterable<Uint8Array> {
  const [{ fetch }, { companyAgent }] = await Promise.all([import('undici'), import('./company-network')]);
  // As a header, a password is in no message, and does not follow a redirect to another server.
  const login = url.username && Buffer.from(unescape(`${url.username}:${url.password}`)).toString('base64');
  const headers: Record<string, string> = login ? { authorization: `Basic ${login}` } : {};
  const dispatcher = companyAgent();
  const controller = new AbortController();
  const { signal } = controller;
  const silence = setTimeout(() => controller.abort(new Error('the server does not answer')), silenceLimitMs);
  try {
    const { ok, status, body } = await fetch(url.origin + url.pathname + url.search, { headers, dispatcher, signal });
    if (!ok || !body) throw new Error(`the server answered ${status}`);
    for await (const chunk of body) {
      silence.refresh();
      yield chunk;
    }
  } finally {
    clearTimeout(silence);
    await dispatcher.destroy();
  }
}
