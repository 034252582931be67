import { exclusively } from '../../engine/apply/transaction';
import { recordFinal, releaseAll } from '../../engine/apply/undo';
import { isReversible, readJournal } from '../../engine/journal/journal';
import { effectsOf } from '../../engine/journal/schema';
import { followingTips } from '../../git/history/history';
import { walk } from '../../git/repository/ancestry';
import { requireNoOperation } from '../../git/repository/operation';
import { readRefs } from '../../git/repository/refs';
import type { Repository } from '../../git/repository/repository';
import { branchesBusyElsewhere } from '../../git/repository/worktrees';
import type { Holder, Space } from '../../model/cleanup/types';
import { isOid, type Oid } from '../../model/git/oid';
import { isBranch, isOldHistory, isRemote, type RefMove, type Refs } from '../../model/git/refs';
import { Refusal } from '../../model/refusals/refusal';
import { showBytes } from '../../model/text/bytes';
import { listOf, shortRef } from '../../model/text/show';

/** What the repository takes on disk, and what stands in the way of its taking less. */
export async function measureSpace(repository: Repository): Promise<Space> {
  const journal = readJournal(repository);
  const [refs, bytes, stashes] = await Promise.all([
    readRefs(repository),
    bytesOnDisk(repository),
    stashList(repository),
  ]);
  const old = await formerTips(repository, ({ name }) => !name.startsWith('refs/notes/'));
  return {
    bytes,
    undoable: journal.filter(isReversible).length,
    holders: await holdersOf(repository, refs, old, stashes),
  };
}

/** The `was/` branches and the servers' branches that still have commits which Respin has replaced. */
export async function oldHistoryRefs(repository: Repository, refs: Refs): Promise<string[]> {
  const old = await formerTips(repository, ({ name, to }) => isBranch(name) && to !== null);
  const holders = old.length ? await holdersOf(repository, refs, old, []) : [];
  return holders.flatMap(({ name, kind }) => (kind === 'other' ? [] : name));
}

/** Where refs were before the operations that are in force. */
async function formerTips(repository: Repository, counts: (move: RefMove) => boolean): Promise<Oid[]> {
  const replaced = readJournal(repository)
    .filter(({ state }) => state === 'applied')
    .flatMap(({ effects }) => effectsOf(effects, 'ref'))
    .flatMap((move) => (move.from && counts(move) ? [move.from] : []));
  const exists = await Promise.all(replaced.map((oid) => repository.store.info(oid)));
  return replaced.filter((_, n) => exists[n]);
}

async function holdersOf(repository: Repository, refs: Refs, old: Oid[], stashes: Oid[]): Promise<Holder[]> {
  const tips = followingTips(refs);
  const current = tips.map(({ commit }) => commit);
  const following = new Set(tips.map(({ name }) => name));
  const candidates = [
    ...[...refs.all.values()].flatMap(({ name, commit }) =>
      commit && !following.has(name) && name !== 'refs/stash' ? [{ name, commit }] : [],
    ),
    ...stashes.map((commit, n) => ({ name: `stash@{${n}}`, commit })),
  ];
  const holding = new Set((await walk(repository, old, current)).map(({ oid }) => oid));
  const others = await walk(
    repository,
    candidates.map(({ commit }) => commit),
    current,
    ['--topo-order', '--reverse'],
  );
  for (const { oid, parents } of others) if (parents.some((parent) => holding.has(parent))) holding.add(oid);
  const kindOf = (name: string): Holder['kind'] =>
    isOldHistory(name) ? 'old-history' : isRemote(name) ? 'remote' : name.startsWith('stash@') ? 'stash' : 'other';
  return candidates.flatMap(({ name, commit }) => (holding.has(commit) ? [{ name, kind: kindOf(name) }] : []));
}

/**
 * Lets go of everything that only undo and the reflogs hold, and has Git delete it. This is final.
 * `deleting` names `was/` branches to delete first. Stashes and remote-tracking branches are never touched.
 */
export function freeSpace(
  repository: Repository,
  deleting: readonly string[],
): Promise<{ before: number; after: number }> {
  return exclusively(repository, async () => {
    const { git } = repository;
    await requireNoOperation(repository);
    const [refs, busy, before] = await Promise.all([
      readRefs(repository),
      branchesBusyElsewhere(repository),
      bytesOnDisk(repository),
    ]);
    const deletions = deleting.map((name) => {
      const oid = isOldHistory(name) && refs.all.get(name)?.oid;
      if (oid && name !== refs.current && !busy.has(name)) return `delete ${name} ${oid}\n`;
      const cause = oid ? 'is checked out' : 'is not a branch of old history';
      throw new Refusal(
        'cannot-delete',
        `${shortRef(name)} ${cause}. Nothing was changed.`,
        'Leave it out, then try again.',
      );
    });

    await git.run(['update-ref', '--stdin'], { input: deletions.join('') });
    await releaseAll(repository);
    const also = deleting.length ? `, and ${listOf(deleting.map(shortRef))}` : '';
    recordFinal(
      repository,
      'Free disk space',
      `Deleted the old history${also}. The repository took ${showBytes(before)}.`,
    );

    // The reflog of refs/stash is the list of stashes, and these settings exempt it whatever the user's say.
    const config = {
      'gc.reflogExpire': 'never',
      'gc.reflogExpireUnreachable': 'now',
      'gc.refs/stash.reflogExpire': 'never',
      'gc.refs/stash.reflogExpireUnreachable': 'never',
      'gc.worktreePruneExpire': 'never',
      'gc.aggressiveWindow': '10',
    };
    // Windows cannot delete a pack that a process has open. The store starts a new one when it is next asked.
    await repository.store.close();
    // Apply writes most objects whole, and only an aggressive run looks for deltas among those.
    await git.run(['gc', '--aggressive', '--prune=now', '--quiet'], { config });
    return { before, after: await bytesOnDisk(repository) };
  });
}

async function bytesOnDisk({ git }: Repository): Promise<number> {
  const sizes = (await git.text(['count-objects', '-v'])).matchAll(/^size(?:-pack|-garbage)?: (\d+)$/gm);
  return 1024 * [...sizes].reduce((sum, [, kibibytes]) => sum + Number(kibibytes), 0);
}

async function stashList({ git }: Repository): Promise<Oid[]> {
  const args = ['rev-list', '--walk-reflogs', '--ignore-missing', 'refs/stash', '--'];
  return (await git.lines(args, { expect: 'any' })).filter(isOid);
}
