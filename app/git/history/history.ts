import { ancestorsIn } from '../../model/git/graph';
import type { Oid } from '../../model/git/oid';
import { isBranch, isOldHistory, isTag, type Refs } from '../../model/git/refs';
import type { CallContext } from '../../model/host/call';
import { Refusal } from '../../model/refusals/refusal';
import type { Range } from '../../model/rules/kinds/kind';
import { shortId } from '../../model/text/show';
import { inBatches } from '../objects/batches';
import type { Commit } from '../objects/commit';
import { shallowBoundary, walk } from '../repository/ancestry';
import type { Repository } from '../repository/repository';

export interface Tip {
  name: string;
  /** For an annotated tag, the tag object. */
  oid: Oid;
  commit: Oid;
}

export interface History {
  /** Parents first. */
  commits: ReadonlyMap<Oid, Commit>;
  /** The oldest commits of a shallow clone, which stay as they are. */
  boundary: ReadonlySet<Oid>;
}

/** All that a rewrite of the whole history works on. */
export interface WholeHistory {
  history: History;
  /** The refs that follow. */
  tips: readonly Tip[];
  /** Commits that a plan needs, and that no tip reaches. */
  beyond: readonly Oid[];
  refs: Refs;
}

/** The refs that follow a rewrite of the whole history. */
export function followingTips(refs: Refs, stay: readonly string[] = []): Tip[] {
  const tips = [...refs.all.values()].flatMap(({ name, oid, commit }) =>
    commit && (isBranch(name) || isTag(name)) && !isOldHistory(name) ? [{ name, oid, commit }] : [],
  );
  if (refs.current === 'HEAD' && refs.head) tips.push({ name: 'HEAD', oid: refs.head, commit: refs.head });
  return tips.filter(({ name }) => !stay.includes(name));
}

export async function readHistory(repository: Repository, tips: readonly Oid[], call: CallContext): Promise<History> {
  const { store } = repository;
  const nodes = await walk(repository, tips, [], ['--topo-order', '--reverse'], call.signal);
  const commits = new Map(
    await inBatches(store, nodes, call, 'Reading commits', async ({ oid }) => [oid, await store.commit(oid)] as const),
  );
  return { commits, boundary: new Set(shallowBoundary(repository).filter((oid) => commits.has(oid))) };
}

export function commitsIn({ commits }: History, { from, to }: Range): Set<Oid> {
  const missing = [from, to].find((end) => end && !commits.has(end));
  if (missing) {
    throw new Refusal(
      'unknown-range',
      `A rule starts or ends at commit ${shortId(missing)}, which is on no branch or tag that is being cleaned.`,
      'Delete that rule and add it again with other commits.',
    );
  }
  const later = new Set<Oid>();
  for (const [oid, { parents }] of commits) {
    if (!from || oid === from || parents.some((parent) => later.has(parent))) later.add(oid);
  }
  if (!to) return later;
  const earlier = ancestorsIn(commits, to);
  return new Set([...later].filter((oid) => earlier.has(oid)));
}
