import { expect, test } from 'vitest';
import { apply, openSession, planAfter, stepFor } from '../../../e2e/repos/engine';
import { TestRepo } from '../../../e2e/repos/test-repo';
import { catchUp, moveOnto, startAt } from '../../engine/plans/rescope';
import { asOid } from '../git/oid';
import { removeAdded } from './add';
import { setAction } from './edit';
import { stepId } from './graph';
import { moveSteps } from './move';
import type { Plan, StepId } from './schema';
import { moveToNewBranch, squashInto, squashTogether } from './selection';

function letters() {
  const repo = TestRepo.init();
  for (const name of 'abcde') repo.commit(name, { [name]: name });
  return repo;
}

/** The files that each commit of a branch adds, oldest first. */
const filesAdded = (repo: TestRepo, branch: string): string =>
  repo.git('log', '--reverse', '--format=%x20', '--name-only', branch, '--').replaceAll('\n', '').trim();

test('three selected commits become one, and their parent and the commit between stay', async () => {
  const repo = letters();
  const session = await openSession(repo);
  const ids = ['HEAD', 'HEAD~2', 'HEAD~3'].map((revision) => stepFor(repo, revision));
  await apply(session, squashTogether(await planAfter(session, repo, null), ids, 'fixup'));
  expect(repo.subjects()).toEqual(['a', 'b', 'd']);
  expect(repo.git('show', '--format=', '--name-only', 'HEAD~')).toBe('b\nc\ne');
});

test.each(['HEAD~', 'HEAD~2'])(
  '%s, moved to a new branch, stays there when the plan reaches further back',
  async (moved) => {
    const repo = letters();
    const session = await openSession(repo);
    const [id, second] = [stepFor(repo, moved), stepFor(repo, 'HEAD~3')];
    const before = repo.subjects(moved);
    const plan = moveToNewBranch(await planAfter(session, repo, 'HEAD~3'), [id], 'refs/heads/new');
    await apply(session, setAction(await startAt(session.repository, plan, null), [second], 'drop'));
    expect(repo.subjects('new')).toEqual(before.filter((subject) => subject !== 'b'));
    expect(repo.subjects()).toEqual([...'acde'].filter((subject) => subject !== before.at(-1)));
  },
);

/** `c` and `d` are bound for the branch `new`, and the plan starts after `a`. */
async function withNewBranch() {
  const repo = letters();
  const session = await openSession(repo);
  const moved = ['HEAD~2', 'HEAD~'].map((revision) => stepFor(repo, revision));
  const plan = moveToNewBranch(await planAfter(session, repo, 'HEAD~4'), moved, 'refs/heads/new');
  return { repo, session, plan, c: stepId('copy-1'), d: stepId('copy-2'), e: stepFor(repo, 'HEAD') };
}
type Edit = (given: Awaited<ReturnType<typeof withNewBranch>>) => Plan;

test.each<[string, Edit, string, string]>([
  ['squashing the two', ({ plan, c, d }) => squashTogether(plan, [c, d], 'fixup'), 'a b e', 'a b cd'],
  ['squashing into the newest', ({ plan, d, e }) => squashInto(plan, [e], d), 'a b', 'a b c de'],
  ['swapping the two', ({ plan, c }) => moveSteps(plan, [c], plan.steps.length), 'a b e', 'a b d c'],
  ['a move between the two', ({ plan, e }) => moveSteps(plan, [e], plan.steps.length - 1), 'a b', 'a b c e d'],
])('on a planned new branch, %s happens there, also in a wider plan', async (_, edit, onMain, onNew) => {
  const given = await withNewBranch();
  const { repo, session } = given;
  await apply(session, await startAt(session.repository, edit(given), null));
  expect([filesAdded(repo, 'main'), filesAdded(repo, 'new')]).toEqual([onMain, onNew]);
});

test('commits stay bound for a new branch when plain Git takes away the one that it starts at', async () => {
  const { repo, session, plan } = await withNewBranch();
  repo.git('rebase', '-q', '--onto', 'HEAD~4', 'HEAD~3');
  await apply(session, await catchUp(session.repository, plan, asOid(repo.id('HEAD'))));
  expect([repo.subjects().join(''), repo.subjects('new').join('')]).toEqual(['ae', 'acd']);
});

test.each<[string, (plan: Plan, ids: StepId[]) => Plan, string, string]>([
  ['its start is moved up', (plan, [, b]) => moveSteps(plan, [b], 4), 'a d b e', 'a d b c'],
  ['an ancestor is moved past its start', (plan, [a]) => moveSteps(plan, [a], 2), 'b a d e', 'b a c'],
  ['an ancestor is squashed into a later commit', (plan, [a, , , d]) => squashInto(plan, [a], d), 'b ad e', 'b ad c'],
  ['later commits are swapped', (plan, [, , , d]) => moveSteps(plan, [d], 5), 'a b e d', 'a b c'],
  ['a dropped ancestor is moved up', (plan, [a]) => moveSteps(setAction(plan, [a], 'drop'), [a], 5), 'b d e', 'b c'],
])('a planned new branch keeps what it is built on when %s', async (_, edit, onMain, onNew) => {
  const repo = letters();
  const session = await openSession(repo);
  const narrow = moveToNewBranch(await planAfter(session, repo, 'HEAD~3'), [stepFor(repo, 'HEAD~2')], 'refs/heads/new');
  const plan = await startAt(session.repository, narrow, null);
  await apply(
    session,
    edit(
      plan,
      plan.steps.map(({ id }) => id),
    ),
  );
  expect([filesAdded(repo, 'main'), filesAdded(repo, 'new')]).toEqual([onMain, onNew]);
});

test.each<[string, (plan: Plan, ids: StepId[]) => Plan, string]>([
  ['dropped', (plan, [, b]) => setAction(plan, [b], 'drop'), 'a cd e'],
  ['dropped with the first of them', (plan, [, b, c]) => setAction(plan, [b, c], 'drop'), 'a d e'],
  ['dropped with all of them', (plan, [, b, c, d]) => setAction(plan, [b, c, d], 'drop'), 'a e'],
  ['taken out', (plan, [, b]) => removeAdded(plan, [b]), 'a cd e'],
])('what was squashed into a commit that is %s joins no other', async (_, edit, expected) => {
  const repo = letters();
  const session = await openSession(repo);
  const plan = await planAfter(session, repo, null);
  const ids = plan.steps.map(({ id }) => id);
  await apply(session, edit(setAction(plan, ids.slice(2, 4), 'squash'), ids));
  expect(filesAdded(repo, 'main')).toBe(expected);
});

test('what was squashed into a commit that the new base has already joins no other', async () => {
  const repo = letters();
  const session = await openSession(repo);
  const plan = setAction(await planAfter(session, repo, 'HEAD~4'), [stepFor(repo, 'HEAD~')], 'squash');
  repo.git('switch', '-qc', 'upstream', 'HEAD~4');
  repo.git('cherry-pick', 'main~2');
  repo.git('switch', '-q', 'main');
  await apply(session, await moveOnto(session.repository, plan, asOid(repo.id('upstream'))));
  expect(filesAdded(repo, 'main')).toBe('a c b d e');
});
