import { once } from 'node:events';
import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import { expect, onTestFinished, test, vi } from 'vitest';
import { openSession } from '../../e2e/repos/engine';
import { TestRepo } from '../../e2e/repos/test-repo';
import { noteForColleagues } from './note';
import { publish, reviewPublish } from './publish';

async function rewritten() {
  const server = TestRepo.init('--bare');
  const repo = TestRepo.init();
  repo.commit('Start', { 'main.c': 'one\n' });
  repo.commit('Tune', { 'main.c': 'two\n' });
  repo.git('tag', '-a', '-m', 'One', 'v1');
  repo.git('remote', 'add', 'origin', server.path);
  repo.git('push', '-qu', 'origin', 'main', 'v1');
  const colleague = repo.copy();
  repo.git('commit', '--amend', '-m', 'Tune the filter');
  repo.git('tag', '-fa', '-m', 'One', 'v1');
  return { server, repo, colleague, session: await openSession(repo) };
}

test('a rewrite is published, and the note brings a colleague across', async () => {
  const { server, repo, colleague, session } = await rewritten();
  const outgoing = await reviewPublish(session, 'origin', {});
  expect(outgoing).toMatchObject([
    { kind: 'replaces', replaces: 1, lost: [] },
    { name: 'refs/tags/v1', kind: 'replaces' },
  ]);
  await publish(session, 'origin', outgoing, {});
  expect([server.id('main'), server.id('v1'), repo.id('origin/main')]).toEqual([
    repo.id('main'),
    repo.id('v1'),
    repo.id('main'),
  ]);

  colleague.commit('Own work', { 'own.c': 'own\n' });
  for (const [command] of noteForColleagues('origin', outgoing).matchAll(/(?<=^ {2}git ).*/gm))
    colleague.git(...command.split(' '));
  expect([colleague.subjects(), colleague.id('v1')]).toEqual([['Start', 'Tune the filter', 'Own work'], repo.id('v1')]);
});

test('what someone pushed meanwhile stops everything, even after a background fetch', async () => {
  const { server, repo, colleague, session } = await rewritten();
  const seen = await reviewPublish(session, 'origin', {});
  colleague.commit('Own work', { 'own.c': 'own\n' });
  colleague.git('push', '-q');
  const before = server.refs();
  expect((await reviewPublish(session, 'origin', {}))[0]?.kind).toBe('unfetched');
  repo.git('fetch', '-q');
  await expect(publish(session, 'origin', seen, {})).rejects.toMatchObject({ code: 'pushed-meanwhile' });
  expect(server.refs()).toEqual(before);
  expect((await reviewPublish(session, 'origin', {}))[0]?.lost).toMatchObject([{ subject: 'Own work' }]);

  server.git('config', 'receive.denyNonFastForwards', 'true');
  await expect(publish(session, 'origin', await reviewPublish(session, 'origin', {}), {})).rejects.toMatchObject({
    code: 'push-refused',
  });
  expect(server.refs()).toEqual(before);
});

async function behindServer(listener: RequestListener, user = '') {
  const server = createServer(listener).listen(0, '127.0.0.1');
  await once(server, 'listening');
  vi.stubEnv('no_proxy', '127.0.0.1');
  onTestFinished(() => void (server.close().closeAllConnections(), vi.unstubAllEnvs()));
  const repo = TestRepo.init();
  repo.git('remote', 'add', 'origin', `http://${user}127.0.0.1:${(server.address() as AddressInfo).port}/panel.git`);
  return openSession(repo);
}

test('a server that wants a password gets a refusal, not a prompt', async () => {
  const session = await behindServer(
    (_, response) => response.writeHead(401, { 'WWW-Authenticate': 'Basic' }).end(),
    'token@',
  );
  const refusal = await reviewPublish(session, 'origin', {}).catch((error) => error);
  expect([refusal.code, refusal.message.includes('token')]).toEqual(['sign-in-needed', false]);
});

test('a server that never answers can be cancelled', async () => {
  const controller = new AbortController();
  const session = await behindServer(() => controller.abort());
  await expect(reviewPublish(session, 'origin', { signal: controller.signal })).rejects.toMatchObject({
    name: 'AbortError',
  });
});
