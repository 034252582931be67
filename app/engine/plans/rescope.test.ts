import { expect, test } from 'vitest';
import { ask } from '../../../e2e/repos/ask';
import { apply, openSession, planAfter, preview, stepFor } from '../../../e2e/repos/engine';
import { TestRepo } from '../../../e2e/repos/test-repo';
import { addStep } from '../../model/plan/add';
import { setAction, setMessage } from '../../model/plan/edit';
import { moveSteps } from '../../model/plan/move';
import { defaultPlan } from './create';
import { lostEdits } from './lost-edits';
import { catchUp, moveOnto, startAt } from './rescope';

const add = (repo, ...names) => names.map((name) => repo.commit(name, { [name]: name }));

async function opensOn(repo) {
  const session = await openSession(repo);
  const { refs } = await session.snapshot();
  const seen = await preview(session, await defaultPlan(session.repository, refs, refs.current));
  expect(seen.status).toBe('unchanged');
  return seen.steps.map(({ subject }) => subject);
}

test('a plan opens back to the upstream, else to the main branch, and changes nothing although those moved on', async () => {
  const repo = TestRepo.init();
  add(repo, 'base', 'newer');
  repo.git('checkout', '-q', '-b', 'topic', 'main~');
  add(repo, 'a', 'b');
  expect(await opensOn(repo)).toEqual(['a', 'b']);
  repo.git('branch', 'pushed', 'HEAD~');
  repo.git('branch', '-u', 'pushed');
  expect(await opensOn(repo)).toEqual(['b']);
  repo.git('branch', '-f', 'pushed');
  expect(await opensOn(repo)).toEqual(['a', 'b']);
});

test('where that gives nothing, it opens on the last 50', async () => {
  const repo = TestRepo.init();
  const stream = Array.from(
    { length: 53 },
    (_, n) => `commit refs/heads/main\ncommitter A <a@example.com> ${n + 1} +0000\ndata <<END\n${n}\nEND\n`,
  );
  repo.bytes(['fast-import', '--quiet'], { input: stream.join('') });
  expect(await opensOn(repo)).toEqual(Array.from({ length: 50 }, (_, n) => String(n + 3)));
});

test('a draft keeps its order and edits when a commit is amended and another is made outside', async () => {
  const repo = TestRepo.init();
  const [, a, , c] = add(repo, 'base', 'a', 'b', 'c').map((id) => stepFor(repo, id));
  const session = await openSession(repo);
  const draft = setMessage(
    setAction(moveSteps(await planAfter(session, repo, 'HEAD~3'), [c], 0), [a], 'drop'),
    c,
    'c, reworded',
    'c\n',
  );
  repo.write({ c: 'amended' });
  repo.git('commit', '-qa', '--amend', '--no-edit');
  const [tip] = add(repo, 'd');
  await apply(session, await catchUp(session.repository, draft, tip));
  expect(repo.subjects()).toEqual(['base', 'c, reworded', 'b', 'd']);
  expect(repo.read('c')).toBe('amended');
});

test('an earlier start keeps the edits, and a new base leaves out what it has already', async () => {
  const repo = TestRepo.init();
  const [base, a, , c] = add(repo, 'base', 'a', 'b', 'c');
  repo.git('checkout', '-q', '-b', 'other', base);
  add(repo, 'x');
  repo.git('cherry-pick', a);
  repo.git('checkout', '-q', 'main');
  const session = await openSession(repo);
  const swapped = moveSteps(await planAfter(session, repo, a), [stepFor(repo, c)], 0);
  const moved = await moveOnto(session.repository, await startAt(session.repository, swapped, null), repo.id('other'));
  const states = async (plan) =>
    (await preview(session, plan)).steps.map(({ subject, state }) => `${subject} ${state}`);
  expect(await states(moved)).toEqual(['a upstream', 'c clean', 'b clean']);
  expect(await states(await moveOnto(session.repository, moved, base))).toEqual(['a unchanged', 'c clean', 'b clean']);
  await apply(session, moved);
  expect(repo.subjects()).toEqual(['base', 'x', 'a', 'c', 'b']);
});

test.each(['drop', 'fixup'] as const)('a %s is taken back, and told, once its commit is amended', async (action) => {
  const repo = TestRepo.init();
  add(repo, 'base', 'a', 'b');
  const session = await openSession(repo);
  const draft = setAction(await planAfter(session, repo, 'HEAD~2'), [stepFor(repo, 'HEAD')], action);
  repo.write({ b: 'a day of work' });
  repo.git('commit', '-qa', '--amend', '--no-edit');
  const plan = await catchUp(session.repository, draft, repo.id('HEAD'));
  expect((await preview(session, plan)).status).toBe('unchanged');
  const words = action === 'drop' ? 'dropping it' : 'squashing it';
  expect(await lostEdits(session.repository, draft, plan)).toEqual([`“b”: ${words}`]);
});

test('a drop follows its commit through a rebase that left the change as it was', async () => {
  const repo = TestRepo.init();
  const [base] = add(repo, 'base', 'a', 'b');
  const session = await openSession(repo);
  const draft = setAction(await planAfter(session, repo, base), [stepFor(repo, 'HEAD')], 'drop');
  repo.git('rebase', '-qf', base);
  const plan = await catchUp(session.repository, draft, repo.id('HEAD'));
  expect(await lostEdits(session.repository, draft, plan)).toEqual([]);
  await apply(session, plan);
  expect(repo.subjects()).toEqual(['base', 'a']);
});

test('a later start drops no change that was moved out of a dropped commit', async () => {
  const repo = TestRepo.init();
  const [base, a] = add(repo, 'base', 'a');
  const id = stepFor(repo, repo.commit('b', { wanted: 'wanted\n', unwanted: 'unwanted\n' }));
  const session = await openSession(repo);
  const move = { id, target: stepFor(repo, a), shares: [{ path: 'wanted', parts: 1 }] };
  const moved = await ask(session, 'changes.move', { plan: await planAfter(session, repo, base), ...move });
  const draft = setAction(moved, [id], 'drop');
  const plan = await startAt(session.repository, draft, a);
  expect((await preview(session, plan)).status).toBe('unchanged');
  expect(await lostEdits(session.repository, draft, plan)).toContainEqual(expect.stringContaining('dropping it'));
});

test('a later start tells when an added commit cannot keep its place', async () => {
  const repo = TestRepo.init();
  const [base, a, b] = add(repo, 'base', 'a', 'b', 'c');
  const session = await openSession(repo);
  const draft = addStep(await planAfter(session, repo, base), stepFor(repo, a), { source: null, message: 'new' });
  const lostAt = async (start) => lostEdits(session.repository, draft, await startAt(session.repository, draft, start));
  expect([await lostAt(a), await lostAt(b)]).toEqual([[], ['“new”: its place']]);
});
