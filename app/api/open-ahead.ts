import { defaultPlan } from '../engine/plans/create';
import { Session } from '../engine/session';
import { commitInfo } from '../git/history/commit-info';
import { isTrusted } from '../git/repository/trust';
import { isBranch, isRemote, isTag } from '../model/git/refs';

/**
 * Opens a repository while the page is still loading, and reads what its first screen will ask for. That only fills
 * caches. Null if it fails: the page then asks for itself, and hears why.
 */
export async function openAhead(path: string): Promise<Session | null> {
  const session = await Session.open(path, isTrusted).catch(() => null);
  if (session) await readFirstScreen(session).catch(() => undefined);
  return session;
}

async function readFirstScreen(session: Session): Promise<void> {
  const { repository, graphs } = session;
  const { refs } = await session.snapshot();
  const tips = [...refs.all.values()].flatMap(({ name, commit }) =>
    commit && (isBranch(name) || isRemote(name) || isTag(name)) ? commit : [],
  );
  const [, { nodes }] = await Promise.all([
    defaultPlan(repository, refs, refs.current),
    graphs.get([...new Set(tips)], refs.head, false),
  ]);
  await Promise.all(nodes.map(({ oid }) => commitInfo(repository.store, oid)));
}
