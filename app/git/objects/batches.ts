import { setImmediate } from 'node:timers/promises';
import type { CallContext } from '../../model/host/call';
import { collectIfSwollen } from '../../system/heap';
import type { ObjectStore } from './store';

/** Each batch costs round trips to Git. But what it reads is held all at once, and files are far larger than folders. */
export const batchSizes = { sizes: 4096, folders: 128, files: 32 };

/**
 * Works on many items at a time, so that their reads travel together, and pauses to report and to hear a cancel. The
 * next batch is always under way too, so that Git reads for one while the other is worked on.
 */
export async function inBatches<Item, Result>(
  store: ObjectStore,
  items: readonly Item[],
  call: CallContext,
  doing: string,
  work: (item: Item, index: number) => Promise<Result>,
  batchSize = batchSizes.folders,
): Promise<Result[]> {
  const results: Result[] = [];
  const start = (from: number): Promise<Result[]> => {
    const batch = Promise.all(items.slice(from, from + batchSize).map((item, n) => work(item, from + n)));
    // Its failure is heard in its turn.
    batch.catch(() => undefined);
    return batch;
  };
  let ahead: Promise<Result[]> | undefined;
  try {
    for (let done = 0; done < items.length; done += batchSize) {
      call.signal?.throwIfAborted();
      call.progress?.({ doing, done, total: items.length });
      const batch = ahead ?? start(done);
      ahead = start(done + batchSize);
      results.push(...(await batch));
      await store.flushIfFull();
      await collectIfSwollen();
      await setImmediate();
    }
  } finally {
    await Promise.allSettled([ahead]);
  }
  return results;
}
