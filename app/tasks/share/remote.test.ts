import { once } from 'node:events';
import { rmSync, writeFileSync } from 'node:fs';
import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { openSession } from '../../../e2e/repos/engine';
import { TestRepo } from '../../../e2e/repos/test-repo';
import { readJournal } from '../../engine/journal/journal';
import { noteForColleagues } from '../../model/share/note';
import { publish } from './publish';
import { reviewPublish } from './review';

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
    colleague.git(...command.replaceAll("'", '').split(' '));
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

test('refs that do not fit one command line go in several pushes, and a failure says how far it got', async () => {
  const { server, repo, session } = await rewritten();
  for (const tag of ['v2', 'v3', 'v4']) repo.git('tag', tag);
  const seen = await reviewPublish(session, 'origin', {});
  const roomForTwo = 300;
  server.git('tag', 'v4', 'main');
  const before = server.refs();
  await expect(publish(session, 'origin', seen, {}, roomForTwo)).rejects.toMatchObject({ code: 'pushed-meanwhile' });
  expect(server.refs()).toEqual(before);

  server.git('tag', '-d', 'v4');
  writeFileSync(join(server.path, 'hooks', 'update'), '#!/bin/sh\ntest $1 != refs/tags/v4\n', { mode: 0o755 });
  await expect(publish(session, 'origin', seen, {}, roomForTwo)).rejects.toThrow(/[24] of 5 are published/);
  expect([server.id('main'), readJournal(session.repository).length]).toEqual([repo.id('main'), 1]);
  rmSync(join(server.path, 'hooks', 'update'));
  await publish(session, 'origin', await reviewPublish(session, 'origin', {}), {}, roomForTwo);
  expect(server.refs()).toEqual(repo.refs().filter((line) => !line.startsWith('refs/remotes/')));
});

test('a server without atomic pushes takes one ref at a time, and one that hangs up is asked what arrived', async () => {
  const { server, repo, session } = await rewritten();
  server.git('config', 'receive.advertiseAtomic', 'false');
  const [branch, tag] = await reviewPublish(session, 'origin', {});
  await expect(publish(session, 'origin', [branch, tag], {})).rejects.toMatchObject({ code: 'not-atomic' });
  await publish(session, 'origin', [branch], {});
  expect(server.id('main')).toBe(repo.id('main'));

  if (process.platform === 'win32') return;
  const hangUp = '#!/bin/sh\ntest $1 != committed || kill -9 $PPID\n';
  writeFileSync(join(server.path, 'hooks', 'reference-transaction'), hangUp, { mode: 0o755 });
  await publish(session, 'origin', [tag], {});
  expect(server.id('v1')).toBe(repo.id('v1'));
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

test('a server that never answers can be cancelled, and no helper of Git stays connected', async () => {
  const controller = new AbortController();
  let closed;
  const session = await behindServer(({ socket }) => ((closed = once(socket, 'close')), controller.abort()));
  await expect(reviewPublish(session, 'origin', { signal: controller.signal })).rejects.toMatchObject({
    name: 'AbortError',
  });
  await closed;
});
