// What a converting thread runs. It is built as dist/thread.cjs.
import { on } from 'node:events';
import { parentPort, workerData } from 'node:worker_threads';
import { sure } from '../../model/refusals/refusal';
import { behaviourOf } from '../../model/rules/kinds';
import type { CleanupRule } from '../../model/rules/schema';
import { Converter } from './converter';
import type { Setup, Task } from './messages';

const { store, recipe } = workerData as Setup;
const port = sure(parentPort, 'engine for this thread');
const converter = new Converter(store, sure(behaviourOf(recipe as CleanupRule).change, 'change in a recipe'));

async function serve(): Promise<void> {
  try {
    for await (const [tasks] of on(port, 'message') as AsyncIterable<[Task[]]>) {
      if (!tasks.length) break;
      port.postMessage(await converter.convert(tasks));
    }
    converter.save();
  } finally {
    await converter.close();
  }
  port.postMessage([]);
}

// A failure ends the thread, which the pool hears of.
void serve();
