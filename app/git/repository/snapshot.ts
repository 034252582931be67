import { parseIdentity } from '../../model/git/identity';
import type { Refs } from '../../model/git/refs';
import type { Config } from './config';
import { readRefs } from './refs';
import type { Repository } from './repository';
import { branchesBusyElsewhere } from './worktrees';

interface Person {
  name: string;
  email: string;
}

/** What a preview depends on besides its plan and the objects, read at one moment. */
export interface Snapshot {
  refs: Refs;
  config: Config;
  /** Null while Git does not know who the user is. */
  user: Person | null;
  /** Who new commits are by. That is the user, unless settings such as `author.name` tell the two apart. */
  author: Person | null;
  busyElsewhere: Map<string, string>;
}

export async function readSnapshot(repository: Repository): Promise<Snapshot> {
  const [refs, config, user, busyElsewhere] = await Promise.all([
    readRefs(repository),
    repository.config(),
    readPerson(repository, 'GIT_COMMITTER_IDENT'),
    branchesBusyElsewhere(repository),
  ]);
  const mayDiffer =
    config.settings.some(({ key }) => /^(author|committer)\./.test(key)) ||
    Object.keys(process.env).some((name) => /^GIT_(AUTHOR|COMMITTER)_(NAME|EMAIL)$/i.test(name));
  const author = (mayDiffer && (await readPerson(repository, 'GIT_AUTHOR_IDENT'))) || user;
  return { refs, config, user, author, busyElsewhere };
}

async function readPerson({ git }: Repository, variable: string): Promise<Person | null> {
  const identity = await git.text(['var', variable], { expect: 'any' });
  const { name, email } = parseIdentity(identity);
  return identity ? { name, email } : null;
}
