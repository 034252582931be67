import { setMaxListeners } from 'node:events';
import { basename, join } from 'node:path';
import type { Repository } from '../../git/repository/repository';
import { repositoryFolder } from '../../git/repository/repository-folder';
import type { BuildResult, BuildSettings, BuildState, Job } from '../../model/build/types';
import type { Oid } from '../../model/git/oid';
import type { CallContext } from '../../model/host/call';
import { BuildCache, type BuildRecord } from './cache';
import { Checkouts } from './checkout';
import { BuildLog } from './log';
import { runJob } from './run-job';

export interface RunOptions extends Omit<BuildSettings, 'command'>, CallContext {
  /** Build even what has passed before. */
  again?: boolean;
  /** Start nothing more once a job has failed. */
  stopAtFailure?: boolean;
  /** Leave nothing on disk. */
  dryRun?: boolean;
  onResult?(job: Job, result: BuildResult, wasKnown: boolean): void;
}

/** Jobs with the same key have the same result. */
interface Key {
  tree: Oid;
  what: string;
  id: string;
}

const builders = new WeakMap<Repository, Builder>();

/** Runs commands on commits, real or previewed, several at once and never in the user's work tree. */
export class Builder {
  private readonly cache: BuildCache;
  /** Without a log, it has not started yet. */
  private readonly underWay = new Map<string, BuildLog | null>();
  private turn: Promise<unknown> = Promise.resolve();

  private constructor(private readonly repository: Repository) {
    this.cache = new BuildCache(join(repositoryFolder(repository.location), 'builds'));
  }

  static of(repository: Repository): Builder {
    const builder = builders.get(repository) ?? new Builder(repository);
    builders.set(repository, builder);
    return builder;
  }

  async state(job: Job): Promise<BuildState | null> {
    const { tree, what, id } = await this.keyOf(job);
    if (this.underWay.has(id)) return { status: this.underWay.get(id) ? 'running' : 'waiting' };
    return this.cache.get(tree, what)?.result ?? null;
  }

  /** So far, if the job is running. */
  async log(job: Job): Promise<string> {
    const { tree, what, id } = await this.keyOf(job);
    return this.underWay.has(id) ? String(this.underWay.get(id) ?? '') : (this.cache.get(tree, what)?.log ?? '');
  }

  async hasPassed(commit: Oid): Promise<boolean> {
    return this.cache.hasPassed(await this.repository.store.treeOf(commit));
  }

  /** The results in the order of the jobs; null for one that was not started. Runs take turns. */
  run(jobs: readonly Job[], options: RunOptions): Promise<(BuildResult | null)[]> {
    const run = (): Promise<(BuildResult | null)[]> => this.runNow(jobs, options);
    const results = this.turn.then(run, run);
    this.turn = results;
    return results;
  }

  private async runNow(jobs: readonly Job[], options: RunOptions): Promise<(BuildResult | null)[]> {
    const { signal = new AbortController().signal, output, again, dryRun } = options;
    setMaxListeners(0, signal);
    const keyed = await Promise.all(jobs.map(async (job) => ({ job, ...(await this.keyOf(job)) })));
    const results = new Map<string, BuildResult>();
    const wanted = new Map<string, (typeof keyed)[number]>();
    for (const item of keyed) {
      const known = again ? undefined : this.cache.get(item.tree, item.what)?.result;
      if (known?.status === 'passed' && (!output || known.outputName === output)) {
        results.set(item.id, known);
        options.onResult?.(item.job, known, true);
      } else if (!wanted.has(item.id)) wanted.set(item.id, item);
    }
    const queue = [...wanted.values()];
    const newest = queue.at(-1);
    const checkouts = queue.length ? await Checkouts.prepare(this.repository) : null;
    if (queue.length && !dryRun) this.cache.forgetOld();
    for (const id of wanted.keys()) this.underWay.set(id, null);

    const work = async (lane: number): Promise<void> => {
      // MPLAB X names the image after the project's folder.
      const folder = join(this.repository.scratch.path, `build-${lane}`, basename(this.repository.path) || 'project');
      for (let item = queue.shift(); item && checkouts; item = queue.shift()) {
        signal.throwIfAborted();
        const log = new BuildLog();
        this.underWay.set(item.id, log);
        const result = await runJob(item.job, { checkouts, folder, log }, options, signal);
        const record: BuildRecord = { version: 1, result, log: String(log) };
        this.cache.set(item.tree, item.what, record, !dryRun);
        this.underWay.delete(item.id);
        results.set(item.id, result);
        if (options.stopAtFailure && result.status !== 'passed') queue.length = 0;
        // Only old commits may lack a script, so try the newest next. If it fails alike, the computer lacks the program.
        if ([...results.values()].every(({ notFound }) => notFound)) {
          if (item === newest) queue.length = 0;
          else if (newest && queue.at(-1) === newest) queue.unshift(...queue.splice(-1));
        }
        options.onResult?.(item.job, result, false);
        options.progress?.({ doing: 'Building', done: results.size, total: jobs.length });
      }
    };
    const lanes = await Promise.allSettled(Array.from({ length: options.parallel }, (_, lane) => work(lane)));
    this.underWay.clear();
    for (const lane of lanes) if (lane.status === 'rejected') throw lane.reason;
    return keyed.map(({ id }) => results.get(id) ?? null);
  }

  private async keyOf({ commit, commands, asGitDoes }: Job): Promise<Key> {
    const tree = await this.repository.store.treeOf(commit);
    // A command that asks Git can see more than the files: the message, for one.
    const seen = commands.some((command) => /\bgit\b/.test(command)) ? commit : '';
    const otherShell = asGitDoes && process.platform === 'win32' ? ['sh'] : [];
    const what = JSON.stringify([commands, seen, ...otherShell]);
    return { tree, what, id: tree + what };
  }
}
