import { renameSync } from 'node:fs';
import { systemCode } from '../model/refusals/refusal';

const pausesMs = [10, 40, 150, 400, 900];

/** Windows changes nothing that is open, and a virus scanner or an indexer opens each new file for a moment. */
export function patiently<T>(write: () => T): T {
  for (const pause of pausesMs) {
    try {
      return write();
    } catch (error) {
      if (!['EBUSY', 'EPERM', 'EACCES'].includes(systemCode(error) ?? '')) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
    }
  }
  return write();
}

export function renamePatiently(from: string, to: string): void {
  patiently(() => renameSync(from, to));
}
