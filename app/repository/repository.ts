import { statSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { gitFailure } from '../git/failure';
import { Git } from '../git/git';
import { Scratch } from '../objects/scratch';
import { ObjectStore } from '../objects/store';
import { Refusal } from '../refusal';
import { toRaw } from '../text/raw';
import { Config } from './config';
import { listPrograms, withoutPrograms } from './programs';

export interface Location {
  /** The top of the work tree; null in a bare repository. */
  workTree: string | null;
  /** This work tree's own Git folder. */
  gitDir: string;
  /** The Git folder that all work trees share. */
  commonDir: string;
}

/** An open repository. Close it: it owns a Git process and a scratch folder. */
export class Repository {
  readonly scratch = new Scratch();
  readonly store: ObjectStore;

  private constructor(
    readonly location: Location,
    /** Runs in the repository itself. For anything that reads new objects or writes any, use `store.git()`. */
    readonly git: Git,
    algorithm: string,
    /** The repository's own programs that are being held back, until the user trusts it. */
    readonly untrustedPrograms: string[],
  ) {
    this.store = new ObjectStore(git, resolve(location.commonDir, 'objects'), algorithm, this.scratch);
  }

  static async open(path: string, trusted: boolean | ((location: Location) => boolean)): Promise<Repository> {
    const { location, algorithm, git } = await discover(resolve(path));
    if (typeof trusted === 'boolean' ? trusted : trusted(location)) return new Repository(location, git, algorithm, []);
    const config = await Config.read(git);
    const programs = await listPrograms(git, config, location);
    const guarded = programs.length ? git.with(withoutPrograms(config)) : git;
    return new Repository(location, guarded, algorithm, programs);
  }

  /** The folder that the user knows the repository by. */
  get path(): string {
    return this.location.workTree ?? this.location.gitDir;
  }

  config(): Promise<Config> {
    return Config.read(this.git);
  }

  async close(): Promise<void> {
    await this.store.close();
    this.scratch.remove();
  }
}

interface Found {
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
