// The host's own duties, with an echo in the engine's place so that a test can make it say anything.
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterEach, expect, test, vi } from 'vitest';
import { WebSocket } from 'ws';
import { maxMessageBytes } from '../../model/host/bridge';
import type { Launch } from '../../model/host/launch';
import { serve, type Served } from './serve';

const engines = vi.hoisted(() => ({ open: 0 }));

vi.mock('../../api/connection', () => ({
  connect(send: (message: unknown) => void) {
    engines.open += 1;
    return { receive: send, close: () => sleep(20).then(() => void (engines.open -= 1)) };
  },
}));
vi.mock('./assets', () => ({ listAssets: async () => async () => null }));

const tool = { tool: {} } as Launch;
let served: Served;

async function openPage() {
  const socket = new WebSocket(`${served.url.replace('http', 'ws')}api`, { origin: new URL(served.url).origin });
  await once(socket, 'open');
  return socket;
}

async function echo(socket: WebSocket, message: unknown) {
  socket.send(JSON.stringify(message));
  return JSON.parse(String((await once(socket, 'message'))[0]));
}

async function closePage(socket: WebSocket) {
  socket.close();
  while (engines.open > 0) await sleep(5);
}

afterEach(async () => {
  vi.useRealTimers();
  await served.close();
});

test('gives each page a connection, and has closed them all when it finishes', async () => {
  served = await serve({});
  const [page] = [await openPage(), await openPage()];
  expect(await echo(page, { text: 'µ\udc80', list: [1] })).toEqual({ text: 'µ\udc80', list: [1] });
  expect(engines.open).toBe(2);
  await served.close();
  expect(engines.open).toBe(0);
  expect(await served.finished).toBe(0);
});

test('drops a page that sends too much, or something other than JSON, and carries on', async () => {
  served = await serve({});
  for (const [message, code] of [
    [Buffer.alloc(maxMessageBytes + 1), 1009],
    ['{', 1007],
  ] as const) {
    const page = await openPage();
    page.send(message);
    expect((await once(page, 'close'))[0]).toBe(code);
  }
  expect(await echo(await openPage(), 'still here')).toBe('still here');
});

test.each([0, 3])('passes on an exit with code %i, then finishes with it', async (code) => {
  served = await serve(tool);
  expect(await echo(await openPage(), { type: 'exit', code })).toEqual({ type: 'exit', code });
  expect(await served.finished).toBe(code);
  expect(engines.open).toBe(0);
});

test('a tool waits for its first window and through a reload, and fails once the window stays away', async () => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  served = await serve(tool);
  await vi.advanceTimersByTimeAsync(60_000);
  await closePage(await openPage());
  await vi.advanceTimersByTimeAsync(2000);
  const reloaded = await openPage();
  await vi.advanceTimersByTimeAsync(60_000);
  expect(await echo(reloaded, 'back')).toBe('back');
  await closePage(reloaded);
  await vi.advanceTimersByTimeAsync(10_000);
  expect(await served.finished).toBe(1);
});

test('an ordinary server outlives its windows', async () => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  served = await serve({});
  await closePage(await openPage());
  await vi.advanceTimersByTimeAsync(60_000);
  expect(await echo(await openPage(), 'again')).toBe('again');
});

test.each(['SIGINT', 'SIGTERM'] as const)('%s closes every connection, and fails a tool', async (signal) => {
  const others = process.listeners(signal);
  served = await serve(tool);
  await openPage();
  for (const listener of process.listeners(signal)) if (!others.includes(listener)) listener(signal);
  expect(await served.finished).toBe(1);
  expect(engines.open).toBe(0);
  expect(process.listeners(signal)).toEqual(others);
});
