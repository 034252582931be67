import { expect, test } from 'vitest';
import { setAction, setFollows } from '../../../app/model/plan/edit';
import type { Plan } from '../../../app/model/plan/schema';
import { openSession, planAfter, preview, stepFor } from '../../../e2e/repos/engine';
import { TestRepo } from '../../../e2e/repos/test-repo';
import { describeFollower, describeTags } from './follower-words';

test('a branch or tag that moves is never said to stay', async () => {
  const repo = TestRepo.init();
  repo.commit('first', { 'a.c': 'a\n', 'a.o': 'built\n' });
  repo.commit('second', { 'b.c': 'b\n' });
  repo.commit('third', { 'c.c': 'c\n' });
  repo.git('branch', 'topic');
  repo.git('tag', 'v1');
  const session = await openSession(repo);
  const edited = setAction(await planAfter(session, repo, 'HEAD~2'), [stepFor(repo, 'HEAD~')], 'drop');
  const cleaned: Plan = { ...edited, rules: [{ kind: 'remove', patterns: ['*.o'] }] };
  const words = async (plan: Plan) => {
    const seen = await preview(session, plan);
    return [describeFollower(seen.followers[0], seen), describeTags(seen, false)].map((text) => text.split(';')[0]);
  };
  expect(await words(edited)).toEqual(['stays on the old history', 'stays on the old history']);
  expect(await words(cleaned)).toEqual(Array(2).fill('gets the clean-up, but not your edits'));
  expect((await words(setFollows(cleaned, 'refs/heads/topic', true)))[0]).toBe('follows onto the new history');
  expect((await preview(session, cleaned)).warnings.find(({ code }) => code === 'tag-stays')?.message).toContain(
    'gets the clean-up',
  );
});
