import { useEffect } from 'react';
import { create } from 'zustand';
import type { ResultOf } from '../../app/api/contract';
import type { Oid } from '../../app/model/git/oid';
import type { Plan, Step } from '../../app/model/plan/schema';
import { call } from './engine/client';
import { attempt } from './notices';
import { useRevision } from './repository';

export type KnownCommit = ResultOf<'history.commits'>[number];

/** The commits that the plan names or the list has shown: messages, authors, and whether a remote has them. */
export const useCommitStore = create<{ commits: ReadonlyMap<Oid, KnownCommit> }>(() => ({ commits: new Map() }));

export function useCommit(oid: Oid | null): KnownCommit | undefined {
  return useCommitStore((store) => (oid ? store.commits.get(oid) : undefined));
}

export function originalMessage({ source }: Step): string {
  return (source && useCommitStore.getState().commits.get(source)?.message) ?? '';
}

/** With `again`, also those that are known: a push changes which are published. */
export function loadCommits(plan: Plan, again: boolean): Promise<void> {
  return loadNamed([plan.scope.onto, ...plan.steps.map(({ source }) => source)], again);
}

async function loadNamed(named: readonly (Oid | null)[], again: boolean): Promise<void> {
  const known = useCommitStore.getState().commits;
  const oids = named.flatMap((oid) => (oid && (again || !known.has(oid)) ? oid : []));
  if (!oids.length) return;
  const loaded = await call('history.commits', { oids });
  useCommitStore.setState(({ commits }) => ({
    commits: new Map([...commits, ...loaded.map((commit) => [commit.oid, commit] as const)]),
  }));
}

let asked = { revision: -1, oids: new Set<Oid | null>() };

/** Has the store hold these commits too, as the repository is now. */
export function useLoadedCommits(wanted: readonly (Oid | null)[]): void {
  const revision = useRevision();
  useEffect(() => {
    if (asked.revision !== revision) asked = { revision, oids: new Set() };
    const missing = wanted.filter((oid) => !asked.oids.has(oid));
    for (const oid of missing) asked.oids.add(oid);
    attempt(loadNamed(missing, true));
  });
}
