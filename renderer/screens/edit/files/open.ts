import type { Oid } from '../../../../app/model/git/oid';
import { groupOf } from '../../../../app/model/plan/graph';
import type { StepId } from '../../../../app/model/plan/schema';
import { Refusal } from '../../../../app/model/refusals/refusal';
import { openEditDialog } from '../../../state/edit-dialog';
import { whenHeld } from '../../../state/hold';
import { attempt } from '../../../state/notices';
import { currentPlan } from '../../../state/plan';
import { previewedResult } from '../../../state/preview';

/** The previewed commit that a step ends up in, and the last step of it: edits to that commit go there. */
export async function commitToEdit(step: StepId): Promise<{ id: StepId; commit: Oid }> {
  const id = groupOf(currentPlan(), step).at(-1)?.id ?? step;
  const { commit } = await previewedResult(id);
  if (commit) return { id, commit };
  throw new Refusal(
    'left-out',
    'This commit would change nothing, so it is left out.',
    'To add files here, insert an empty commit.',
  );
}

/** Opens the file editor on a step's commit, at a line or else where the commit changed the file. */
export function editFiles(step: StepId, path?: string, line?: number): void {
  attempt(
    whenHeld([step], () => commitToEdit(step)).then((target) =>
      openEditDialog({ kind: 'files', ...target, path, line }),
    ),
  );
}
