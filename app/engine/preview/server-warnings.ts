import { Remote } from '../../git/repository/remotes';
import type { Snapshot } from '../../git/repository/snapshot';
import { withDescendants } from '../../model/git/graph';
import type { Oid } from '../../model/git/oid';
import { isRemote } from '../../model/git/refs';
import { imageOf } from '../../model/git/rewrite';
import type { Plan } from '../../model/plan/schema';
import { advice, type Warning } from '../../model/refusals/warning';
import { remoteOnlyBranches } from '../../model/share/remote-branches';
import { listOf, shortRef } from '../../model/text/show';
import type { RuledHistory } from './ground';
import type { Walks } from './walks';

/** What would keep the old history on a server, or bring it back there, after a rewrite of the whole history. */
export async function serverWarnings(
  walks: Walks,
  { refs, config }: Snapshot,
  plan: Plan,
  ruled: RuledHistory,
): Promise<Warning[]> {
  if (!ruled.whole || !ruled.history.moves.length) return [];
  const warnings = Remote.all(config).flatMap((remote) => {
    const message = `This clone is a mirror of ${remote.name}. A plain "git push" would send Respin’s copy of the old history too, and "git fetch" would undo the change. Use Respin’s Publish and Fetch.`;
    return remote.pushesEverything || remote.fetchesOverBranches ? advice('mirror', message) : [];
  });

  const { history } = ruled.whole.before;
  const isReplaced = (oid: Oid): boolean => history.commits.has(oid) && imageOf(ruled.history, oid) !== oid;
  const unseen = [...refs.all.values()].flatMap(({ name, commit }) =>
    commit && isRemote(name) && !history.commits.has(commit) ? { name, commit } : [],
  );
  const uncopied = new Set(
    remoteOnlyBranches([...refs.all.values()]).flatMap(({ tracking, ref }) =>
      plan.placements.some((each) => each.ref === ref) ? [] : tracking,
    ),
  );
  const tips = [...ruled.whole.before.tips.map(({ commit }) => commit), ...ruled.whole.before.beyond];
  const nodes = await walks.between(
    unseen.map(({ commit }) => commit),
    tips,
  );
  const holding = withDescendants(
    nodes,
    nodes.flatMap(({ parents }) => parents.filter(isReplaced)),
  );
  const ahead = [...refs.all.values()].flatMap(({ name, commit }) =>
    commit && isRemote(name) && (holding.has(commit) || (uncopied.has(name) && isReplaced(commit))) ? name : [],
  );
  const [alone, behind] = [ahead.filter((name) => uncopied.has(name)), ahead.filter((name) => !uncopied.has(name))];
  if (alone.length) {
    const message = `Only on the server, and so left with the old history: ${listOf(alone.map(shortRef), 8)}. To clean them too, tick them in Clean up, or add --remote-branches.`;
    warnings.push(advice('remote-branches-stay', message));
  }
  if (behind.length) {
    const message = `The server has commits that this leaves out, on ${listOf(behind.map(shortRef), 8)}. Merge them in first, or the result cannot be published without removing them.`;
    warnings.push(advice('remote-branches-ahead', message));
  }
  return warnings;
}
