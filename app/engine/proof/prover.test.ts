import { expect, test, vi } from 'vitest';
import { clean, inSession } from '../../../e2e/repos/clean';
import { TestRepo, type Files } from '../../../e2e/repos/test-repo';
import { asOid } from '../../model/git/oid';
import type { Rule } from '../../model/rules/schema';
import { Remover } from '../rules/remove';
import { Prover } from './prover';

const rules: Rule[] = [
  { kind: 'remove', patterns: ['build/'] },
  { kind: 'keep', patterns: ['*.a'] },
  { kind: 'move', from: 'old', to: 'new' },
  { kind: 'ignore', lines: [] },
  { kind: 'line-endings', way: 'history', lines: ['* text=auto'] },
];
const before = {
  'main.c': 'a\r\n',
  'build/a.o': '1',
  'build/lib.a': '1',
  'old/x.c': 'x',
  '.gitignore': 'mine\n',
  'fw.hex': ':\r\n',
};
const honest = { 'main.c': 'a\n', 'build/a.o': null, old: null, 'new/x.c': 'x', '.gitignore': 'ours\nmine\n' };

/** What the proof says of a rewrite that Git made. */
async function verdict(files: Files, ...amend: string[]) {
  const repo = TestRepo.init();
  const old = asOid(repo.commit('one', before));
  const date = repo.git('log', '--format=%cd', '--date=raw');
  repo.write({ ...honest, ...files });
  repo.git('add', '-A');
  repo.bytes(['commit', '-q', '--amend', '--no-edit', ...amend], { env: { GIT_COMMITTER_DATE: date } });
  const commits = new Map([[old, asOid(repo.id('HEAD'))]]);
  const claim = {
    rules,
    old: [old],
    commits,
    dropped: new Set<never>(),
    openings: new Set<never>(),
    closings: new Map(),
  };
  const problems = await inSession(repo, ({ repository }) => new Prover(repository).check(claim, {}));
  return problems.map(({ message }) => message.replace(/.*commit \w+, /, '')).join();
}

test.each<[Files, string]>([
  [{}, ''],
  [{ 'main.c': 'b\n' }, 'main.c differs.'],
  [{ 'main.c': null }, 'main.c is missing.'],
  [{ 'build/lib.a': null }, 'build/lib.a is missing.'],
  [{ 'new/x.c': 'y' }, 'new/x.c differs.'],
  [{ 'new/y.c': 'y' }, 'new/y.c appears.'],
  [{ 'fw.hex': ':\n' }, 'fw.hex differs.'],
  [{ '.gitignore': 'ours\n' }, '.gitignore differs.'],
])('a rewrite that also does %j', async (files, expected) => {
  expect(await verdict(files)).toBe(expected);
});

test('a changed message or author is found', async () => {
  expect(await verdict({}, '-m', 'two')).toBe('the message differs.');
  expect(await verdict({}, '--author=Other <other@example.com>')).toBe('the author differs.');
});

test('a fault in the rules keeps Apply from happening', async () => {
  const repo = TestRepo.init();
  const old = repo.commit('one', before);
  vi.spyOn(Remover.prototype, 'goes').mockImplementation((path) => path === 'main.c');
  const { status, blockers } = await clean(repo, rules);
  vi.restoreAllMocks();
  expect([status, blockers[0]?.code, repo.id('HEAD')]).toEqual(['refused', 'proof-failed', old]);
});
