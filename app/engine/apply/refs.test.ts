import { chmodSync, mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { everything, filesUnder, rebase, run } from '../../../e2e/repos/command';
import { apply, openSession, planAfter, preview, stepFor } from '../../../e2e/repos/engine';
import { tempFolder, TestRepo } from '../../../e2e/repos/test-repo';
import { setAction, setFollows } from '../../model/plan/edit';
import { moveSteps } from '../../model/plan/move';
import { applyPlan } from './apply';

/** base - a - b - c, each with a file of its own. */
function series() {
  const repo = TestRepo.init();
  const [base, a, b, c] = ['base', 'a', 'b', 'c'].map((name) => repo.commit(name, { [name]: `${name}\n` }));
  return { repo, base, a, b, c, dropA: [`drop ${a}`, `pick ${b}`, `pick ${c}`] };
}

function addHook(repo, name, script) {
  mkdirSync(join(repo.path, '.git', 'hooks'), { recursive: true });
  repo.write({ [`.git/hooks/${name}`]: `#!/bin/sh\n${script}\n` });
  chmodSync(join(repo.path, '.git', 'hooks', name), 0o755);
}

test('a branch that another work tree has checked out is left behind, and Respin says so', () => {
  const { repo, base, b, dropA } = series();
  repo.git('worktree', 'add', '-q', '-b', 'side', join(tempFolder(), 'side'), b);
  const answer = rebase(repo, dropA, '--update-refs', base);
  expect(answer.refs.map(({ name }) => name)).toEqual(['refs/heads/main']);
  expect(answer.warnings.map(({ code }) => code)).toContain('checked-out-elsewhere');
  expect(repo.id('side')).toBe(b);
  expect(run(repo, 'rebase', '--onto', base, 'side~', 'side')).toMatchObject({
    code: 2,
    error: { code: 'checked-out-elsewhere' },
  });
});

test('undo refuses to move a branch that has since been checked out elsewhere', () => {
  const { repo, base, b, dropA } = series();
  repo.git('branch', 'side', b);
  rebase(repo, dropA, '--update-refs', base);
  repo.git('worktree', 'add', '-q', join(tempFolder(), 'side'), 'side');
  const before = everything(repo);
  expect(run(repo, 'undo')).toMatchObject({ code: 2, error: { code: 'checked-out-elsewhere' } });
  expect(everything(repo)).toEqual(before);
});

test('commits that were always empty stay with their branches, and a ref on a dropped commit goes to its parent', () => {
  const { repo, base, a, b, c } = series();
  const empty = repo.commit('marker');
  repo.git('branch', 'on-empty');
  repo.git('branch', 'on-dropped', b);
  const last = repo.commit('last', { last: '' });
  rebase(repo, [`pick ${a}`, `drop ${b}`, `pick ${c}`, `pick ${empty}`, `pick ${last}`], '--update-refs', base);
  expect(repo.subjects()).toEqual(['base', 'a', 'c', 'marker', 'last']);
  expect(repo.id('on-empty')).toBe(repo.id('main~'));
  expect(repo.id('on-dropped')).toBe(a);
});

test('a branch that shares the tip is offered, can stay, and loses no commit if it follows; was/ never follows', async () => {
  const { repo, base, b, c } = series();
  for (const name of ['backup', 'was/main']) repo.git('branch', name);
  repo.git('branch', 'stacked', b);
  const session = await openSession(repo);
  const plan = moveSteps(await planAfter(session, repo, base), [stepFor(repo, b), stepFor(repo, c)], 0);
  const staying = await preview(session, plan);
  expect(staying.followers.map(({ ref }) => ref)).toEqual(['refs/heads/backup', 'refs/heads/stacked']);
  expect(staying.moves.map(({ name }) => name)).toEqual(['refs/heads/main']);

  await apply(
    session,
    ['backup', 'stacked', 'was/main'].reduce((so, name) => setFollows(so, `refs/heads/${name}`, true), plan),
  );
  for (const name of ['main', 'backup', 'stacked']) expect(repo.subjects(name)).toEqual(['base', 'b', 'c', 'a']);
  expect(repo.id('was/main')).toBe(c);
});

test("a following branch brings its own commits, and the preview's ids are the applied ids", async () => {
  const { repo, base, a, b } = series();
  repo.git('checkout', '-q', '-b', 'side', b);
  repo.commit('own', { own: '' });
  repo.git('checkout', '-q', 'main');
  const session = await openSession(repo);
  const plan = setFollows(
    setAction(await planAfter(session, repo, base), [stepFor(repo, a)], 'drop'),
    'refs/heads/side',
    true,
  );
  const untouched = filesUnder(repo.path, '');
  const seen = await preview(session, plan);
  expect(filesUnder(repo.path, '')).toEqual(untouched);
  await apply(await openSession(repo), plan);
  expect(seen.moves.map(({ to }) => to)).toEqual([repo.id('main'), repo.id('side')]);
  expect(repo.subjects('side')).toEqual(['base', 'b', 'own']);
  expect(repo.id('side~')).toBe(repo.id('main~'));
});

test.each([
  [[], 'was/main'],
  [['was/main'], 'was/main-2'],
  [['was/main/x', 'was/Main-2'], 'was/main-3'],
  [['was'], 'was-2/main'],
])('with the branches %j, the old history is kept as %s', (existing, name) => {
  const { repo, base, c, dropA } = series();
  for (const branch of existing) repo.git('branch', branch, base);
  rebase(repo, dropA, '--keep-old', base);
  expect(repo.id(name)).toBe(c);
});

test('a shallow boundary never becomes a root', () => {
  const { repo: origin, b, c } = series();
  const repo = new TestRepo(tempFolder());
  repo.git('clone', '-q', '--depth=3', '--no-local', origin.path, '.');
  expect(run(repo, 'rebase', '--root')).toMatchObject({ code: 2, error: { code: 'shallow' } });
  expect(rebase(repo, [`pick ${c}`, `pick ${b}`], '--yes', 'HEAD~2').status).toBe('applied');
  repo.git('fetch', '-q', '--unshallow');
  expect(repo.subjects()).toEqual(['base', 'a', 'c', 'b']);
});

test('replace refs and grafts are not made permanent', () => {
  const { repo, base, b, c } = series();
  repo.git('replace', '--graft', b, base);
  repo.write({ '.git/info/grafts': `${c} ${base}\n` });
  const fixup = repo.commit('fixup! base', { base: 'better\n' });
  expect(run(repo, 'rebase', '--root', '--autosquash').refs[0].from).toBe(fixup);
  expect(repo.subjects()).toEqual(['base', 'a', 'b', 'c']);
});

test('a commit made between preview and Apply is not overwritten', async () => {
  const { repo, base, a } = series();
  const session = await openSession(repo);
  const plan = setAction(await planAfter(session, repo, base), [stepFor(repo, a)], 'drop');
  const [snapshot, outcome] = [await session.snapshot(), await session.preview(plan)];
  repo.commit('meanwhile', { d: '' });
  const before = everything(repo);
  await expect(applyPlan(session.repository, snapshot, plan, outcome)).rejects.toMatchObject({ code: 'ref-moved' });
  expect(everything(repo)).toEqual(before);
});

test('a commit made between Apply and undo is not discarded', () => {
  const { repo, base, dropA } = series();
  rebase(repo, dropA, base);
  repo.commit('meanwhile', { d: '' });
  const before = everything(repo);
  expect(run(repo, 'undo')).toMatchObject({ code: 2, error: { code: 'ref-moved' } });
  expect(everything(repo)).toEqual(before);
});

test('undo and redo work after the reflogs are expired and everything unreachable is pruned', () => {
  const { repo, base, b, c, dropA } = series();
  repo.git('branch', 'one', b);
  repo.git('branch', 'two', c);
  repo.git('tag', '-a', '-m', 'release', 'v1', b);
  repo.git('notes', 'add', '-m', 'tested', c);
  repo.git('config', 'notes.rewriteRef', 'refs/notes/*');
  const prune = () => (repo.git('reflog', 'expire', '--expire=now', '--all'), repo.git('gc', '-q', '--prune=now'));
  const before = everything(repo);

  rebase(repo, dropA, '--update-refs', base);
  expect(repo.git('notes', 'show', 'main')).toBe('tested');
  expect(repo.id('v1^{}')).toBe(b);
  const after = everything(repo);
  prune();
  expect(run(repo, 'undo').refs).toHaveLength(4);
  expect(everything(repo)).toEqual(before);
  prune();
  run(repo, 'redo');
  expect(everything(repo)).toEqual(after);
  repo.git('fsck', '--strict');
});

test('undo goes back through several operations, and a new one ends the way forward', () => {
  const { repo, base, c } = series();
  run(repo, 'rebase', '--onto', 'HEAD~2', 'HEAD~');
  const middle = repo.id('main');
  run(repo, 'rebase', '--onto', base, 'HEAD~');
  const tips = ['undo', 'undo', 'undo', 'redo'].map((command) => (run(repo, command), repo.id('main')));
  expect(tips).toEqual([middle, c, c, middle]);
  run(repo, 'rebase', '--onto', base, 'HEAD');
  expect(run(repo, 'redo')).toMatchObject({ code: 0, status: 'unchanged' });
});

test('the checks go by the settings as the pre-rebase hook leaves them', () => {
  const { repo, base, c, dropA } = series();
  repo.git('config', 'core.ignoreCase', 'false');
  // Packed, the two names can exist on any disk.
  repo.git('pack-refs', '--all');
  repo.write({ '.git/packed-refs': `${base} refs/heads/mAin\n${c} refs/heads/main\n` });
  addHook(repo, 'pre-rebase', 'git config core.ignoreCase true');
  expect(rebase(repo, dropA, base).stderr).toMatch(/letter case/);
  expect(repo.id('main')).toBe(c);
});

test('pre-rebase can refuse, and post-rewrite learns old and new ids', () => {
  const { repo, base, b, c, dropA } = series();
  addHook(repo, 'pre-rebase', 'echo "not $2 on $1" >&2; test -f .git/allowed');
  addHook(repo, 'post-rewrite', '(echo "$1"; cat) > .git/rewritten');
  const refused = rebase(repo, dropA, base, 'main');
  expect(refused).toMatchObject({ code: 2, error: { code: 'hook-refused' } });
  expect(refused.stderr).toContain(`not main on ${base}`);
  expect(repo.id('main')).toBe(c);

  repo.write({ '.git/allowed': '' });
  rebase(repo, dropA, base);
  expect(readFileSync(join(repo.path, '.git', 'rewritten'), 'utf8')).toBe(
    `rebase\n${b} ${repo.id('main~')}\n${c} ${repo.id('main')}\n`,
  );
});

test('another branch is edited without being checked out, and a detached HEAD stays detached', () => {
  const { repo, base, b, dropA } = series();
  repo.git('checkout', '-q', '--detach', b);
  rebase(repo, dropA, base, 'main');
  expect([repo.subjects('main'), repo.id('HEAD')]).toEqual([['base', 'b', 'c'], b]);
  expect(run(repo, 'rebase', '--onto', base, 'HEAD~').refs[0].name).toBe('HEAD');
  expect([repo.subjects(), repo.git('branch', '--show-current'), repo.status()]).toEqual([['base', 'b'], '', '']);
});

test('a branch that a rebase in another work tree is about to update counts as busy', async () => {
  const repo = TestRepo.init();
  for (const subject of ['base', 'one']) repo.commit(subject);
  repo.git('branch', 'stacked');
  const linked = new TestRepo(tempFolder());
  repo.git('worktree', 'add', '-qb', 'topic', linked.path);
  linked.commit('two');
  expect(linked.tries(['rebase', '--update-refs', '--exec', 'false', 'HEAD~2'])).toBe(false);
  expect(repo.tries(['branch', '-f', 'stacked', 'HEAD~'])).toBe(false);
  const { busyElsewhere } = await (await openSession(repo)).snapshot();
  expect([...busyElsewhere.keys()].sort()).toEqual(['refs/heads/stacked', 'refs/heads/topic']);
});
