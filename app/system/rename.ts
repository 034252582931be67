import { renameSync } from 'node:fs';
import { patiently } from './patience';

export function renamePatiently(from: string, to: string): void {
  patiently(to, () => renameSync(from, to));
}
