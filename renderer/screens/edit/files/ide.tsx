import { useState, type ReactElement } from 'react';
import { create } from 'zustand';
import { addPatch } from '../../../../app/model/plan/patches';
import type { Later, StepId } from '../../../../app/model/plan/schema';
import { problemOf } from '../../../../app/model/refusals/refusal';
import { count, listOf } from '../../../../app/model/text/show';
import { draftSaved } from '../../../state/drafts';
import { editPlan } from '../../../state/edit-plan';
import { call } from '../../../state/engine/client';
import { useQuery } from '../../../state/engine/use-query';
import { attempt, notify } from '../../../state/notices';
import { currentPlan, usePlanPart } from '../../../state/plan';
import { Button } from '../../../ui/button';
import { Callout } from '../../../ui/callout';
import { FormDialog } from '../../../ui/form-dialog';
import { LaterChoice } from './later-choice';
import { commitToEdit } from './open';

/** Rises when a folder is made or removed. */
const useFolders = create<{ revision: number }>(() => ({ revision: 0 }));
const foldersChanged = (): void => useFolders.setState(({ revision }) => ({ revision: revision + 1 }));
const where = (id: StepId): { branch: string; id: StepId } => ({ branch: currentPlan().scope.branch, id });

export async function openInIde(id: StepId): Promise<void> {
  await call('workspace.open', { ...where(id), commit: (await commitToEdit(id)).commit });
  foldersChanged();
}

async function takeBack(id: StepId, later: Later): Promise<void> {
  const target = await commitToEdit(id);
  const { files, leftOut } = await call('workspace.changes', where(id));
  if (files.length) {
    editPlan((plan) => addPatch(plan, target.id, { kind: 'edit', files, later }));
    await draftSaved();
    await call('workspace.taken', { ...where(id), files });
  }
  const title = files.length
    ? `Took back ${listOf(files.map(({ path }) => path))}`
    : 'Nothing has changed in that folder';
  notify({
    tone: 'green',
    title,
    text: leftOut.length ? `Left out ${count(leftOut.length, 'generated or ignored file')}.` : undefined,
  });
}

async function whatRemovalLoses(id: StepId): Promise<string> {
  try {
    const { files } = await call('workspace.changes', where(id));
    if (!files.length) return 'It has no changes left to take back. Build output and ignored files go with it.';
    return `Changes that you have not taken back go with it: ${listOf(
      files.map(({ path }) => path),
      8,
    )}.`;
  } catch (error) {
    return `Respin cannot tell whether it holds changes of yours. ${problemOf(error).message}`;
  }
}

/** Shown while a step's commit lies in a folder for the user's own tools. */
export function IdeNotice({ id }: { id: StepId }): ReactElement | null {
  const { branch } = usePlanPart('scope');
  const { data: folder } = useQuery(
    'workspace.find',
    { branch, id },
    useFolders((store) => store.revision),
  );
  const [later, setLater] = useState<Later>('carry');
  const [warning, setWarning] = useState<string | null>(null);
  if (!folder) return null;

  return (
    <Callout
      tone="blue"
      title="Open this folder in your IDE"
      actions={
        <>
          <LaterChoice value={later} onChange={setLater} />
          <Button variant="primary" onClick={() => attempt(takeBack(id, later))}>
            Take the changes back
          </Button>
          <Button onClick={() => attempt(navigator.clipboard.writeText(folder))}>Copy the path</Button>
          <Button onClick={() => attempt(whatRemovalLoses(id).then(setWarning))}>Remove the folder…</Button>
        </>
      }
    >
      <code aria-label="Folder of this commit" role="note">
        {folder}
      </code>
      {warning && (
        <FormDialog
          title="Remove the folder?"
          description={warning}
          confirm="Remove"
          onClose={() => setWarning(null)}
          onConfirm={() => call('workspace.remove', where(id)).then(foldersChanged)}
        />
      )}
    </Callout>
  );
}
