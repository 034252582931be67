import { expect, test } from 'vitest';
import { withDetour } from '../../../e2e/model/plans-features';
import { ask } from '../../../e2e/repos/ask';
import { filesOf } from '../../../e2e/repos/clean';
import { run } from '../../../e2e/repos/command';
import { apply, openSession, planAfter, preview, stepFor } from '../../../e2e/repos/engine';
import { type Files, lines, tempFolder, TestRepo } from '../../../e2e/repos/test-repo';
import { asOid, modes } from '../../model/git/oid';
import { addStep } from '../../model/plan/add';
import { setAction, setFollows, setMessage, setScope } from '../../model/plan/edit';
import { stepId } from '../../model/plan/graph';
import { addPatch, untrack } from '../../model/plan/patches';
import type { Patch } from '../../model/plan/schema';
import { squashInto } from '../../model/plan/selection';
import type { Rule } from '../../model/rules/schema';

const rules: Rule[] = [
  { kind: 'remove', patterns: ['*.pem'] },
  { kind: 'ignore', lines: [] },
  { kind: 'line-endings', way: 'history', lines: ['* text=auto'] },
];

async function project() {
  const repo = TestRepo.init();
  repo.commit('first', { 'main.c': lines().replaceAll('\n', '\r\n') });
  repo.commit('second', { 'a.c': 'a\r\n', 'b.c': 'b\r\n', 'secret.pem': 'key\n' });
  const session = await openSession(repo);
  return { repo, session, plan: await planAfter(session, repo, null), id: stepFor(repo, 'HEAD') };
}
const split = { shares: [{ path: 'b.c', parts: 1 }], messages: ['a\n', 'b\n'] };
const everyPath = (repo: TestRepo) => [...new Set(repo.git('log', '--format=', '--name-only').split('\n'))].sort();

test('rules cover the parts of a split', async () => {
  const { repo, session, plan, id } = await project();
  await apply(session, { ...(await ask(session, 'changes.split', { plan, id, ...split })), rules });
  expect(repo.subjects()).toEqual(['first', 'a', 'b']);
  expect(everyPath(repo)).toEqual(['.gitattributes', '.gitignore', 'a.c', 'b.c', 'main.c']);
  expect(repo.git('log', '-p')).not.toContain('\r');
});

test('a split that was made under rules loses nothing when the rules are taken out', async () => {
  const { repo, session, plan, id } = await project();
  const tree = repo.id('HEAD^{tree}');
  await apply(session, {
    ...(await ask(session, 'changes.split', { plan: { ...plan, rules }, id, ...split })),
    rules: [],
  });
  expect([repo.subjects(), repo.id('HEAD^{tree}')]).toEqual([['first', 'a', 'b'], tree]);
});

test('a change that is moved to an earlier commit goes through the rules, and a change-over follows edits', async () => {
  const { repo, session, plan, id } = await project();
  const moved = await ask(session, 'changes.move', { plan, id, shares: split.shares, target: stepFor(repo, 'HEAD~') });
  await apply(session, { ...moved, rules: [rules[0], { ...rules[2], way: 'change-over' }] });
  expect(repo.subjects()).toEqual(['first', 'second', 'Normalize line endings']);
  expect([filesOf(repo, 'HEAD~2'), filesOf(repo, 'HEAD~')]).toEqual([
    ['b.c', 'main.c'],
    ['a.c', 'b.c', 'main.c'],
  ]);
  expect(['HEAD~:b.c', 'HEAD:b.c'].map((name) => repo.bytes(['show', name]).toString())).toEqual(['b\r\n', 'b\n']);
});

