import { expect, test } from 'vitest';
import { apply, openSession, planAfter, stepFor } from '../../../e2e/repos/engine';
import { TestRepo } from '../../../e2e/repos/test-repo';
import { catchUp, startAt } from '../../engine/plans/rescope';
import { asOid } from '../git/oid';
import { setAction } from './edit';
import { stepId } from './graph';
import { moveSteps } from './move';
import type { Plan } from './schema';
import { moveToNewBranch, squashInto, squashTogether } from './selection';

function letters() {
  const repo = TestRepo.init();
  for (const name of 'abcde') repo.commit(name, { [name]: name });
  return repo;
}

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
  const files = (branch: string): string =>
    repo.git('log', '--reverse', '--format=%x20', '--name-only', branch, '--').replaceAll('\n', '').trim();
  expect([files('main'), files('new')]).toEqual([onMain, onNew]);
});

test('commits stay bound for a new branch when plain Git takes away the one that it starts at', async () => {
  const { repo, session, plan } = await withNewBranch();
  repo.git('rebase', '-q', '--onto', 'HEAD~4', 'HEAD~3');
  await apply(session, await catchUp(session.repository, plan, asOid(repo.id('HEAD'))));
  expect([repo.subjects().join(''), repo.subjects('new').join('')]).toEqual(['ae', 'acd']);
});
