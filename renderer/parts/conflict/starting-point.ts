import type { OpenFile } from '../../../app/api/contract';
import { adopt, fill, type MergeDocument } from '../../../app/model/conflict/document';
import { withWork } from '../../../app/model/conflict/work';
import type { Oid } from '../../../app/model/git/oid';

/** What the editor shows when a file opens, and what undo leads back to. `answer` is the blob of the answer that stands. */
export function startingPoint(
  fresh: MergeDocument,
  { work, answered, earlier }: Pick<OpenFile, 'work' | 'answered' | 'earlier'>,
  answer: Oid | null,
): { document: MergeDocument; past: MergeDocument[] } {
  const resumed = work && withWork(fresh, work);
  // The answer came from elsewhere. Work from before it is one undo away.
  if (answered !== null && work?.answer !== answer)
    return { document: adopt(fresh, answered), past: [resumed ?? fresh] };
  const recalled = earlier.reduce((document, { index, text }) => fill(document, index, text, 'earlier'), fresh);
  return { document: resumed ?? recalled, past: [] };
}
