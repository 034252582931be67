import { setFlagsFromString } from 'node:v8';

const delayMs = 1500;
/** V8's flags come with no promise, so this keeps to the one version that it was measured and tested on. */
const applies = process.versions.node.startsWith('20.') && !process.versions.electron;

/**
 * Most commands end before optimised code could repay the quarter of their processor time that Node 20 spends on making
 * it. So it starts only once a command has lasted a while.
 */
export function delayOptimizer(): void {
  if (!applies) return;
  setFlagsFromString('--no-opt');
  setTimeout(startOptimizer, delayMs).unref();
  // The code cache is written at exit, and is valid only under the flags of that moment.
  process.prependListener('exit', startOptimizer);
}

/** Call before work on a whole history, which does repay it. */
export function startOptimizer(): void {
  if (applies) setFlagsFromString('--opt');
}
