import { setImmediate } from 'node:timers/promises';
import { getHeapStatistics } from 'node:v8';

const leastToCollect = 160 << 20;
const slack = 48 << 20;
let limit = leastToCollect;

const heapUsed = (): number => getHeapStatistics().used_heap_size;

/**
 * Call now and then in work on a whole history. V8 lets its heap grow to four times what is alive before it collects,
 * and the inspector is Node's documented way to ask for that sooner. It opens no port.
 */
export async function collectIfSwollen(): Promise<void> {
  if (heapUsed() < limit) return;
  limit = Infinity;
  try {
    await collect();
    limit = Math.max(leastToCollect, 1.25 * heapUsed() + slack);
  } catch {
    // A runtime without an inspector only takes more memory.
  }
}

async function collect(): Promise<void> {
  const session = new (await import('node:inspector')).Session();
  session.connect();
  await new Promise((done) => session.post('HeapProfiler.collectGarbage', done));
  // Not from inside the answer, which the session is still handing over.
  await setImmediate();
  session.disconnect();
}
