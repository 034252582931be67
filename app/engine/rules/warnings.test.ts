import { expect, test } from 'vitest';
import { openSession, preview } from '../../../e2e/repos/engine';
import { TestRepo } from '../../../e2e/repos/test-repo';
import { emptyPlan } from '../plans/create';
import { parseMailmap } from './mailmap';

test('a mailmap line that names nobody is reported, and one that is right already is not', async () => {
  const repo = TestRepo.init();
  const tip = repo.commit('first');
  const corrections = parseMailmap(
    'First Author <author@example.com>\nRight <right@example.com> Frist Author <author@example.com>',
    'map',
  );
  const { warnings } = await preview(await openSession(repo), {
    ...emptyPlan('refs/heads/main', tip),
    rules: [{ kind: 'mailmap', corrections }],
  });
  expect(warnings.map(({ message }) => message)).toEqual([
    expect.stringMatching(/^No commit is by Frist Author <author@example.com>\./),
  ]);
});
