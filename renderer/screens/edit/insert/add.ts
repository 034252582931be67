import type { Oid } from '../../../../app/model/git/oid';
import { addStep, idFor, type NewStep } from '../../../../app/model/plan/add';
import type { StepId } from '../../../../app/model/plan/schema';
import { Refusal, sure } from '../../../../app/model/refusals/refusal';
import type { KnownCommit } from '../../../state/commits';
import { editPlan } from '../../../state/edit-plan';
import { call } from '../../../state/engine/client';
import { whyNotEditable } from '../../../state/history';
import { currentPlan } from '../../../state/plan';
import { selectStep, useView } from '../../../state/view';

/** New steps go after the selected one, or else at the head. */
export function insertionPoint(): StepId | 'newest' {
  const { selection } = useView.getState();
  return selection?.kind === 'steps' && !whyNotEditable([selection.cursor]) ? selection.cursor : 'newest';
}

export function addAndSelect(after: StepId | 'newest' | null, step: NewStep): void {
  const id = idFor(currentPlan(), step);
  editPlan((plan) => addStep(plan, after, step));
  selectStep(id);
}

/** A commit to copy or revert. A merge has no one change that could be. */
export async function singleChange(oid: Oid): Promise<KnownCommit> {
  const commit = sure((await call('history.commits', { oids: [oid] }))[0], 'commit');
  if (commit.parents.length < 2) return commit;
  throw new Refusal(
    'is-merge',
    `“${commit.subject}” is a merge, which has no one change of its own.`,
    'Choose the commits that it brought in.',
  );
}

export async function addFromCommit(
  oid: Oid,
  make: (commit: KnownCommit) => NewStep,
  after: StepId | 'newest' = 'newest',
): Promise<void> {
  addAndSelect(after, make(await singleChange(oid)));
}
