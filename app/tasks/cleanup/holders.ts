import { cleanedAway } from '../../engine/journal/cleaned-away';
import { readJournal } from '../../engine/journal/journal';
import { refMovesOf } from '../../engine/journal/summary';
import { followingTips, type Tip } from '../../git/history/history';
import { walk, walkPresent } from '../../git/repository/ancestry';
import type { Repository } from '../../git/repository/repository';
import { listStashes } from '../../git/repository/stashes';
import type { Holder } from '../../model/cleanup/types';
import { withDescendants } from '../../model/git/graph';
import { isOid, type Oid } from '../../model/git/oid';
import { isBranch, isOldHistory, isRemote, isTag, type Ref, type RefMove, type Refs } from '../../model/git/refs';

/** Everything but undo and the reflogs that still keeps what Respin has replaced on this disk. */
export async function findHolders(repository: Repository, refs: Refs): Promise<Holder[]> {
  const moves = movesInForce(repository).filter(({ name }) => !name.startsWith('refs/notes/'));
  if (!moves.some(({ from }) => from)) return [];
  const stashes = await listStashes(repository);
  const candidates: Candidate[] = [
    ...refsAsCandidates(refs),
    ...stashes.map(({ oid }, n): Candidate => ({ name: `stash@{${n}}`, kind: 'stash', commit: oid })),
    ...(await detachedWorkTrees(repository)),
  ];
  const partial = (await repository.config()).settings.flatMap(({ key, value }) =>
    key === 'extensions.partialclone' ? value : (value === 'true' && /^remote\.(.+)\.promisor$/.exec(key)?.[1]) || [],
  );
  const cleaned = [...cleanedAway(repository).keys()];
  const byCommits = await holding(repository, refs, moves, candidates, cleaned);
  const named = new Set(byCommits.map(({ name }) => name));
  const others = [...refs.all.values()].filter(
    ({ name, commit }) =>
      !commit || (kindOf(name) === 'other' && !named.has(name) && !/^refs\/(notes\/|stash$)/.test(name)),
  );
  return [
    ...byCommits,
    ...(cleaned.length && others.length ? await holdingFiles(repository, followingTips(refs, [...named]), others) : []),
    ...Array.from(new Set(partial), (name): Holder => ({ name, kind: 'partial-clone' })),
  ];
}

/** The `was/` branches and the servers' branches that still have commits which Respin has replaced. */
export async function oldHistoryRefs(repository: Repository, refs: Refs): Promise<string[]> {
  const moves = movesInForce(repository).filter(({ name, from, to }) => isBranch(name) && from && to);
  const candidates = refsAsCandidates(refs).filter(({ kind }) => kind === 'old-history' || kind === 'remote');
  return moves.length ? (await holding(repository, refs, moves, candidates)).map(({ name }) => name) : [];
}

interface Candidate extends Holder {
  commit: Oid;
}

function movesInForce(repository: Repository): RefMove[] {
  return readJournal(repository).flatMap(({ state, effects }) => (state === 'applied' ? refMovesOf(effects) : []));
}

function kindOf(name: string): Holder['kind'] {
  if (isOldHistory(name)) return 'old-history';
  if (isRemote(name)) return 'remote';
  return isBranch(name) || isTag(name) ? 'left-out' : 'other';
}

function refsAsCandidates(refs: Refs): Candidate[] {
  return [...refs.all.values()].flatMap(({ name, commit }) =>
    commit && name !== 'refs/stash' ? { name, kind: kindOf(name), commit } : [],
  );
}

async function detachedWorkTrees({ git }: Repository): Promise<Candidate[]> {
  const listed = (await git.records(['worktree', 'list', '--porcelain', '-z'])).join('\0');
  return [...listed.matchAll(/worktree ([^\0]+)\0HEAD (\w+)\0detached/g)].flatMap(([, name = '', commit]) =>
    isOid(commit) ? { name, kind: 'work-tree' as const, commit } : [],
  );
}

/** A branch or tag holds the old history only by what a clean-up took away. An edit of one branch says nothing of others. */
async function holding(
  repository: Repository,
  refs: Refs,
  moves: readonly RefMove[],
  candidates: readonly Candidate[],
  replaced: readonly Oid[] = [],
): Promise<Holder[]> {
  const former = moves.flatMap(({ from }) => from ?? []);
  const unreached = await walkPresent(
    repository,
    former,
    followingTips(refs).map(({ commit }) => commit),
  );
  const old = new Set([...unreached.map(({ oid }) => oid), ...replaced]);
  const tips = old.size ? candidates.map(({ commit }) => commit) : [];
  const clean = replaced.length ? [] : followingTips(refs).map(({ commit }) => commit);
  const holders = withDescendants(await walk(repository, tips, clean), old);
  return candidates.flatMap(({ name, kind, commit }) => (holders.has(commit) ? { name, kind } : []));
}

/** Those that hold a version of a file which no branch or tag has: a tag on a folder, or a history from before another tool's rewrite. */
async function holdingFiles(
  { git, store }: Repository,
  clean: readonly Tip[],
  candidates: readonly Ref[],
): Promise<Holder[]> {
  const args = ['rev-list', '--objects', '--no-object-names', '--missing=allow-any', '--stdin'];
  const objectsOf = async (tips: string[]): Promise<Oid[]> =>
    (await git.lines(args, { input: tips.map((tip) => `${tip}\n`).join('') })).filter(isOid);
  const tips = clean.map(({ commit }) => commit);
  const staying = new Set(await objectsOf(tips));
  const holders: Holder[] = [];
  for (const { name, oid } of candidates) {
    const own = (await objectsOf([oid, ...tips.map((tip) => `^${tip}`)])).filter((each) => !staying.has(each));
    const infos = await Promise.all(own.map((each) => store.info(each)));
    if (infos.some((info) => info?.type === 'blob')) holders.push({ name, kind: kindOf(name) });
  }
  return holders;
}
