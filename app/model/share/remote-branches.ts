import { isBranch, isOldHistory, isRemote, nameOnRemote, namesClash, type Ref, type Refs } from '../git/refs';
import { onCommit } from '../plan/graph';
import type { Placement, Plan } from '../plan/schema';
import { sure } from '../refusals/refusal';
import { isCleanup } from '../rules/kinds';

/** The branches that exist only on a server, each as the local branch that a clean-up would make of it. */
export function remoteOnlyBranches(refs: readonly Ref[]): (Placement & { tracking: string })[] {
  const taken = refs.flatMap(({ name }) => (isBranch(name) ? name : []));
  const followed = new Set(refs.flatMap(({ name, upstream }) => (isBranch(name) && upstream ? upstream : [])));
  const tracking = refs.filter(({ name }) => isRemote(name) && !followed.has(name));
  const isOrigin = ({ name }: Ref): number => Number(name.startsWith('refs/remotes/origin/'));
  return tracking
    .sort((a, b) => isOrigin(b) - isOrigin(a))
    .flatMap(({ name, commit }) => {
      const ref = `refs/heads/${nameOnRemote(name)}`;
      if (!commit || isOldHistory(ref) || taken.some((other) => namesClash(ref, other))) return [];
      taken.push(ref);
      return { tracking: name, ref, from: null, to: onCommit(commit) };
    });
}

/** The plan, with a cleaned local copy of each of these branches if it cleans up, but for those that are to stay. */
export function withRemoteBranches(plan: Plan, refs: readonly Ref[]): Plan {
  const offered = remoteOnlyBranches(refs);
  const isCopied = ({ ref, from, to }: Placement): boolean =>
    !from && to.kind === 'commit' && offered.some((each) => each.ref === ref);
  const others = plan.placements.filter((placement) => !isCopied(placement));
  const wanted = offered.filter(
    ({ tracking, ref }) =>
      plan.rules.some(isCleanup) && !plan.scope.stay.includes(tracking) && !others.some((other) => other.ref === ref),
  );
  return { ...plan, placements: [...others, ...wanted.map(({ ref, from, to }) => ({ ref, from, to }))] };
}

/** The refs as they would be with those copies made, for a clean-up to examine. */
export function asIfCopied(refs: Refs, copies: (tracking: string, ref: string) => boolean): Refs {
  const all = new Map(refs.all);
  for (const { tracking, ref } of remoteOnlyBranches([...refs.all.values()]))
    if (copies(tracking, ref)) all.set(ref, { ...sure(refs.all.get(tracking), 'remote branch'), name: ref });
  return { ...refs, all };
}
