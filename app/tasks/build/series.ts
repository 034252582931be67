import type { Repository } from '../../git/repository/repository';
import type { Job } from '../../model/build/types';
import type { Oid } from '../../model/git/oid';
import { bisect } from './bisect';
import { Builder, type RunOptions } from './builder';

export interface SeriesBuild {
  /** Children first. */
  commits: Oid[];
  commands: string[];
  /** Only look for the first failure. */
  fast: boolean;
  /** The old tip, whose image the newest commit's is compared with. */
  compareWith: Oid | null;
}

/** Builds the commits of a history. Gives the oldest that was found to fail. */
export async function buildSeries(
  repository: Repository,
  { commits, commands, fast, compareWith }: SeriesBuild,
  options: RunOptions,
): Promise<Oid | null> {
  const builder = Builder.of(repository);
  const jobFor = (commit: Oid): Job => ({ commit, commands });
  let firstFailure: Oid | null;
  if (fast) {
    const nodes = commits.map(async (oid) => ({ oid, parents: (await repository.store.commit(oid)).parents }));
    const passes = async (commit: Oid): Promise<boolean> =>
      (await builder.run([jobFor(commit)], options))[0]?.status === 'passed';
    firstFailure = await bisect(await Promise.all(nodes), passes);
  } else {
    const oldestFirst = [...commits].reverse();
    const results = await builder.run(oldestFirst.map(jobFor), options);
    firstFailure = oldestFirst.find((_, n) => results[n]?.status !== 'passed') ?? null;
  }

  const [tip] = commits;
  if (tip && compareWith && options.output && (await builder.state(jobFor(tip)))?.status === 'passed') {
    const tips = [jobFor(compareWith), jobFor(tip)];
    const [before, after] = (await builder.run(tips, { ...options, again: false })).map((result) => result?.output);
    // Debug information holds the folder that an image was built in, so only images from one folder can be compared.
    if (before && after && before.hash !== after.hash && before.folder !== after.folder) {
      await builder.run(tips, { ...options, again: true, parallel: 1 });
    }
  }
  return firstFailure;
}
