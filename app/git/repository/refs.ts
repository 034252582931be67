import { asOid, isOid, type Oid } from '../../model/git/oid';
import type { Ref, Refs } from '../../model/git/refs';
import { Refusal } from '../../model/refusals/refusal';
import { show } from '../../model/text/show';
import type { Repository } from './repository';

export async function readRefs(repository: Pick<Repository, 'git'>): Promise<Refs> {
  const fields = '%(refname) %(objectname) %(objecttype) %(*objectname) %(*objecttype) %(upstream) %(symref) %(HEAD)';
  const lines = await repository.git.lines(['for-each-ref', `--format=${fields}`]);
  // No branch is marked while HEAD is detached, or on a branch with no commits.
  const [marked] = lines.find((line) => line.endsWith(' *'))?.split(' ') ?? [];
  const symbolic = marked ?? (await repository.git.text(['symbolic-ref', '-q', 'HEAD'], { expect: [0, 1] }));
  const all = new Map<string, Ref>();
  for (const line of lines) {
    const [name = '', id, type, peeled, peeledType, upstream, symref] = line.split(' ');
    if (symref || name.startsWith('refs/respin/')) continue;
    const oid = asOid(id);
    // Before Git 2.45, `*` peels one tag only.
    const commit =
      type === 'commit'
        ? oid
        : peeledType === 'commit'
          ? asOid(peeled)
          : peeledType === 'tag'
            ? await findCommit(repository, oid)
            : null;
    all.set(name, { name, oid, commit, upstream: upstream || null });
  }
  const head = symbolic ? (all.get(symbolic)?.commit ?? null) : await findCommit(repository, 'HEAD');
  return { all, current: symbolic || 'HEAD', head };
}

export async function findCommit(repository: Pick<Repository, 'git'>, revision: string): Promise<Oid | null> {
  const verify = (name: string): Promise<string> =>
    repository.git.text(['rev-parse', '-q', '--verify', '--end-of-options', name], { expect: 'any' });
  // A suffix would become part of the text that ":/" searches for.
  const found = await verify(revision.startsWith(':/') ? revision : `${revision}^{commit}`);
  return isOid(found) ? found : null;
}

export async function resolveCommit(repository: Repository, revision: string): Promise<Oid> {
  const commit = await findCommit(repository, revision);
  if (commit) return commit;
  throw new Refusal(
    'unknown-ref',
    `This repository has no branch, tag or commit "${show(revision)}".`,
    'Check the spelling: "git branch --all" and "git tag" list the names.',
  );
}
