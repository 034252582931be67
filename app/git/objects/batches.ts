import { setImmediate } from 'node:timers/promises';
import type { CallContext } from '../../model/host/call';
import type { ObjectStore } from './store';

/** Each batch costs round trips to Git. But what it reads is held all at once, and files are far larger than folders. */
export const batchSizes = { folders: 128, files: 32 };

/** Works on many items at a time, so that their reads travel together, and pauses to report and to hear a cancel. */
export async function inBatches<Item, Result>(
  store: ObjectStore,
  items: readonly Item[],
  call: CallContext,
  doing: string,
  work: (item: Item, index: number) => Promise<Result>,
  batchSize = batchSizes.folders,
): Promise<Result[]> {
  const results: Result[] = [];
  for (let done = 0; done < items.length; done += batchSize) {
    call.signal?.throwIfAborted();
    call.progress?.({ doing, done, total: items.length });
    results.push(...(await Promise.all(items.slice(done, done + batchSize).map((item, n) => work(item, done + n)))));
    await store.flushIfFull();
    await setImmediate();
  }
  return results;
}
