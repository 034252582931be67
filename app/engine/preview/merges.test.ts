import { expect, test } from 'vitest';
import { rebase, run } from '../../../e2e/repos/command';
import { apply, openSession, planAfter, preview, stepFor } from '../../../e2e/repos/engine';
import { lines, TestRepo } from '../../../e2e/repos/test-repo';
import { setAction, setMessage } from '../../model/plan/edit';
import { moveSteps } from '../../model/plan/move';

/**
 * base - early - left - merge - after      Both sides change line 10. The merge settles
 *             \- right -/                  that by hand, and adds a file of its own.
 */
function handResolved(leftAlso = {}, rightAlso = {}) {
  const repo = TestRepo.init();
  repo.commit('base', { f: lines() });
  const early = repo.commit('early', { f: lines({ 1: 'early' }) });
  repo.git('checkout', '-q', '-b', 'side');
  repo.commit('right', { f: lines({ 1: 'early', 10: 'right', ...rightAlso }) });
  repo.git('checkout', '-q', 'main');
  repo.commit('left', { f: lines({ 1: 'early', 10: 'left', ...leftAlso }) });
  expect(repo.tries(['merge', 'side'])).toBe(false);
  const merge = repo.commit('merge', {
    f: lines({ 1: 'early', 10: 'by hand', ...leftAlso, ...rightAlso }),
    own: 'own\n',
  });
  repo.commit('after', { g: '' });
  return { repo, early, merge };
}

const shape = (repo) => repo.git('log', '--graph', '--topo-order', '--format=%s');

test('rewording below a hand-resolved merge changes no tree', async () => {
  const { repo, early } = handResolved();
  const trees = repo.git('log', '--topo-order', '--format=%T');
  const session = await openSession(repo);
  await apply(session, setMessage(await planAfter(session, repo, null), stepFor(repo, early), 'earlier', 'early\n'));
  expect(repo.subjects()).toContain('earlier');
  expect(repo.git('log', '--topo-order', '--format=%T')).toBe(trees);
});

test('a resolution and the changes of the merge itself are carried when the file changes elsewhere', async () => {
  const { repo, early } = handResolved();
  const before = shape(repo);
  const session = await openSession(repo);
  await apply(session, setAction(await planAfter(session, repo, null), [stepFor(repo, early)], 'drop'));
  expect([repo.read('f'), repo.read('own')]).toEqual([lines({ 10: 'by hand' }), 'own\n']);
  expect(shape(repo)).toBe(before.replace('* early\n', ''));
});

test('a new conflict inside a merge is reported, and its markers never pass for content', () => {
  const { repo, early, merge } = handResolved({ 18: 'left too' });
  repo.git('checkout', '-q', 'side');
  const extra = repo.commit('extra', { f: lines({ 1: 'early', 10: 'right', 18: 'right too' }) });
  repo.git('checkout', '-q', 'main');
  const todo = [
    'reset side~',
    `pick ${extra}`,
    'label side',
    'reset onto',
    `pick ${repo.id(`${merge}^`)}`,
    `merge -C ${merge} side`,
  ];
  expect(rebase(repo, todo, early)).toMatchObject({
    code: 1,
    conflicts: [{ commit: merge, path: 'f', kind: 'content' }],
  });
});

function cleanMerge() {
  const repo = TestRepo.init();
  repo.commit('base', { f: lines() });
  repo.git('checkout', '-q', '-b', 'topic');
  const fork = repo.commit('fork', { f: lines({ 1: 'fork' }) });
  repo.git('checkout', '-q', '-b', 'side');
  const side = ['s1', 's2'].map((name) => repo.commit(name, { [name]: name }));
  repo.git('checkout', '-q', 'topic');
  const trunk = repo.commit('trunk', { f: lines({ 1: 'fork', 10: 'trunk' }) });
  repo.git('merge', '-q', '-m', 'merge', 'side');
  const last = repo.commit('last', { last: 'last' });
  repo.git('checkout', '-q', 'main');
  repo.commit('upstream', { f: lines({ 20: 'upstream' }) });
  repo.git('checkout', '-q', 'topic');
  return { repo, fork, side, trunk, last };
}

test.each([[[]], [['--rebase-merges']]])('rebase %j over a merge gives what Git gives', (flags) => {
  const { repo } = cleanMerge();
  const oracle = repo.copy();
  oracle.git('rebase', ...flags, 'main');
  expect(run(repo, 'rebase', ...flags, 'main').status).toBe('applied');
  const describe = (each) => each.git('log', '--graph', '--topo-order', '--format=%T %s %ad');
  expect(describe(repo)).toBe(describe(oracle));
});

