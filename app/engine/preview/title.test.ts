import { expect, test } from 'vitest';
import { ask } from '../../../e2e/repos/ask';
import { openSession, planAfter, preview } from '../../../e2e/repos/engine';
import { TestRepo } from '../../../e2e/repos/test-repo';
import { asOid } from '../../model/git/oid';
import { addStep, idFor, sendTo } from '../../model/plan/add';
import { setAction, updateSteps } from '../../model/plan/edit';
import { moveSteps } from '../../model/plan/move';
import { addPatch } from '../../model/plan/patches';
import { splitStep } from '../../tasks/edit/changes/rearrange';

async function threeCommits() {
  const repo = TestRepo.init();
  repo.commit('base', { base: '0\n' });
  repo.git('branch', 'release');
  for (const name of 'abc') repo.commit(name, { [`${name}1`]: `${name}1\n`, [`${name}2`]: `${name}2\n` });
  const session = await openSession(repo);
  const plan = await planAfter(session, repo, 'HEAD~3');
  const fromFolder = { source: null, message: 'old', author: { time: '1000 +0000' } };
  const files = [{ path: 'c1', entry: { mode: '100644', oid: asOid(repo.id('HEAD:c1')) } }];
  const id = idFor(plan, fromFolder);
  const inserted = addPatch(addStep(plan, null, fromFolder), id, { kind: 'folder', files, later: 'stay' });
  return {
    repo,
    session,
    plan,
    ids: plan.steps.map((step) => step.id),
    withFolder: addPatch(inserted, id, { kind: 'fill', files }),
  };
}

test('the title says what the plan does, and nothing else', async () => {
  const {
    repo,
    session,
    plan,
    ids: [a, b, c],
    withFolder,
  } = await threeCommits();
  const shares = [
    { path: 'c1', parts: 1 },
    { path: 'c2', parts: 0 },
  ];
  const plans = {
    'edit 2 commits': await ask(session, 'changes.move', { plan, id: c, shares, target: a }),
    'split 1 commit': await splitStep(session.repository, plan, (each) => preview(session, each), c, shares, [
      'x',
      'y',
    ]),
    'add 1 commit': withFolder,
    'drop 1 commit': setAction(moveSteps(plan, [c], 0), [c], 'drop'),
    'reorder, drop 1 commit': setAction(moveSteps(plan, [c], 0), [b], 'drop'),
    'set the date of 1 commit': updateSteps(plan, [b], (step) => ({ ...step, author: { time: '1 +0000' } })),
    'copy 1 commit to release': sendTo(plan, 'refs/heads/release', asOid(repo.id('release')), { source: asOid(c) }),
  };
  for (const [title, each] of Object.entries(plans))
    expect((await preview(session, each)).title).toBe(`main: ${title}`);
});

test('commits of others are said to get another author or date only if they do', async () => {
  const { repo, session, plan, ids, withFolder } = await threeCommits();
  const advice = async (edited) =>
    (await preview(session, edited)).warnings.find(({ code }) => code === 'other-author')?.message;
  const by = (author) => updateSteps(withFolder, [ids[1]], (step) => ({ ...step, author }));
  expect(await advice(plan)).toBeUndefined();
  expect(await advice(withFolder)).toContain('Each keeps its author and date.');
  expect(await advice(by({ name: repo.git('log', '-1', '--format=%an') }))).toContain(
    'Each keeps its author and date.',
  );
  expect(await advice(by({ name: 'Someone' }))).toContain('gives 1 of them another author or date.');
});
