import { create } from 'zustand';
import type { ResultOf } from '../../app/api/contract';
import type { Oid } from '../../app/model/git/oid';
import type { Plan, Step } from '../../app/model/plan/schema';
import { call } from './engine/client';

export type KnownCommit = ResultOf<'history.commits'>[number];

/** The commits that the plan names: messages, authors, and whether a remote has them. */
export const useCommitStore = create<{ commits: ReadonlyMap<Oid, KnownCommit> }>(() => ({ commits: new Map() }));

export function useCommit(oid: Oid | null): KnownCommit | undefined {
  return useCommitStore((store) => (oid ? store.commits.get(oid) : undefined));
}

export function originalMessage({ source }: Step): string {
  return (source && useCommitStore.getState().commits.get(source)?.message) ?? '';
}

/** With `again`, also those that are known: a push changes which are published. */
export async function loadCommits(plan: Plan, again: boolean): Promise<void> {
  const known = useCommitStore.getState().commits;
  const named = [plan.scope.onto, ...plan.steps.map(({ source }) => source)];
  const oids = named.flatMap((oid) => (oid && (again || !known.has(oid)) ? oid : []));
  if (!oids.length) return;
  const loaded = await call('history.commits', { oids });
  useCommitStore.setState(({ commits }) => ({
    commits: new Map([...commits, ...loaded.map((commit) => [commit.oid, commit] as const)]),
  }));
}
