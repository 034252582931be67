import { type ReactElement, useState } from 'react';
import { stepOf } from '../../../../app/model/plan/graph';
import { moveToNewBranch } from '../../../../app/model/plan/selection';
import { count, shortRef } from '../../../../app/model/text/show';
import { closeEditDialog, type DialogProps } from '../../../state/edit-dialog';
import { editPlan } from '../../../state/edit-plan';
import { call } from '../../../state/engine/client';
import { useQuery } from '../../../state/engine/use-query';
import { currentPlan, usePlanPart } from '../../../state/plan';
import { selectStep } from '../../../state/view';
import { ProblemCallout } from '../../../ui/callout';
import { FormDialog, TextField } from '../../../ui/form-dialog';

export function NewBranchDialog({ ids }: DialogProps<'new-branch'>): ReactElement {
  const { branch } = usePlanPart('scope');
  const [name, setName] = useState('');
  const { problem } = useQuery('branches.freeName', name ? { name } : null);
  return (
    <FormDialog
      title={`Move ${count(ids.length, 'commit')} to a new branch`}
      description={`${shortRef(branch)} loses ${ids.length > 1 ? 'them' : 'it'}, and the new branch starts where ${ids.length > 1 ? 'the oldest' : 'it'} stood. Nothing changes until you apply.`}
      confirm="Add to the plan"
      whyNot={name ? problem?.message : 'Type a name first.'}
      onClose={closeEditDialog}
      onConfirm={async () => {
        const ref = await call('branches.freeName', { name });
        editPlan((plan) => moveToNewBranch(plan, ids, ref));
        const tip = stepOf(currentPlan().placements.at(-1)?.to);
        if (tip) selectStep(tip);
      }}
    >
      <TextField label="Name" autoFocus data-confirms value={name} onChange={setName} />
      {problem && <ProblemCallout problem={problem} />}
    </FormDialog>
  );
}
