import { expect, test, vi } from 'vitest';
import { clean, inSession } from '../../../e2e/repos/clean';
import { openSession, planAfter, preview, stepFor } from '../../../e2e/repos/engine';
import { type Files, TestRepo } from '../../../e2e/repos/test-repo';
import { editTree } from '../../git/objects/tree-edit';
import { asOid, modes } from '../../model/git/oid';
import { noRewrite } from '../../model/git/rewrite';
import { addStep } from '../../model/plan/add';
import { addPatch } from '../../model/plan/patches';
import type { Later } from '../../model/plan/schema';
import { behaviourOf } from '../../model/rules/kinds';
import type { CleanupRule } from '../../model/rules/schema';
import { emptyPlan } from '../plans/create';
import { Replayer } from '../preview/replayer';
import { StepRules } from '../preview/step-rules';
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
  '.gitignore': 'build/\nours\nmine\n',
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
  [{ '.gitignore': 'build/\nours\n' }, '.gitignore differs.'],
  [{ '.gitignore': 'ours\nmine\n' }, '.gitignore lacks its new lines.'],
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

/** Three commits, of which the first is edited. */
async function edited(change: { path: string; from: string; to: string }, later: Later, rule: CleanupRule) {
  const repo = TestRepo.init();
  repo.commit('one', { 'main.c': 'a\r\n', 'key.pem': 'key\n', 'other.c': 'other\n' });
  repo.commit('two', { 'b.c': 'b\n' });
  repo.commit('three', { 'c.c': 'c\n' });
  const session = await openSession(repo);
  const entry = (text: string) => ({ mode: modes.file, oid: session.keepContent(Buffer.from(text)) });
  const files = [{ path: change.path, from: entry(change.from), to: entry(change.to) }];
  const plan = addPatch(await planAfter(session, repo, null), stepFor(repo, 'HEAD~2'), { kind: 'edit', files, later });
  return { repo, session, plan: { ...plan, rules: [rule] } };
}

test('an edit of one commit alone, in a file that a rule removes, is no fault', async () => {
  const change = { path: 'key.pem', from: 'key\n', to: 'no key\n' };
  const { session, plan } = await edited(change, 'stay', { kind: 'remove', patterns: ['*.pem'] });
  expect(await preview(session, plan)).toMatchObject({ status: 'ready', blockers: [] });
});

test.each([
  ['an edited commit', 'a\r\n', 'HEAD~2'],
  ['a commit that is replayed on the cleaned history', 'a\n', 'HEAD~'],
])('a file that is lost from %s is found', async (_, from, revision) => {
  const { repo, session, plan } = await edited({ path: 'main.c', from, to: `b${from}` }, 'carry', rules[4]);
  const [id, { replay }] = [stepFor(repo, revision), Replayer.prototype];
  vi.spyOn(Replayer.prototype, 'replay').mockImplementation(async function (this: Replayer, context, step, ...rest) {
    const { tree, conflicts } = await replay.call(this, context, step, ...rest);
    const lost = step.id === id ? [{ path: 'other.c', entry: null }] : [];
    return { tree: await editTree(session.repository.store, tree, lost), conflicts };
  });
  const { blockers } = await preview(session, plan).finally(() => vi.restoreAllMocks());
  expect(blockers[0]?.message).toContain('other.c');
});

test('a file that is passed off as supplied by rules, and so outlives the revert of a first commit, is found', async () => {
  const { repo, session, plan } = await edited({ path: 'main.c', from: 'a\n', to: 'b\n' }, 'carry', rules[4]);
  const reverts = asOid(repo.id('HEAD~2'));
  const reverted = addStep(plan, 'newest', { source: null, reverts, message: 'revert\n' });
  const kept = { path: 'other.c', entry: { mode: modes.file, oid: asOid(repo.id('HEAD:other.c')) } };
  const { suppliedTo } = StepRules.prototype;
  vi.spyOn(StepRules.prototype, 'suppliedTo').mockImplementation(async function (this: StepRules, store, group) {
    return editTree(store, await suppliedTo.call(this, store, group), [kept]);
  });
  const asked = (await preview(session, reverted)).steps.flatMap(({ conflicts }) => conflicts);
  const resolutions = asked.map(({ key }) => ({ key, answer: { kind: 'side', side: 'applied' } as const }));
  const { blockers } = await preview(session, { ...reverted, resolutions }).finally(() => vi.restoreAllMocks());
  expect(blockers[0]?.message).toContain('other.c appears');
});
