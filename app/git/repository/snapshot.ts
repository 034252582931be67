import { parseIdentity } from '../../model/git/identity';
import type { Refs } from '../../model/git/refs';
import type { Config } from './config';
import { readRefs } from './refs';
import type { Repository } from './repository';
import { branchesBusyElsewhere } from './worktrees';

/** What a preview depends on besides its plan and the objects, read at one moment. */
export interface Snapshot {
  refs: Refs;
  config: Config;
  /** Null while Git does not know who the user is. */
  user: { name: string; email: string } | null;
  busyElsewhere: Map<string, string>;
}

export async function readSnapshot(repository: Repository): Promise<Snapshot> {
  const [refs, config, identity, busyElsewhere] = await Promise.all([
    readRefs(repository),
    repository.config(),
    repository.git.text(['var', 'GIT_COMMITTER_IDENT'], { expect: 'any' }),
    branchesBusyElsewhere(repository),
  ]);
  const { name, email } = parseIdentity(identity);
  return { refs, config, user: identity ? { name, email } : null, busyElsewhere };
}
