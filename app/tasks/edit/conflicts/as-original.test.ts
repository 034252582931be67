import { expect, test } from 'vitest';
import { ask } from '../../../../e2e/repos/ask';
import { apply, openSession, planAfter, preview } from '../../../../e2e/repos/engine';
import { lines, TestRepo } from '../../../../e2e/repos/test-repo';
import { moveSteps } from '../../../model/plan/move';
import { addPatch } from '../../../model/plan/patches';
import type { Plan } from '../../../model/plan/schema';

/** Two commits that change one line are swapped, and the first of the two conflicts is answered. */
async function swapped(edited: number, change: Record<number, string>, later: 'carry' | 'stay' = 'carry') {
  const repo = TestRepo.init();
  repo.commit('base', { f: lines() });
  repo.commit('other', { other: '1\n' });
  repo.commit('first', { f: lines({ 5: 'first' }) });
  repo.commit('second', { f: lines({ 5: 'second' }) });
  const session = await openSession(repo);
  const untouched = await planAfter(session, repo, 'HEAD~3');
  const entry = (text: string) => ({ mode: '100644', oid: session.keepContent(Buffer.from(text)) });
  const files = [{ path: 'f', from: entry(lines()), to: entry(lines(change)) }];
  const moved = moveSteps(untouched, [untouched.steps[2].id], 1);
  const answered = async (plan: Plan, n: number, answer): Promise<Plan> => {
    const { key } = (await preview(session, plan)).steps[n].conflicts[0];
    return { ...plan, resolutions: [...plan.resolutions, { key, answer }] };
  };
  const withEdit = addPatch(moved, moved.steps[edited].id, { kind: 'edit', files, later });
  const plan = await answered(withEdit, 1, { kind: 'side', side: 'applied' });
  const offer = await ask(session, 'conflict.asOriginal', { plan, step: plan.steps[2].id, paths: ['f'] });
  const finish = async () => (await apply(session, await answered(plan, 2, offer!.answer)), repo.read('f'));
  return { offer, finish };
}

test.each([0, 1, 2])('finishing as the original did keeps an edit that step %i holds', async (edited) => {
  const { offer, finish } = await swapped(edited, { 15: 'edited' });
  expect(await finish()).toBe(lines({ 5: 'second', 15: 'edited' }));
  expect(offer?.withEdits).toBe(true);
});

test('an edit of one older commit alone is not brought in', async () => {
  const { finish } = await swapped(0, { 15: 'edited' }, 'stay');
  expect(await finish()).toBe(lines({ 5: 'second' }));
});

test('it is not offered where the edit and the original disagree', async () => {
  expect((await swapped(0, { 5: 'edited' })).offer).toBeNull();
});
