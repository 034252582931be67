import { systemCode } from '../model/refusals/refusal';

/** A scanner reads a large file to its end, and an IDE holds what it indexes. Elsewhere only a network drive does so. */
const usualMs = process.platform === 'win32' ? 20_000 : 1500;
const noticeableMs = 1000;
const longestPauseMs = 250;

/** Told of the file when a wait begins to show, and of null when it is over. */
type Listener = (file: string | null) => void;
const listeners = new Set<Listener>();

/** Gives the way to stop listening. */
export function onHeldFile(listener: Listener): () => void {
  listeners.add(listener);
  return () => void listeners.delete(listener);
}

/** Windows changes nothing that is open, so `write` is tried again for as long as another program may well hold `file`. */
export function patiently<T>(file: string, write: () => T, limitMs = usualMs): T {
  let isTold = false;
  try {
    for (let waited = 0, pause = 10; ; waited += pause, pause = Math.min(pause * 2, longestPauseMs)) {
      try {
        return write();
      } catch (error) {
        if (waited >= limitMs || !['EBUSY', 'EPERM', 'EACCES'].includes(systemCode(error) ?? '')) throw error;
      }
      if (waited >= noticeableMs && !isTold) for (const listener of listeners) listener(file);
      isTold = waited >= noticeableMs;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
    }
  } finally {
    if (isTold) for (const listener of listeners) listener(null);
  }
}