test('commits move within a side and past a merge, and a merge whose side is dropped goes too', async () => {
  const { repo, side, last } = cleanMerge();
  const session = await openSession(repo);
  const plan = await planAfter(session, repo, 'main');
  const [s1, s2] = side.map((id) => stepFor(repo, id));
  const gone = await preview(session, setAction(plan, [s1, s2], 'drop'));
  expect(gone.steps.map(({ subject, state }) => `${subject} ${state}`)).toEqual([
    'fork unchanged',
    'trunk unchanged',
    's1 dropped',
    's2 dropped',
    'merge empty',
    'last clean',
  ]);

  const tree = repo.id('HEAD^{tree}');
  await apply(session, moveSteps(moveSteps(plan, [s2], 2), [stepFor(repo, last)], 2));
  expect(repo.subjects('HEAD^1')).toEqual(['base', 'fork', 'trunk', 'last']);
  expect(repo.subjects('HEAD^2')).toEqual(['base', 'fork', 's2', 's1']);
  expect(repo.id('HEAD^{tree}')).toBe(tree);
});

test('an uncommitted merge=union hides no conflict, and a committed one counts', () => {
  const repo = TestRepo.init();
  repo.commit('base', { f: lines() });
  repo.commit('one', { f: lines({ 1: 'one' }) });
  const two = repo.commit('two', { f: lines({ 1: 'two' }) });
  repo.write({ '.gitattributes': 'f merge=union\n' });
  expect(rebase(repo, [`pick ${two}`], 'HEAD~2').status).toBe('conflicts');
  const attributes = repo.commit('attributes');
  expect(rebase(repo, [`pick ${attributes}`, `pick ${two}`], 'HEAD~3').status).toBe('applied');
});

test('among many commits to one file, the cause is the one that changed the same lines', async () => {
  const repo = TestRepo.init();
  repo.commit('base', { f: lines() });
  repo.commit('top', { f: lines({ 1: 'top' }) });
  const needed = repo.commit('middle', { f: lines({ 1: 'top', 10: 'middle' }) });
  repo.commit('bottom', { f: lines({ 1: 'top', 10: 'middle', 20: 'bottom' }) });
  const moved = repo.commit('middle again', { f: lines({ 1: 'top', 10: 'again', 20: 'bottom' }) });
  const session = await openSession(repo);
  const { steps } = await preview(
    session,
    moveSteps(await planAfter(session, repo, 'HEAD~4'), [stepFor(repo, moved)], 0),
  );
  expect(steps[0].conflicts[0].cause).toEqual({ kind: 'comes-later', commit: needed, subject: 'middle' });
});

test('two commits that differed only in their committer stay two', async () => {
  const repo = TestRepo.init();
  const base = repo.commit('base', { f: '' });
  repo.commit('first', { a: '' });
  const twin = repo.commit('twin', { b: '' });
  const other = repo.git('cat-file', 'commit', twin).replace(/^committer \S+/m, 'committer Other');
  const copy = repo
    .bytes(['hash-object', '-t', 'commit', '-w', '--stdin'], { input: `${other}\n` })
    .toString()
    .trim();
  repo.git('merge', '-q', '--no-ff', '-m', 'join', copy);
  const session = await openSession(repo);
  const plan = await planAfter(session, repo, base);
  await apply(session, setMessage(plan, plan.steps[0]!.id, 'better\n', ''));
  expect(repo.subjects()).toEqual(['base', 'better', 'twin', 'twin', 'join']);
  expect(repo.git('rev-list', '--count', '--merges', 'HEAD')).toBe('1');
});

test.each([[[]], [[{ kind: 'ignore', lines: ['*.o'], opening: true }]]])(
  'a merge whose first side is dropped whole is left out, with rules %j',
  async (rules) => {
    const repo = TestRepo.init();
    const root = repo.commit('root', { a: '' });
    repo.git('switch', '-q', '--orphan', 'other');
    repo.commit('other', { b: 'b\n' });
    repo.git('switch', '-q', 'main');
    repo.git('merge', '-q', '--allow-unrelated-histories', '-m', 'join', 'other');
    repo.commit('last', { c: 'c\n' });
    const session = await openSession(repo);
    await apply(session, { ...setAction(await planAfter(session, repo, null), [stepFor(repo, root)], 'drop'), rules });
    expect(repo.subjects().slice(rules.length)).toEqual(['other', 'last']);
  },
);
