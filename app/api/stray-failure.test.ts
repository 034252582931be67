import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { expect, onTestFinished, test } from 'vitest';
import { WebSocket } from 'ws';
import { runWithFault, spawnWithFault } from '../../e2e/faults/crash';
import { TestRepo } from '../../e2e/repos/test-repo';

// Node ends a process in which a promise fails with nobody waiting. Here one does, just as the refs are to move.
const fault = { kind: 'stray', path: '^git update-ref' };

test('a stray failure ends neither a command nor the engine of a window in the middle of a change', async () => {
  const repo = TestRepo.init();
  const base = repo.commit('base', { 'main.c': 'base\n' });
  const tip = repo.commit('wip', { 'main.c': 'wip\n' });
  const { code, stderr } = await runWithFault(repo, ['rebase', '--onto', 'HEAD~', 'HEAD'], fault);
  expect([code, stderr.includes('Nobody waits'), repo.id('HEAD'), repo.status()]).toEqual([0, true, base, '']);

  const server = spawnWithFault(repo, ['serve'], fault);
  const ended = once(server, 'close');
  onTestFinished(async () => void (server.kill(), await ended));
  let said = '';
  server.stderr.on('data', (chunk) => (said += chunk));
  const [url] = await once(createInterface(server.stdout), 'line');
  const socket = new WebSocket(new URL('api', url.replace('http', 'ws')), { origin: new URL(url).origin });
  await once(socket, 'open');
  const call = (id, route, params) =>
    new Promise((resolve) => {
      socket.on('close', () => resolve('gone'));
      socket.on('message', (data) => {
        const message = JSON.parse(String(data));
        if (message.id === id && message.type !== 'progress') resolve(message.type);
      });
      socket.send(JSON.stringify({ type: 'call', id, route, params }));
    });
  await call(1, 'repository.open', { path: repo.path });
  expect(await call(2, 'journal.reverse', { id: 1, direction: 'undo' })).toBe('result');
  expect([repo.id('HEAD'), repo.status()]).toEqual([tip, '']);
  await expect.poll(() => said).toContain('Nobody waits');
});
