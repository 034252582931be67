import { expect, test } from 'vitest';
import { ask } from '../../../e2e/repos/ask';
import { rebase, run } from '../../../e2e/repos/command';
import { apply, openSession, planAfter } from '../../../e2e/repos/engine';
import { TestRepo } from '../../../e2e/repos/test-repo';

function topic() {
  const repo = TestRepo.init();
  repo.commit('base', { 'main.c': '' });
  repo.git('checkout', '-qb', 'topic');
  return { repo, ids: ['adc', 'lcd'].map((name) => repo.commit(`${name}: add it`, { [`${name}.c`]: name })) };
}

test('after a rewrite, check advises that shared commits, and someone else’s, were replaced', () => {
  const { repo, ids } = topic();
  repo.git('update-ref', 'refs/remotes/origin/topic', 'HEAD');
  repo.commit('i2c: add it', { 'i2c.c': '' });
  expect(run(repo, 'check', 'main')).toMatchObject({ code: 0, warnings: [] });

  rebase(repo, [`pick ${ids[1]}`, `pick ${ids[0]}`, `pick ${repo.id('HEAD')}`], '--yes', 'main');
  expect(run(repo, 'check', 'main')).toMatchObject({
    code: 0,
    warnings: [
      { code: 'published', message: expect.stringContaining('2 commits of origin/topic') },
      { code: 'other-author', message: expect.stringContaining('3 commits by First Author') },
    ],
  });
});

test('an unsigned merge can be taken one commit at a time', async () => {
  const { repo } = topic();
  repo.git('checkout', '-qb', 'next', 'main');
  repo.git('merge', '-q', '--no-ff', '-m', 'Merge topic', 'topic');
  const session = await openSession(repo);
  await ask(session, 'review.keepSettings', { ...(await ask(session, 'review.settings', {})), profile: 'maintainer' });
  const plan = await planAfter(session, repo, 'main');
  const { results } = await ask(session, 'review.check', { plan });
  const edit = results.find(({ code }) => code === 'unsigned-merge').findings[0].fix;
  await apply(session, (await ask(session, 'review.fix', { plan, edit })).plan);
  expect(repo.subjects()).toEqual(['base', 'adc: add it', 'lcd: add it']);
});
