import type { Source } from '../../../app/api/contract';
import { mergeableFile, type Conflict } from '../../../app/model/conflict/conflict';
import { call } from '../../state/engine/client';
import { loadEditor } from './use-edited-file';

/** Has the editor and a file's merge ready by the time that the user asks for them. */
export function prepare(conflict: Conflict | undefined, how: Pick<Source, 'options' | 'tree'>): void {
  const file = conflict && mergeableFile(conflict);
  if (!file) return;
  // Whatever fails here fails again when the file is opened, and is reported then.
  void Promise.allSettled([call('conflict.prepare', { ...how, file, disk: null }), warmUp(file.path)]);
}

async function warmUp(path: string): Promise<void> {
  const [{ warmUpFor }] = await Promise.all([import('../monaco/warm-up'), loadEditor()]);
  requestIdleCallback(() => warmUpFor(path));
}
