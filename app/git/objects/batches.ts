import { setImmediate } from 'node:timers/promises';
import type { ObjectStore } from './store';
import type { Task } from '../../model/preview/types';

/** Each batch costs round trips to Git. But what it reads is held all at once, and files are far larger than folders. */
export const batchSizes = { folders: 128, files: 32 };

/** Works on many items at a time, so that their reads travel together, and pauses to report and to hear a cancel. */
export async function inBatches<Item, Result>(
  store: ObjectStore,
  items: readonly Item[],
  task: Task,
  doing: string,
  work: (item: Item, index: number) => Promise<Result>,
  batchSize = batchSizes.folders,
): Promise<Result[]> {
  const results: Result[] = [];
  for (let done = 0; done < items.length; done += batchSize) {
    task.signal?.throwIfAborted();
    task.progress?.({ doing, done, total: items.length });
    results.push(...(await Promise.all(items.slice(done, done + batchSize).map((item, n) => work(item, done + n)))));
    await store.relieve();
    await setImmediate();
  }
  return results;
}
