import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { discover, type Location } from '../../git/repository/discover';
import type { Repository } from '../../git/repository/repository';
import type { Git } from '../../git/run/git';
import { Refusal } from '../../model/refusals/refusal';

/** One of a repository's work trees, with a Git that runs in it. */
export interface Site {
  gitDir: string;
  workTree: string | null;
  git: Git;
}

/**
 * Names a work tree in what Respin stores: "" for the main one, else "worktrees/NAME". Never an absolute path, since
 * a project gets renamed and copied, and a copy must not reach back into the original.
 */
export function workTreeId({ commonDir, gitDir }: Location): string {
  return relative(commonDir, gitDir).replaceAll(sep, '/');
}

/** After a crash Respin may be opened in another work tree than the one it was changing. Null if that one is gone. */
export async function findSite({ location, git }: Repository, id: string): Promise<Site | null> {
  if (id === workTreeId(location)) return { ...location, git };
  const gitDir = join(location.commonDir, id);
  const pointer = join(gitDir, 'gitdir');
  const folder =
    id && existsSync(pointer) ? dirname(resolve(gitDir, readFileSync(pointer, 'utf8').trim())) : location.commonDir;
  try {
    const { workTree, gitDir: found } = (await discover(folder)).location;
    return found === gitDir ? { gitDir, workTree, git: git.with({ cwd: workTree ?? gitDir }) } : null;
  } catch (error) {
    if (error instanceof Refusal) return null;
    throw error;
  }
}
