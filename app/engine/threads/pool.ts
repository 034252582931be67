import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import type { ObjectStore } from '../../git/objects/store';
import { addTo } from '../../model/collections/groups';
import { namePart } from '../../model/git/paths';
import type { CallContext } from '../../model/host/call';
import { sure } from '../../model/refusals/refusal';
import { packageRoot } from '../../system/package-root';
import type { Answer, Converted, Setup, Task } from './messages';

/** Each thread loads code and starts a Git of its own, which fewer files than this do not repay. */
const filesPerThread = 400;
/** Beyond this the engine's own thread is what takes the time. */
const mostThreads = 6;
const filesAtOnce = 150;

/**
 * Threads that convert files, started as the work piles up. They only save time: what they leave undone, for whatever
 * reason, the engine does in its ordinary way, and reports any fault from there.
 */
export class ConverterPool {
  /** By name: Git reads the versions and copies of a file fastest together, and they pack best so. */
  private readonly waiting = new Map<string, Task[]>();
  private readonly threads: Promise<[Task, Converted][]>[] = [];
  private readonly idle: (() => void)[] = [];
  private readonly progress = { doing: 'Converting files', done: 0, total: 0 };
  private isComplete = false;
  private isStopped = false;

  constructor(
    private readonly store: ObjectStore,
    private readonly recipe: object,
    private readonly call: CallContext,
  ) {}

  add(task: Task): void {
    if (this.store.inMemory(task.blob)) return;
    void this.store.prefetch(task.blob);
    addTo(this.waiting, namePart(task.path), task);
    const isDue = ++this.progress.total % filesPerThread === 0;
    if (isDue && this.threads.length < Math.min(availableParallelism(), mostThreads)) this.threads.push(this.run());
    this.idle.pop()?.();
  }

  /** Starts on no more files. */
  stop(): void {
    this.isStopped = true;
  }

  /** Call once, after the last `add`. After a cancel, it gives what was done by then. */
  async results(): Promise<[Task, Converted][]> {
    this.isComplete = true;
    for (const wake of this.idle.splice(0)) wake();
    return (await Promise.all(this.threads)).flat();
  }

  private async run(): Promise<[Task, Converted][]> {
    const results: [Task, Converted][] = [];
    let thread: Thread | undefined;
    try {
      thread = new Thread({ store: this.store.share(), recipe: this.recipe });
      // Two at a time, so that it has work while the engine's own thread is busy.
      await Promise.all([this.feed(thread, results), this.feed(thread, results)]);
      // Only now are the results where Git finds them.
      await thread.ask([]);
      return results;
    } catch {
      this.stop();
      return [];
    } finally {
      await thread?.end();
    }
  }

  private async feed(thread: Thread, results: [Task, Converted][]): Promise<void> {
    for (let tasks = await this.next(); tasks.length; tasks = await this.next()) {
      await Promise.all(tasks.map(({ blob }) => this.store.prefetch(blob)));
      for (const [n, converted] of (await thread.ask(tasks)).entries())
        if (converted) results.push([sure(tasks[n], 'task'), converted]);
      this.progress.done += tasks.length;
      if (this.isComplete) this.call.progress?.({ ...this.progress });
    }
  }

  private async next(): Promise<Task[]> {
    while (!this.waiting.size && !this.isComplete) await new Promise<void>((wake) => this.idle.push(wake));
    const tasks: Task[] = [];
    for (const [name, versions] of this.isStopped || this.call.signal?.aborted ? [] : this.waiting) {
      tasks.push(...versions.splice(0, filesAtOnce));
      if (!versions.length) this.waiting.delete(name);
      if (tasks.length >= filesAtOnce) break;
    }
    return tasks;
  }
}

class Thread {
  private readonly worker: Worker;
  private readonly ended: Promise<never>;
  private readonly listeners: ((answer: Answer) => void)[] = [];

  constructor(workerData: Setup) {
    // What a thread allocates dies at once, and a small nursery stays in the processor's cache.
    const resourceLimits = { maxYoungGenerationSizeMb: 6 };
    this.worker = new Worker(join(packageRoot(), 'dist', 'thread.cjs'), { workerData, resourceLimits });
    this.worker.on('message', (answer: Answer) => this.listeners.shift()?.(answer));
    this.ended = new Promise((_, reject) => this.worker.on('error', reject).on('exit', reject));
    this.ended.catch(() => undefined);
  }

  /** It answers in the order of the questions. */
  ask(tasks: Task[]): Promise<Answer> {
    this.worker.postMessage(tasks);
    return Promise.race([new Promise<Answer>((hear) => this.listeners.push(hear)), this.ended]);
  }

  async end(): Promise<void> {
    await this.worker.terminate();
  }
}
