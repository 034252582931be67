import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { clean } from '../../../e2e/repos/clean';
import { hasSshd, overHttp, overSsh } from '../../../e2e/repos/servers';
import { catchUpIn, publishTicked } from '../../../e2e/repos/share';
import { removal, team } from '../../../e2e/repos/team';
import { tempFolder, type TestRepo } from '../../../e2e/repos/test-repo';

beforeEach(() => void vi.stubEnv('no_proxy', '127.0.0.1'));
afterEach(() => void vi.unstubAllEnvs());

function script(text: string, file = join(tempFolder(), 'script')): string {
  writeFileSync(file, `#!/bin/sh\n${text}\n`, { mode: 0o755 });
  return file;
}

const signIn = (repo: TestRepo, password: string) =>
  repo.git('config', 'credential.helper', `!f() { echo username=ann; echo password=${password}; }; f`);

async function cleanedOverHttp() {
  const { server, ann, bob } = team();
  const http = await overHttp(server);
  for (const repo of [ann, bob]) {
    repo.git('remote', 'set-url', 'origin', http.url);
    signIn(repo, 'right');
  }
  await clean(ann, [removal]);
  return { server, ann, bob, http };
}

test('over HTTP: a wrong password, a hook, a ban on rewriting, and then the whole team', async () => {
  const { server, ann, bob } = await cleanedOverHttp();
  const before = server.refs();
  signIn(ann, 'wrong');
  await expect(publishTicked(ann)).rejects.toMatchObject({ code: 'sign-in-needed' });
  signIn(ann, 'right');

  const hook = script(
    'test $1 != refs/tags/v1 || { echo Releases stay; exit 1; }',
    join(server.path, 'hooks', 'update'),
  );
  await expect(publishTicked(ann)).rejects.toThrow(
    /refused v1 \(hook declined\), and nothing there was changed.*Releases stay/s,
  );
  script('', hook);
  server.git('config', 'receive.denyNonFastForwards', 'true');
  await expect(publishTicked(ann)).rejects.toThrow('refused main (non-fast-forward), and nothing there was changed');
  expect(server.refs()).toEqual(before);

  server.git('config', 'receive.denyNonFastForwards', 'false');
  await publishTicked(ann);
  await catchUpIn(bob);
  expect([bob.id('main'), bob.id('v1')]).toEqual([ann.id('main'), ann.id('v1')]);
});

test('a connection that is cut says whether the push arrived', async () => {
  const { server, ann, http } = await cleanedOverHttp();
  const before = server.refs();
  http.cut = 'before';
  await expect(publishTicked(ann)).rejects.toThrow(/broke.*Nothing has arrived/s);
  expect(server.refs()).toEqual(before);

  http.cut = 'after';
  await publishTicked(ann);
  expect([server.id('main'), ann.id('origin/main')]).toEqual([ann.id('main'), ann.id('main')]);
});

test('the remote’s proxy is used for every request, also with a push address', async () => {
  const { server, ann, http } = await cleanedOverHttp();
  for (const name of ['no_proxy', 'NO_PROXY']) vi.stubEnv(name, '');
  ann.git('config', 'remote.origin.proxy', http.url);
  ann.git('config', 'remote.origin.pushurl', `${http.url}.`);
  await publishTicked(ann);
  expect([server.id('main'), http.requests.filter((url) => !url.startsWith('http:'))]).toEqual([ann.id('main'), []]);
});

test.skipIf(!hasSshd)(
  'over SSH: a key with a passphrase is refused without a prompt, and works with SSH_ASKPASS',
  async () => {
    const { server, ann, bob } = team();
    const { url, command } = await overSsh(server);
    for (const repo of [ann, bob]) {
      repo.git('remote', 'set-url', 'origin', url);
      repo.git('config', 'core.sshCommand', command);
    }
    await clean(ann, [removal]);
    vi.stubEnv('SSH_ASKPASS', '');
    await expect(publishTicked(ann)).rejects.toMatchObject({ code: 'sign-in-needed' });

    vi.stubEnv('SSH_ASKPASS', script('echo right'));
    await publishTicked(ann);
    await catchUpIn(bob);
    expect([server.id('main'), bob.id('main')]).toEqual([ann.id('main'), ann.id('main')]);
  },
);
