import { requireTip } from '../../engine/plans/create';
import { resolveCommit } from '../../git/repository/refs';
import type { Repository } from '../../git/repository/repository';
import type { Snapshot } from '../../git/repository/snapshot';
import { asOid, isOid, type Oid } from '../../model/git/oid';
import { isBranch, type Refs } from '../../model/git/refs';
import { Refusal } from '../../model/refusals/refusal';
import { shortRef } from '../../model/text/show';
import type { RebaseOptions } from './rebase-options';

/** Which commits a rebase takes, and where they go. */
export interface RebaseRange {
  branch: string;
  tip: Oid;
  /** Null with `--root`. */
  upstream: { name: string; commit: Oid } | null;
  /** The commits that `tip` reaches and this does not. */
  start: Oid | null;
  onto: Oid | null;
}

export interface Names {
  upstream: string | undefined;
  branch: string | undefined;
}

export async function resolveRange(
  repository: Repository,
  { refs }: Snapshot,
  names: Names,
  options: RebaseOptions,
): Promise<RebaseRange> {
  if (names.branch === 'HEAD' && isBranch(refs.current)) {
    throw new Refusal(
      'usage',
      `With HEAD as BRANCH, Git leaves ${shortRef(refs.current)} where it is and detaches HEAD, which Respin does not do.`,
      `To move ${shortRef(refs.current)}, leave out HEAD. To leave it, run "git switch --detach" first.`,
    );
  }
  const named = names.branch === 'HEAD' ? undefined : names.branch;
  const branch = !named ? refs.current : isBranch(named) ? named : `refs/heads/${named}`;
  const name = options.root ? null : names.upstream === '-' ? '@{-1}' : (names.upstream ?? upstreamOf(refs, branch));
  const [commit, namedOnto] = await Promise.all([
    name ? resolveCommit(repository, name) : null,
    options.onto ? resolveOnto(repository, options.onto) : null,
  ]);
  const tip = requireTip(refs, branch);
  if (!name || !commit) return { branch, tip, upstream: null, start: namedOnto, onto: namedOnto };

  const onto = options.keepBase ? await onlyMergeBase(repository, commit, tip, `${name}...${shortRef(branch)}`) : null;
  const forkPoint = options.forkPoint ? await findForkPoint(repository, name, tip) : null;
  return { branch, tip, upstream: { name, commit }, start: forkPoint ?? commit, onto: onto ?? namedOnto ?? commit };
}

function upstreamOf(refs: Refs, branch: string): string {
  const upstream = refs.all.get(branch)?.upstream;
  if (upstream) return upstream;
  throw new Refusal(
    'usage',
    isBranch(branch) ? `${shortRef(branch)} has no upstream to rebase onto.` : 'No branch is checked out.',
    'Give either UPSTREAM or --root, as in: respin rebase main. "git branch -u UPSTREAM" makes it the default.',
  );
}

/** The newest commit of the branch that the upstream ever pointed at, by its reflog. */
async function findForkPoint({ git }: Repository, upstream: string, tip: Oid): Promise<Oid | null> {
  const ref = await git.text(['rev-parse', '--verify', '--symbolic-full-name', '--end-of-options', upstream]);
  if (!ref) {
    throw new Refusal('usage', `"${upstream}" is no branch, so it has no fork point.`, 'Leave out --fork-point.');
  }
  const found = await git.text(['merge-base', '--fork-point', ref, tip], { expect: [0, 1] });
  return isOid(found) ? found : null;
}

/** `A...B` means their merge base. */
async function resolveOnto(repository: Repository, name: string): Promise<Oid> {
  const [left, right] = name.split('...');
  if (right === undefined) return resolveCommit(repository, name);
  const [a, b] = await Promise.all([
    resolveCommit(repository, left || 'HEAD'),
    resolveCommit(repository, right || 'HEAD'),
  ]);
  return onlyMergeBase(repository, a, b, name);
}

async function onlyMergeBase({ git }: Repository, a: Oid, b: Oid, name: string): Promise<Oid> {
  const bases = await git.lines(['merge-base', '--all', a, b], { expect: [0, 1] });
  if (bases.length === 1) return asOid(bases[0]);
  const fault = bases.length ? `${bases.length} merge bases: ${bases.join(', ')}` : 'no commit in common';
  throw new Refusal(
    'unknown-ref',
    `The two sides of "${name}" have ${fault}.`,
    'Name the new base with --onto COMMIT.',
  );
}
