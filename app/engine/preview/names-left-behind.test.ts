import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ask } from '../../../e2e/repos/ask';
import { clean, filesOf } from '../../../e2e/repos/clean';
import { run } from '../../../e2e/repos/command';
import { openSession, planAfter, preview, stepFor } from '../../../e2e/repos/engine';
import { tempFolder, TestRepo } from '../../../e2e/repos/test-repo';
import type { Answer } from '../../model/conflict/schema';
import { setMessage } from '../../model/plan/edit';
import { noticesOf } from '../../model/preview/news';

// Whatever names a commit follows it, or is named before Apply as staying behind.

function withJunk() {
  const repo = TestRepo.init();
  repo.commit('first', { 'a.c': 'int  a;\n', 'a.o': 'o' });
  repo.commit('second', { 'a.c': 'int a;\n' });
  return repo;
}
const cleanUp = (repo: TestRepo, ...more: string[]) => run(repo, 'cleanup', '--remove', 'a.o', ...more);
const codes = ({ warnings }: Answer) => warnings.map(({ code }) => code);

test('notes follow a clean-up, and a rebase that leaves them says so', () => {
  const repo = withJunk();
  repo.git('notes', 'add', '-m', 'svn r41');
  cleanUp(repo);
  expect(repo.git('notes', 'show')).toBe('svn r41');
  expect(codes(run(repo, 'rebase', '--root', '--signoff', '--dry-run'))).toContain('notes-stay');
});

test('a list for blame, and a replacement, are named', () => {
  const repo = withJunk();
  expect(codes(cleanUp(repo, '--dry-run'))).not.toContain('blame-list-stale');
  repo.git('replace', '--graft', 'HEAD');
  repo.commit('list it', { '.git-blame-ignore-revs': `${repo.id('HEAD')}\n` });
  expect(codes(cleanUp(repo))).toEqual(expect.arrayContaining(['blame-list-stale', 'replacements-stay']));
});

test('the product that pins a submodule’s commits is named, and needs consent', () => {
  const product = TestRepo.init();
  product.git('-c', 'protocol.file.allow=always', 'submodule', '-q', 'add', withJunk().path, 'hal');
  product.commit('use hal');
  const answer = cleanUp(new TestRepo(join(product.path, 'hal')));
  expect([answer.error?.code, codes(answer)]).toEqual(['needs-consent', expect.arrayContaining(['superproject'])]);
});

test('the commits of a subtree keep their ids, so that the next pull finds them', async () => {
  const [repo, sdk] = [withJunk(), TestRepo.init()];
  const vendor = sdk.commit('sdk', { 'hal.c': '1\n' });
  repo.git('subtree', 'add', '-q', '-P', 'sdk', sdk.path, 'main');
  await clean(repo, [{ kind: 'ignore', lines: ['*.lst'], opening: true }]);
  expect(filesOf(repo)).toContain('.gitignore');
  expect(repo.id('HEAD^2')).toBe(vendor);
});

test('a splice brings the content of Git LFS, and names the grafts and notes that it leaves', () => {
  const [repo, older] = [withJunk(), TestRepo.init()];
  const sum = createHash('sha256').update('old manual').digest('hex');
  const stored = `.git/lfs/objects/${sum.slice(0, 2)}/${sum.slice(2, 4)}/${sum}`;
  older.commit('older', {
    [stored]: 'old manual',
    'm.pdf': `version https://git-lfs.github.com/spec/v1\noid sha256:${sum}\nsize 10\n`,
  });
  older.commit('later', { 'a.c': '0\n' });
  older.git('replace', '--graft', 'HEAD');
  older.git('notes', 'add', '-m', 'cvs');
  const answer = run(repo, 'splice', older.path);
  expect(codes(answer)).toEqual(expect.arrayContaining(['grafts-not-spliced', 'notes-not-spliced']));
  expect(repo.read(stored)).toBe('old manual');
});

test('the id map, the report and the Timeline name the signed commits', async () => {
  const repo = withJunk();
  const old = repo.git('rev-list', '--reverse', 'main').split('\n');
  const junk = repo.commit('only junk', { 'a.o': 'p' });
  const [key, map, saved] = ['key', 'map', 'saved'].map((name) => join(tempFolder(), name));
  execFileSync('ssh-keygen', ['-q', '-t', 'ed25519', '-N', '', '-f', key]);
  for (const setting of ['gpg.format=ssh', `user.signingKey=${key}`, 'commit.gpgSign=true'])
    repo.git('config', ...setting.split('='));
  expect(codes(cleanUp(repo, '--id-map', map, '--dry-run'))).toContain('ids-before-signing');
  const { stdout } = repo.respin(['cleanup', '--remove', 'a.o', '--id-map', map]);
  const now = repo.git('rev-list', '--reverse', 'main').split('\n');
  const wanted = `old new\n${old.map((id, n) => `${id} ${now[n]}\n`).join('')}${junk} ${'0'.repeat(40)}\n`;
  await ask(await openSession(repo), 'cleanup.saveAppliedIds', { id: 1, file: saved });
  expect([readFileSync(map, 'utf8'), readFileSync(saved, 'utf8')]).toEqual([wanted, wanted]);
  expect(stdout).toContain(now[1].slice(0, 7));
});

test.each([
  ['tag', 'The tag late stays'],
  ['branch', 'late would stay'],
])('a %s that appears after the preview stops Apply', async (command, said) => {
  const repo = withJunk();
  const session = await openSession(repo);
  const plan = setMessage(await planAfter(session, repo, null), stepFor(repo, 'HEAD'), 'better\n', '');
  const seen = await preview(session, plan);
  repo.git(command, 'late');
  const applying = ask(session, 'apply.run', { plan, moves: seen.moves, notices: noticesOf(seen) });
  await expect(applying).rejects.toMatchObject({
    code: 'changed-since-preview',
    message: expect.stringContaining(said),
  });
  expect(repo.subjects()).toEqual(['first', 'second']);
});
