import { availableParallelism } from 'node:os';
import { throwawayCommit } from '../../git/objects/throwaway';
import type { Repository } from '../../git/repository/repository';
import type { Git } from '../../git/run/git';
import { boundedCache } from '../../model/collections/bounded-cache';
import type { MergeInput } from '../../model/conflict/conflict';
import { picksSide } from '../../model/conflict/merge-options';
import type { MergeOptions } from '../../model/conflict/schema';
import { asOid, type Oid } from '../../model/git/oid';
import { sure } from '../../model/refusals/refusal';
import { AttributeFolders } from './attributes';
import { MergeDrivers } from './drivers';
import { mergeInMemory } from './in-memory';
import { mergeTrees } from './merge-tree';
import type { MergeResult } from './merge-tree-output';
import { ScratchCheckout } from './scratch-checkout';

/** Two commits for `merge-tree`, and the tree of the first, whose attributes count. */
interface Job {
  placed: Oid;
  applied: Oid;
  attributesOf: Oid;
}

const mostProcesses = 4;
const leastPerProcess = 16;

const keyOf = ({ base, placed, applied }: MergeInput): string => base + placed + applied;

/** Three-way merges under one set of options, cached by input. */
export class Merger {
  private readonly results = boundedCache<string, MergeResult>(100_000);
  private readonly attributes: AttributeFolders;
  private readonly drivers: MergeDrivers;

  constructor(
    readonly repository: Repository,
    readonly options: MergeOptions,
  ) {
    this.attributes = new AttributeFolders(repository);
    this.drivers = new MergeDrivers(repository);
  }

  knows(input: MergeInput): boolean {
    return this.results.has(keyOf(input));
  }

  /** The result, if it can be had without starting Git. */
  async quick(input: MergeInput): Promise<MergeResult | null> {
    const known = this.results.get(keyOf(input));
    if (known) return known;
    const { strategy, flags = [] } = this.options;
    if (strategy === 'ours') return { tree: input.placed, conflicts: [] };
    if (strategy === 'subtree' || flags.some((flag) => flag.startsWith('subtree'))) return null;
    const tree = await mergeInMemory(this.repository.store, input);
    if (!tree) return null;
    const result = { tree, conflicts: [] };
    this.results.set(keyOf(input), result);
    return result;
  }

  async merge(input: MergeInput, signal?: AbortSignal): Promise<MergeResult> {
    return sure((await this.mergeAll([input], signal))[0], 'merge result');
  }

  /** Independent merges, in a few processes however many there are. */
  async mergeAll(inputs: MergeInput[], signal?: AbortSignal): Promise<MergeResult[]> {
    const { store } = this.repository;
    const quick = await Promise.all(inputs.map((input) => this.quick(input)));
    const hard = inputs.filter((_, n) => !quick[n]);
    const jobs = hard.map(({ base, placed, applied }) => {
      // `--merge-base` needs Git 2.40; a common parent gives any base on any Git.
      const root = [throwawayCommit(store, base, [])];
      const [left, right] = [throwawayCommit(store, placed, root), throwawayCommit(store, applied, root)];
      return { placed: left, applied: right, attributesOf: placed };
    });
    const slow = await this.run(jobs, signal);
    hard.forEach((input, n) => this.results.set(keyOf(input), slow[n]));
    let used = 0;
    return quick.map((result) => result ?? sure(slow[used++], 'merge result'));
  }

  /** What `git merge` would make of two commits by itself. Markers are labelled with the two ids. */
  async mergeCommits(placed: Oid, applied: Oid, signal?: AbortSignal): Promise<MergeResult> {
    const known = this.results.get(placed + applied);
    if (known) return known;
    const [result] = await this.run(
      [{ placed, applied, attributesOf: await this.repository.store.treeOf(placed) }],
      signal,
    );
    this.results.set(placed + applied, result);
    return sure(result, 'merge result');
  }

  /** A blob as Git would store it today, under the attributes of `tree`. */
  async renormalize(blob: Oid, path: string, tree: Oid): Promise<Oid> {
    const git = await this.gitIn(await this.attributes.folderFor(tree));
    const options = { input: await this.repository.store.blob(blob), config: { 'core.safecrlf': 'false' } };
    return asOid(await git.text(['hash-object', '-w', '--stdin', `--path=${path}`], options));
  }

  private async gitIn(folder: string): Promise<Git> {
    const { store, location, scratch } = this.repository;
    const env = { GIT_DIR: location.gitDir, GIT_WORK_TREE: folder, GIT_INDEX_FILE: scratch.file('no-index') };
    return (await store.git()).with({ cwd: folder, env });
  }

  private async run(jobs: Job[], signal?: AbortSignal): Promise<MergeResult[]> {
    const { strategy, flags = [] } = this.options;
    if (strategy === 'ours') return jobs.map(({ attributesOf }) => ({ tree: attributesOf, conflicts: [] }));
    const results = await this.runPlain(jobs, signal);
    const changesCleanMerges = strategy !== undefined || !flags.every(picksSide);
    let checkout: ScratchCheckout | undefined;
    try {
      for (const [n, { placed, applied, attributesOf }] of jobs.entries()) {
        const plain = sure(results[n], 'merge result');
        if (!changesCleanMerges && !(flags.length && plain.conflicts.length)) continue;
        checkout ??= await ScratchCheckout.create(this.repository, this.options);
        results[n] = await checkout.merge(placed, applied, plain, await this.drivers.settingsFor(attributesOf), signal);
      }
    } finally {
      await checkout?.remove();
    }
    return results;
  }

  private async runPlain(jobs: Job[], signal?: AbortSignal): Promise<MergeResult[]> {
    const batches = new Map<string, { folder: string; config: Record<string, string>; batch: Job[] }>();
    for (const job of jobs) {
      const [folder, config] = await Promise.all([
        this.attributes.folderFor(job.attributesOf),
        this.drivers.settingsFor(job.attributesOf),
      ]);
      const key = JSON.stringify([folder, config]);
      const alike = batches.get(key) ?? { folder, config, batch: [] };
      alike.batch.push(job);
      batches.set(key, alike);
    }
    const results = new Map<Job, MergeResult | undefined>();
    const runShare = async (git: Git, batch: Job[]): Promise<void> => {
      const pairs = batch.map(({ placed, applied }): [Oid, Oid] => [placed, applied]);
      const parsed = await mergeTrees(git, pairs, signal);
      batch.forEach((job, n) => results.set(job, parsed[n]));
    };
    for (const { folder, config, batch } of batches.values()) {
      const git = (await this.gitIn(folder)).with({ config });
      const shares = Math.min(availableParallelism(), mostProcesses, Math.ceil(batch.length / leastPerProcess));
      await Promise.all(
        Array.from({ length: shares }, (_, share) =>
          runShare(
            git,
            batch.filter((_job, n) => n % shares === share),
          ),
        ),
      );
    }
    return jobs.map((job) => sure(results.get(job), 'answer from merge-tree'));
  }
}
