import { readJournal } from '../../../engine/journal/journal';
import { effectsOf } from '../../../engine/journal/schema';
import type { Session } from '../../../engine/session';
import { commitInfo, type CommitInfo } from '../../../git/history/commit-info';
import { walk } from '../../../git/repository/ancestry';
import { ancestorsIn } from '../../../model/git/graph';
import { isOid } from '../../../model/git/oid';
import { isBranch } from '../../../model/git/refs';

/** The newest of some commits that no branch or tag has. */
export interface Lost extends CommitInfo {
  commits: number;
  isCheckedOut: boolean;
}

const mostListed = 100;

/** Commits made on a detached HEAD, or that only a reflog still knows. Newest first. */
export async function findLost(session: Session): Promise<Lost[]> {
  const { repository } = session;
  const { refs } = await session.snapshot();
  const args = ['rev-list', '--walk-reflogs', '--branches', ...(refs.head ? ['HEAD'] : []), '--'];
  const logged = (await repository.git.lines(args, { expect: 'any' })).filter(isOid);
  const held = [...refs.all.values()].flatMap(({ commit }) => commit ?? []);
  const nodes = await walk(repository, [...new Set([...(refs.head ? [refs.head] : []), ...logged])], held, [
    '--date-order',
  ]);
  const byId = new Map(nodes.map((node) => [node.oid, node]));
  const parents = new Set(nodes.flatMap((node) => node.parents));
  const tips = nodes.filter(({ oid }) => !parents.has(oid) || oid === refs.head).slice(0, mostListed);
  return Promise.all(
    tips.map(async ({ oid }) => ({
      ...(await commitInfo(repository.store, oid)),
      commits: ancestorsIn(byId, oid).size,
      isCheckedOut: oid === refs.head,
    })),
  );
}

/** While no branch is checked out: the one that was. */
export async function wayBack(session: Session): Promise<string | null> {
  const { repository } = session;
  const { refs } = await session.snapshot();
  if (refs.current !== 'HEAD') return null;
  const switches = readJournal(repository).flatMap(({ state, effects }) =>
    state === 'applied' ? effectsOf(effects, 'head') : [],
  );
  const sinceBranch = switches.slice(switches.findLastIndex(({ to }) => isBranch(to)) + 1);
  const byGit = await repository.git.text(['rev-parse', '--symbolic-full-name', '@{-1}'], { expect: 'any' });
  const candidates = [...sinceBranch.map(({ from }) => from).reverse(), byGit, ...refs.all.keys()];
  return candidates.find((name) => isBranch(name) && refs.all.has(name)) ?? null;
}