/** A rule that ends with the third commit, and an edit of the LF version of a file that is stored with CRLF. */
async function editedUnder(rule: Rule, path = 'main.c') {
  const repo = TestRepo.init();
  const main = lines().replaceAll('\n', '\r\n');
  repo.commit('first', { [path.replace('fw', 'src')]: main, 'key.pem': lines() });
  repo.commit('second', { 'a.c': 'a\n', 'key.pem': lines({ 1: 'second' }) });
  const to = repo.commit('third', { 'b.c': 'b\n', 'key.pem': lines({ 1: 'third' }) });
  repo.commit('fourth', { 'c.c': 'c\n' });
  repo.commit('fifth', { 'd.c': 'd\n' });
  const session = await openSession(repo);
  const [from, edited] = [lines(), lines({ 9: 'edited' })].map((text) => ({
    mode: modes.file,
    oid: session.keepContent(Buffer.from(text)),
  }));
  const plan = addPatch(await planAfter(session, repo, null), stepFor(repo, 'HEAD~4'), {
    kind: 'edit',
    files: [{ path, from, to: edited }],
    later: 'carry',
  });
  return { repo, session, plan: { ...plan, rules: [{ ...rule, range: { from: null, to } }, rules[2]] } };
}

test('a file comes back after its range, though the commit there is dropped', async () => {
  const { repo, session, plan } = await editedUnder(rules[0]);
  await apply(session, setAction(plan, [stepFor(repo, 'HEAD~')], 'drop'));
  expect(filesOf(repo, 'HEAD~')).not.toContain('key.pem');
  expect([repo.git('show', 'HEAD:key.pem'), repo.git('show', 'HEAD:main.c')]).toEqual(
    [lines({ 1: 'third' }), lines({ 9: 'edited' })].map((text) => text.trimEnd()),
  );
});

test('it comes back without what a dropped commit did to it, and a conflict that the rule hid is asked', async () => {
  const { repo, session, plan } = await editedUnder(rules[0]);
  const dropping = setAction(plan, [stepFor(repo, 'HEAD~3')], 'drop');
  const conflicts = (await preview(session, dropping)).steps.flatMap((step) => step.conflicts);
  expect(conflicts.map(({ path }) => path)).toEqual(['key.pem']);
  const resolutions = [{ key: conflicts[0].key, answer: { kind: 'side', side: 'placed' } as const }];
  await apply(session, { ...dropping, resolutions });
  expect(repo.git('show', 'HEAD:key.pem')).toBe(lines().trimEnd());
});

test('an edit of a moved file goes back with it at the end of the range, whichever commit is there', async () => {
  const { repo, session, plan } = await editedUnder({ kind: 'move', from: 'src', to: 'fw' }, 'fw/main.c');
  await apply(session, setAction(plan, [stepFor(repo, 'HEAD~')], 'drop'));
  expect(['HEAD~:fw/main.c', 'HEAD:src/main.c'].map((name) => `${repo.git('show', name)}\n`)).toEqual(
    Array(2).fill(lines({ 9: 'edited' })),
  );
  expect(filesOf(repo)).not.toContain('fw/main.c');
});

test('an edit in a moved folder leaves the lines that rules add to .gitignore as they are', async () => {
  const repo = TestRepo.init();
  repo.commit('first', { 'src/main.c': 'main\n', 'src/build/main.o': 'object' });
  repo.commit('second', { 'a.c': 'a\n' });
  const session = await openSession(repo);
  const to = { mode: modes.file, oid: session.keepContent(Buffer.from('new\n')) };
  const edit: Patch = { kind: 'edit', files: [{ path: 'fw/new.h', from: null, to }], later: 'carry' };
  const plan = addPatch(await planAfter(session, repo, null), stepFor(repo, 'HEAD'), edit);
  const moving: Rule[] = [
    { kind: 'remove', patterns: ['/src/build/'] },
    rules[1],
    { kind: 'move', from: 'src', to: 'fw' },
  ];
  await apply(session, { ...plan, rules: moving });
  expect(repo.git('diff', '--name-only', 'HEAD~', 'HEAD').split('\n')).toEqual(['a.c', 'fw/new.h']);
});

