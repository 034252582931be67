import { expect, test } from 'vitest';
import { apply, openSession, planAfter, preview, stepFor } from '../../../../e2e/repos/engine';
import { TestRepo } from '../../../../e2e/repos/test-repo';
import { asOid } from '../../../model/git/oid';
import { addStep, idFor } from '../../../model/plan/add';
import { backFill, backFilledPaths } from '../../../model/plan/back-fill';
import { setAction } from '../../../model/plan/edit';
import { moveSteps } from '../../../model/plan/move';
import { addPatch } from '../../../model/plan/patches';

/** Two first commits, and a header that is committed late and then changed. */
async function filled(start: string | null = null) {
  const repo = TestRepo.init();
  repo.commit('first', { 'main.c': 'main\n' });
  repo.commit('second', { 'lcd.c': 'lcd\n' });
  repo.git('checkout', '-q', '--orphan', 'boot');
  repo.git('rm', '-rfq', '.');
  repo.commit('other first', { 'boot.c': 'boot\n' });
  repo.git('checkout', '-q', 'main');
  repo.git('merge', '-q', '--allow-unrelated-histories', '-m', 'merge', 'boot');
  repo.commit('late', { 'config.h': 'one\n', 'menu.c': 'menu\n' });
  repo.commit('changed', { 'config.h': 'two\n' });
  const session = await openSession(repo);
  const entry = (name: string) => ({ mode: '100644', oid: asOid(repo.id(name)) });
  const plan = backFill(await planAfter(session, repo, start), [{ path: 'config.h', entry: entry('HEAD~:config.h') }]);
  const lacking = () =>
    repo
      .git('log', '--format=%H %s', 'main')
      .split('\n')
      .flatMap((line) => (repo.git('ls-tree', line.slice(0, 40), 'config.h') ? [] : line.slice(41)));
  return { repo, session, plan, entry, lacking };
}

test('a back-fill reaches a second root, and a root that is inserted afterwards', async () => {
  const { repo, session, plan, entry, lacking } = await filled();
  const step = { source: null, message: 'prototype' };
  const files = [{ path: 'old.c', entry: entry('HEAD:main.c') }];
  const inserted = addPatch(addStep(plan, null, step), idFor(plan, step), { kind: 'folder', files, later: 'stay' });
  expect([...backFilledPaths(inserted)]).toEqual(['config.h']);
  expect(await apply(session, inserted)).toMatchObject({ finalChanges: [], commitsAfter: 7 });
  expect(lacking()).toEqual([]);
  expect(repo.git('show', 'main~5:config.h')).toBe('one');
});

test('it stays at the start when the commit that was first moves or is dropped', async () => {
  const { repo, session, plan, lacking } = await filled();
  const first = stepFor(repo, 'HEAD~4');
  expect(await preview(session, moveSteps(plan, [first], plan.steps.length))).toMatchObject({ finalChanges: [] });
  await apply(session, setAction(moveSteps(plan, [first], 2), [first], 'drop'));
  expect(lacking()).toEqual([]);
});

test('in a shorter plan it leaves older commits alone', async () => {
  const { session, plan, lacking } = await filled('HEAD~4');
  await apply(session, plan);
  expect(lacking()).toEqual(['first']);
});
