import { resolve } from 'node:path';
import { Scratch } from '../../system/scratch';
import { ObjectStore } from '../objects/store';
import type { Git } from '../run/git';
import { Config } from './config';
import { discover, type Found, type Location } from './discover';
import { listPrograms, withoutPrograms } from './programs';

export type { Location };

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
    /** False also where nothing needed holding back, and so the user was never asked. */
    readonly isTrusted: boolean,
  ) {
    this.store = new ObjectStore(git, resolve(location.commonDir, 'objects'), algorithm, this.scratch);
  }

  static async open(place: string | Found, trusted: boolean | ((location: Location) => boolean)): Promise<Repository> {
    const { location, algorithm, git } = typeof place === 'string' ? await discover(resolve(place)) : place;
    if (typeof trusted === 'boolean' ? trusted : trusted(location))
      return new Repository(location, git, algorithm, [], true);
    const config = await Config.read(git);
    const programs = listPrograms(config, location);
    const guarded = programs.length ? git.with(withoutPrograms(config)) : git;
    return new Repository(location, guarded, algorithm, programs, false);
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