test('an import leaves out what the copy ignores, unless it is tracked today', () => {
  const repo = TestRepo.init();
  repo.commit('today', { 'app.c': '2\n', 'vendor.h': '2\n' });
  const copy = new TestRepo(tempFolder());
  copy.write({ 'app.c': '1\n', 'vendor.h': '1\n', 'wifi.h': 'made up\n', '.gitignore': '*.h\n' });
  const { copies } = run(repo, 'import', copy.path);
  expect(filesOf(repo, 'HEAD~')).toEqual(['.gitignore', 'app.c', 'vendor.h']);
  expect(copies[0].leftOut).toEqual([{ path: 'wifi.h', why: 'named by .gitignore' }]);
});

test('a second first commit that edits and rules empty between them stays for its merge', async () => {
  const { repo, session } = await project();
  repo.git('switch', '-q', '--orphan', 'other');
  const root = repo.commit('other', { 'other.c': 'c\n', 'other.pem': 'key\n' });
  repo.git('switch', '-q', 'main');
  repo.git('merge', '-q', '--allow-unrelated-histories', '-m', 'join', 'other');
  repo.git('branch', '-qD', 'other');
  const plan = untrack(await planAfter(session, repo, null), stepId(root), ['other.c']);
  await apply(session, { ...plan, rules: [rules[0]] });
  expect([repo.git('log', '-1', '--format=%s', 'HEAD^2'), filesOf(repo, 'HEAD^2')]).toEqual(['other', []]);
});

test('a tag that follows gets the edits, though the rules leave out its commit', async () => {
  const { repo, session, id } = await project();
  repo.commit('only a key', { 'secret.pem': 'new key\n' });
  repo.git('tag', 'v1');
  const plan = setMessage(await planAfter(session, repo, null), id, 'better\n', '');
  await apply(session, { ...setFollows(plan, 'refs/tags/v1', true), rules });
  expect([repo.subjects('v1'), repo.id('v1')]).toEqual([['first', 'better'], repo.id('main')]);
});

test('first commits that are taken apart or flattened do not conflict with added lines, where a folder becomes the top', async () => {
  const repo = TestRepo.init();
  repo.commit('first', { '.gitattributes': '*.pdf -text\n', 'inc/a.h': 'h\n', 'a.c': 'a\n' });
  repo.commit('second', { 'main.c': 'c\n' });
  const [id, target] = [stepFor(repo, 'HEAD~'), stepFor(repo, 'HEAD')];
  repo.git('switch', '-q', '--orphan', 'other');
  repo.commit('other', { 'other.c': 'c\n' });
  repo.git('switch', '-q', 'main');
  repo.git('merge', '-q', '--allow-unrelated-histories', '-m', 'join', 'other');
  const session = await openSession(repo);
  const plan = await ask(session, 'plan.flatten', { plan: await planAfter(session, repo, null) });
  const shares = [{ path: 'a.c', parts: 1 }];
  const moved = await ask(session, 'changes.move', { plan, id, shares, target });
  const { status } = await preview(session, { ...moved, rules: [{ kind: 'move', from: 'inc', to: '' }, rules[2]] });
  expect(status).toBe('ready');
});

test.each<Files>([{}, { '.gitattributes': '*.pdf -text\n' }])(
  'the revert of a first commit with %j, replayed on the cleaned history, leaves what rules supply',
  async (own) => {
    const repo = TestRepo.init();
    const first = asOid(repo.commit('first', { 'a.c': 'a\n', ...own }));
    repo.commit('second', { 'main.c': 'old\r\n' });
    const session = await openSession(repo);
    const [from, to] = ['old\n', 'new\n'].map((text) => ({
      mode: modes.file,
      oid: session.keepContent(Buffer.from(text)),
    }));
    const edit: Patch = { kind: 'edit', files: [{ path: 'main.c', from, to }], later: 'carry' };
    const edited = addPatch(await planAfter(session, repo, null), stepFor(repo, 'HEAD'), edit);
    const plan = addStep(edited, 'newest', { source: null, reverts: first, message: 'revert\n' });
    await apply(session, { ...plan, rules: [rules[2]] });
    expect([filesOf(repo, 'HEAD'), repo.read('.gitattributes')]).toEqual([
      ['.gitattributes', 'main.c'],
      '* text=auto\n',
    ]);
  },
);

