import { realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { Refusal } from '../../model/refusals/refusal';
import { toRaw } from '../../system/text/raw';
import { gitFailure } from '../run/failure';
import { Git } from '../run/git';

export interface Location {
  /** The top of the work tree; null in a bare repository. */
  workTree: string | null;
  /** This work tree's own Git folder. */
  gitDir: string;
  /** The Git folder that all work trees share. */
  commonDir: string;
}

export interface Found {
  location: Location;
  algorithm: string;
  git: Git;
}

/** Finds the repository that a folder belongs to. */
export async function discover(path: string): Promise<Found> {
  if (!statSync(path, { throwIfNoEntry: false })?.isDirectory()) {
    throw new Refusal('no-folder', `There is no folder ${path}.`, 'Check the path, then try again.');
  }
  const git = await Git.at(path);
  // In a bare repository the last question fails, after the others are answered.
  const args = ['rev-parse', '--path-format=absolute', '--git-dir', '--git-common-dir', '--show-object-format'];
  const { stdout, stderr } = await git.run([...args, '--is-bare-repository', '--show-toplevel'], { expect: 'any' });
  const [gitDir, commonDir, algorithm, bare, top] = toRaw(stdout).split('\n');
  if (!gitDir || !commonDir || !algorithm) {
    if (!/not a git repository/i.test(stderr)) throw gitFailure(args, stderr);
    throw new Refusal(
      'not-a-repository',
      `${path} is not a Git repository.`,
      'Choose the folder of your project that holds ".git", or any folder inside it.',
    );
  }
  // Opened from inside ".git": the checked-out files must still follow their branch.
  if (!top && bare === 'false') return discoverAround(resolve(gitDir));
  const location = { workTree: top ? resolve(top) : null, gitDir: resolve(gitDir), commonDir: resolve(commonDir) };
  await requireAgreement(git, location);
  return { location, algorithm, git: git.with({ cwd: location.workTree ?? location.gitDir }) };
}

async function discoverAround(gitDir: string): Promise<Found> {
  // Around a Git folder that is kept apart from its files lies another repository, or none.
  const found = basename(gitDir) === '.git' ? await discover(dirname(gitDir)) : null;
  if (found?.location.gitDir === gitDir) return found;
  throw new Refusal(
    'not-a-repository',
    `${gitDir} is the Git folder of a project whose files are elsewhere.`,
    "Choose the folder that holds the project's files.",
  );
}

/** `core.worktree` can name any folder at all. A submodule's is named that way too, but it points back. */
async function requireAgreement(git: Git, { workTree, gitDir }: Location): Promise<void> {
  if (!workTree || join(workTree, '.git') === gitDir) return;
  const found = await git.text(['rev-parse', '--resolve-git-dir', join(workTree, '.git')], { expect: 'any' });
  if (found && realpathSync.native(found) === realpathSync.native(gitDir)) return;
  throw new Refusal(
    'foreign-work-tree',
    `The settings in ${gitDir} say that its files are in ${workTree}, but that folder has no ".git" that agrees.`,
    'If the project was moved or copied, remove "worktree" from the file "config" there.',
  );
}
