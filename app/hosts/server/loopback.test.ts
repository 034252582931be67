import { once } from 'node:events';
import { mkdirSync, mkdtempSync, writeFileSync } from 'node:fs';
import { request, type IncomingMessage } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { WebSocket } from 'ws';
import { listAssets, type Assets } from './assets';
import { listen, type Loopback } from './loopback';

let assets: Assets;
let server: Loopback;
let url: URL;
let outside: string;

beforeAll(async () => {
  const root = mkdtempSync(join(tmpdir(), 'assets-'));
  mkdirSync(join(root, 'window', 'assets'), { recursive: true });
  writeFileSync(join(root, 'window', 'index.html'), 'the page');
  writeFileSync(join(root, 'window', 'assets', 'main.js'), 'the script');
  outside = join(root, 'private.txt');
  writeFileSync(outside, 'not for the window');
  assets = await listAssets(join(root, 'window'));
  server = await listen(0, assets, (socket) => socket.send('accepted'));
  url = new URL(server.url);
});
afterAll(() => server.close());

/** Unlike fetch, sends the path and the Host exactly as given. */
async function get(path: string, headers: Record<string, string> = {}, method = 'GET') {
  const sent = request({ host: url.hostname, port: url.port, path, headers, method }).end();
  const [response] = (await once(sent, 'response')) as [IncomingMessage];
  return { status: response.statusCode, headers: response.headers, body: await text(response) };
}

async function upgrade(path: string, headers: Record<string, string>) {
  const socket = new WebSocket(`ws://${url.host}${path}`, { headers });
  return once(socket, 'message').then(
    ([data]) => (socket.close(), String(data)),
    (error: Error) => error.message,
  );
}

const refused = 'Unexpected server response: 403';

test('serves the page and its files under a strict policy', async () => {
  expect(url.hostname).toBe('127.0.0.1');
  const page = await get(`${url.pathname}?any`);
  expect(page).toMatchObject({ status: 200, body: 'the page', headers: { 'referrer-policy': 'no-referrer' } });
  expect(page.headers['cross-origin-opener-policy']).toBe('same-origin');
  expect(page.headers['content-security-policy']).toContain("default-src 'none'; script-src 'self';");
  expect(page.headers['content-security-policy']).toContain(`connect-src ws://${url.host};`);
  const script = await get(`${url.pathname}assets/main.js`, { origin: url.origin });
  expect(script).toMatchObject({ body: 'the script', headers: { 'content-type': 'text/javascript; charset=utf-8' } });
  expect(await upgrade(`${url.pathname}api`, { origin: url.origin })).toBe('accepted');
});

test('works through a port that was forwarded under another number', async () => {
  const headers = { host: 'localhost:8080', origin: 'http://localhost:8080' };
  expect((await get(url.pathname, headers)).status).toBe(200);
  expect(await upgrade(`${url.pathname}api`, headers)).toBe('accepted');
});

test("refuses a missing or wrong secret, and another server's", async () => {
  const other = await listen(0, assets, () => undefined);
  await other.close();
  for (const path of [
    '/',
    '/assets/',
    `${url.pathname.slice(0, -2)}/`,
    new URL(other.url).pathname,
    `/x${url.pathname}`,
  ]) {
    const answer = await get(path);
    expect(answer.status, path).toBe(403);
    expect(JSON.stringify(answer)).not.toContain(url.pathname);
    expect(await upgrade(`${path}api`, { origin: url.origin }), path).toBe(refused);
  }
});

test.each(['example.com', '127.0.0.1.example.com', 'example.localhost'])('refuses the Host %s', async (name) => {
  const host = `${name}:${url.port}`;
  expect((await get(url.pathname, { host })).status).toBe(403);
  expect(await upgrade(`${url.pathname}api`, { host, origin: `http://${host}` })).toBe(refused);
});

test.each(['http://example.com', 'http://127.0.0.1:1', 'null'])('refuses the Origin %s', async (origin) => {
  expect((await get(url.pathname, { origin })).status).toBe(403);
  expect(await upgrade(`${url.pathname}api`, { origin })).toBe(refused);
});

test('refuses a socket with no Origin or at another path, and other methods', async () => {
  expect(await upgrade(`${url.pathname}api`, {})).toBe(refused);
  expect(await upgrade(url.pathname, { origin: url.origin })).toBe(refused);
  expect((await get(url.pathname, {}, 'POST')).status).toBe(405);
});

test('serves nothing outside its assets', async () => {
  const paths = [
    '../private.txt',
    '%2e%2e/private.txt',
    '..%2fprivate.txt',
    '..\\private.txt',
    encodeURI(outside),
    'assets',
    '%',
  ];
  for (const path of paths) expect((await get(url.pathname + path)).status, path).toBe(404);
});

test('explains a port that is taken or impossible, and a window that is not built', async () => {
  for (const port of [Number(url.port), 70_000]) {
    await expect(listen(port, assets, () => undefined)).rejects.toMatchObject({ name: 'Refusal', code: 'port' });
  }
  await expect(listAssets(join(tmpdir(), 'absent'))).rejects.toMatchObject({ name: 'Refusal', code: 'not-built' });
});
