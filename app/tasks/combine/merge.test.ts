import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { apply, openSession, planAfter } from '../../../e2e/repos/engine';
import { lines, tempFolder, TestRepo } from '../../../e2e/repos/test-repo';
import { catchUp } from '../../engine/plans/rescope';
import { merge } from '../../model/combine/merge-plan';
import { asOid } from '../../model/git/oid';
import { makeChange } from './branches/change';
import { mergeFacts } from './merge-facts';
import { verifyTag } from './verify-tag';

function diverged(): TestRepo {
  const repo = TestRepo.init();
  repo.commit('Start', { 'main.c': lines() });
  repo.git('branch', 'topic');
  repo.commit('Release', { 'main.c': lines({ 1: 'release' }) });
  repo.git('tag', '-a', '-m', 'One', 'v1');
  repo.commit('Unreleased', { 'new.c': 'new\n' });
  repo.git('switch', '-q', 'topic');
  repo.commit('Feature', { 'main.c': lines({ 9: 'feature' }) });
  return repo;
}

test('a merge is Git’s, also after the branch moved under the draft', async () => {
  const repo = diverged();
  const session = await openSession(repo);
  const draft = merge(await planAfter(session, repo, null), asOid(repo.id('main')), 'Merge\n');
  const tip = asOid(repo.commit('Meanwhile', { 'other.c': 'other\n' }));
  const oracle = repo.copy();
  oracle.git('merge', 'main');
  await apply(session, await catchUp(session.repository, draft, tip));
  expect([repo.git('log', '-1', '--format=%T %P'), repo.status()]).toEqual([
    oracle.git('log', '-1', '--format=%T %P'),
    '',
  ]);
});

test('a back merge is noticed, and the nearest release offered', async () => {
  const repo = diverged();
  const session = await openSession(repo);
  const facts = (branch: string, other: string) =>
    mergeFacts(session, `refs/heads/${branch}`, asOid(repo.id(other)), `refs/heads/${other}`, {});
  expect(await facts('topic', 'main')).toMatchObject({
    isBackMerge: true,
    release: { name: 'refs/tags/v1', behind: 1 },
  });
  expect(await facts('main', 'topic')).toMatchObject({
    isBackMerge: false,
    release: null,
    summary: 'Brings in 1 commit:\n  Feature',
  });
});

test.each(['openpgp', 'ssh'])('tags signed with a real %s key are told apart', async (format) => {
  const repo = diverged();
  const home = tempFolder();
  const run = (program: string, ...args: string[]) => execFileSync(program, args, { stdio: 'pipe' });
  const signers = join(home, 'signers');
  let forget = () => writeFileSync(signers, '');
  repo.git('config', 'gpg.format', format);
  if (format === 'ssh') {
    run('ssh-keygen', '-t', 'ed25519', '-N', '', '-f', join(home, 'key'));
    writeFileSync(signers, `user@example.com ${readFileSync(join(home, 'key.pub'))}`);
    repo.git('config', 'user.signingKey', join(home, 'key'));
    repo.git('config', 'gpg.ssh.allowedSignersFile', signers);
  } else {
    vi.stubEnv('GNUPGHOME', home);
    onTestFinished(() => void (run('gpgconf', '--homedir', home, '--kill', 'all'), vi.unstubAllEnvs()));
    run('gpg', '--batch', '--passphrase', '', '--quick-gen-key', 'Test User <user@example.com>', 'ed25519');
    forget = () => void vi.stubEnv('GNUPGHOME', tempFolder());
  }
  const session = await openSession(repo);
  const state = async (oid: string) => (await verifyTag(session.repository, asOid(oid))).state;
  await makeChange(session, { kind: 'tag', name: 'v2', at: asOid(repo.id('main')), message: 'Genuine', signed: true });
  expect(repo.tries(['verify-tag', 'v2'])).toBe(true);
  const input = repo.bytes(['cat-file', 'tag', 'v2']).toString().replace('Genuine', 'Altered');
  const altered = repo.bytes(['mktag'], { input }).toString().trim();
  expect([await state(repo.id('v2')), await state(altered), await state(repo.id('v1'))]).toEqual([
    'good',
    'bad',
    'unsigned',
  ]);
  forget();
  expect(await state(repo.id('v2'))).toBe('unknown-key');
});
