import { expect, test, vi } from 'vitest';
import { clean, inSession } from '../../../e2e/repos/clean';
import { type Files, TestRepo } from '../../../e2e/repos/test-repo';
import { asOid } from '../../model/git/oid';
import { noRewrite } from '../../model/git/rewrite';
import { behaviourOf } from '../../model/rules/kinds';
import type { CleanupRule } from '../../model/rules/schema';
import { emptyPlan } from '../plans/create';
import { Remover } from '../rules/remove';

const main = 'refs/heads/main';
const rules: CleanupRule[] = [
  { kind: 'remove', patterns: ['build/'] },
  { kind: 'keep', patterns: ['*.a'] },
  { kind: 'move', from: 'old', to: 'new' },
  { kind: 'ignore', lines: ['ours'] },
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
const honest = {
  'main.c': 'a\n',
  'build/a.o': null,
  old: null,
  'new/x.c': 'x',
  '.gitignore': 'ours\nmine\n',
  '.gitattributes': '* text=auto\n',
};

/** What the proof says of a rewrite that Git made. */
async function verdict(files: Files, ...amend: string[]) {
  const repo = TestRepo.init();
  const old = asOid(repo.commit('one', before));
  const date = repo.git('log', '--format=%cd', '--date=raw');
  repo.write({ ...honest, ...files });
  // Git stores these bytes, whatever .gitattributes says.
  repo.write({ '.git/info/attributes': '* -text\n' });
  repo.git('add', '-A');
  repo.write({ '.git/info/attributes': null });
  const env = { GIT_COMMITTER_DATE: date };
  repo.bytes(['commit', '-q', '--amend', '--no-edit', ...amend], { env });
  const now = asOid(repo.id('HEAD'));
  repo.git('update-ref', 'HEAD', old);
  const rewrite = { ...noRewrite, commits: new Map([[old, now]]), moves: [{ name: main, from: old, to: now }] };
  const problems = await inSession(repo, async (session) => {
    const { refs, config } = await session.snapshot();
    const claim = {
      plan: { ...emptyPlan(main, old), rules },
      refs,
      rewrite,
      unedited: rewrite,
      rules: rules.map(behaviourOf),
      commits: [now],
      made: new Map(),
      grafted: [],
      steps: [],
      results: new Map(),
      trees: new Map(),
      heads: new Map(),
    };
    return session.previewer.rewriter.toolsFor(config).prover.check(claim, {});
  });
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
  [{ 'build/a.o': '1' }, 'build/a.o is still there.'],
  [{ 'main.c': 'a\r\n' }, 'main.c still has CRLF.'],
  [{ 'old/x.c': 'x', 'new/x.c': null }, 'new/x.c is missing.,old/x.c appears.,old/x.c has not moved.'],
  [{ '.gitattributes': null, 'main.c': 'a\r\n' }, '.gitattributes lacks its new lines.'],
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
