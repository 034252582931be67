import { expect, test } from 'vitest';
import { apply, openSession, planAfter, stepFor } from '../../../e2e/repos/engine';
import { TestRepo } from '../../../e2e/repos/test-repo';
import { startAt } from '../../engine/plans/rescope';
import { setAction } from './edit';
import { moveToNewBranch, squashTogether } from './selection';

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
