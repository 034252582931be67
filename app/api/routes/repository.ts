import { existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import * as z from 'zod';
import type { Session } from '../../engine/session';
import { isSquashUnderWay, operationUnderWay, type GitOperation } from '../../git/repository/operation';
import { trust } from '../../git/repository/trust';
import type { Oid } from '../../model/git/oid';
import { isBranch, isRemote, isTag, type Ref } from '../../model/git/refs';
import { homeFolder } from '../../system/home';
import { readSettingsOrDefaults, updateSettings } from '../../system/settings';
import { followMove } from '../../tasks/browse/moved-repository';
import { route } from './route';

export interface RepositoryState {
  path: string;
  name: string;
  /** The checked-out branch, or `HEAD`. */
  current: string;
  head: Oid | null;
  /** Branches, remote branches and tags. */
  refs: Ref[];
  user: { name: string; email: string } | null;
  underWay: GitOperation | null;
  untrustedPrograms: string[];
}

const mostRecent = 12;

async function stateOf(session: Session, fresh = false): Promise<RepositoryState> {
  const { repository } = session;
  const [{ refs, user }, operation] = await Promise.all([session.snapshot(fresh), operationUnderWay(repository)]);
  const underWay = operation ?? (isSquashUnderWay(repository) ? 'merge' : null);
  return {
    path: repository.path,
    name: basename(repository.path),
    current: refs.current,
    head: refs.head,
    refs: [...refs.all.values()].filter(({ name }) => isBranch(name) || isRemote(name) || isTag(name)),
    user,
    underWay,
    untrustedPrograms: repository.untrustedPrograms,
  };
}

export const repositoryRoutes = {
  'repository.open': route(z.object({ path: z.string() }), async ({ path }, call) => {
    const session = await call.open(path);
    // Finishing an interrupted operation runs the repository's filters and hooks.
    if (!session.repository.untrustedPrograms.length) await session.recover();
    const [state, moved] = await Promise.all([stateOf(session), followMove(session.repository)]);
    if (!readSettingsOrDefaults().problem) {
      updateSettings(({ recent }) => ({ recent: [...new Set([state.path, ...recent])].slice(0, mostRecent) }));
    }
    return { state, recovery: session.recovery, moved };
  }),

  'repository.state': route(z.object({}), (_, { session }) => stateOf(session, true)),

  /** Takes effect when the repository is opened again. */
  'repository.trust': route(z.object({}), (_, { session }) => trust(session.repository.location)),

  /** Writes a fresh sample project, and gives its folder. */
  'repository.sample': route(z.object({}), async () => {
    const { writeSample } = await import('../../tasks/sample/write-sample');
    const folderFor = (n: number): string => join(homeFolder(), 'samples', n > 1 ? `front-panel-${n}` : 'front-panel');
    let n = 1;
    while (existsSync(folderFor(n))) n++;
    await writeSample(folderFor(n));
    return folderFor(n);
  }),
};
