import type { Oid } from '../../app/model/git/oid';
import { editPlanInEngine } from './edit-plan';
import { call } from './engine/client';

/** With null, the plan holds the history from its very beginning. */
export function startAfter(start: Oid | null): Promise<void> {
  return editPlanInEngine((plan) => call('plan.startAt', { plan, start }));
}

/** Takes in up to `n` commits from before `start`. */
export async function startEarlier(start: Oid, n: number): Promise<void> {
  await startAfter(await call('history.resolve', { revision: `${start}~${n}` }));
}

export async function startWith(oid: Oid): Promise<void> {
  const [commit] = await call('history.commits', { oids: [oid] });
  await startAfter(commit?.parents[0] ?? null);
}

export function moveOnto(onto: Oid): Promise<void> {
  return editPlanInEngine((plan) => call('plan.moveOnto', { plan, onto }));
}

export function flattenMerges(): Promise<void> {
  return editPlanInEngine((plan) => call('plan.flatten', { plan }));
}