test('a range that starts at a squashed commit covers each side that builds on the commit which it joins', async () => {
  const repo = TestRepo.init();
  repo.commit('first', { 'a.c': 'a\n' });
  repo.git('switch', '-qc', 'side');
  repo.commit('side', { 'side.c': 'side\n' });
  repo.git('switch', '-q', 'main');
  const from = asOid(repo.commit('second', { 'b.c': 'b\n' }));
  repo.git('merge', '-q', '-m', 'join', 'side');
  const session = await openSession(repo);
  const plan = setAction(await planAfter(session, repo, null), [stepId(from)], 'squash');
  const content = session.keepContent(Buffer.from('terms\n'));
  const rule: Rule = { kind: 'inject', path: 'LICENSE', content, where: 'missing', range: { from, to: null } };
  await apply(session, { ...plan, rules: [rule] });
  expect(filesOf(repo, 'HEAD^2')).toEqual(['LICENSE', 'a.c', 'b.c', 'side.c']);
});

test('previews of one plan that are asked for together are worked out once, and outlive a cancel of the first', async () => {
  const repo = TestRepo.init();
  repo.commit('one', { 'a.c': 'a\n', 'a.o': 'object\n' });
  const session = await openSession(repo);
  const plan = { ...(await planAfter(session, repo, null)), rules: [{ kind: 'remove', patterns: ['*.o'] }] };
  const [one, other] = await Promise.all([session.preview(plan), session.preview(plan)]);
  expect(other).toBe(one);
  const cancel = new AbortController();
  const first = session.preview(plan, { signal: cancel.signal, progress: () => cancel.abort() });
  const second = session.preview(plan);
  await expect(first).rejects.toMatchObject({ name: 'AbortError' });
  expect(await second).not.toBe(one);
  expect((await second).preview).toEqual(one.preview);
});

test('a branch that comes to stand on the start of a range is covered by it', async () => {
  const repo = TestRepo.init();
  const root = repo.commit('root', { 'a.c': 'a\n' });
  repo.git('switch', '-qc', 'topic');
  repo.commit('topic', { 't.c': 't\n' });
  repo.git('switch', '-q', 'main');
  const start = repo.commit('manual', { 'docs/manual.txt': 'read\n' });
  const session = await openSession(repo);
  const squashed = squashInto(
    await planAfter(session, repo, null),
    [stepFor(repo, start)],
    stepFor(repo, root),
    'fixup',
  );
  const rules = [{ kind: 'move', from: 'docs', to: 'manuals', range: { from: start, to: null } }];
  await apply(session, { ...setScope(squashed, { follow: ['refs/heads/topic'] }), rules });
  expect(filesOf(repo, 'topic')).toEqual(['a.c', 'manuals/manual.txt', 't.c']);
});

test('a commit that is replayed as cleaned, straight on a first commit that rules make, passes the proof', async () => {
  const repo = TestRepo.init();
  const root = repo.commit('root', { 'a.c': 'a\n' });
  repo.commit('second', { 'b.c': 'b\n' });
  const session = await openSession(repo);
  const dropped = setAction(await planAfter(session, repo, null), [stepFor(repo, root)], 'drop');
  const rules = [
    { kind: 'ignore', lines: ['*.lst'], opening: true },
    { kind: 'line-endings', lines: ['* text=auto'], way: 'history' },
  ];
  expect((await preview(session, { ...withDetour(session, dropped, '\n'), rules })).blockers).toEqual([]);
});
