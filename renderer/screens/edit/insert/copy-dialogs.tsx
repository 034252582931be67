import { useState, type ReactElement } from 'react';
import { isBranch } from '../../../../app/model/git/refs';
import { copyOf, sendTo } from '../../../../app/model/plan/add';
import { count } from '../../../../app/model/text/show';
import { CommitPicker } from '../../../parts/graph/commit-picker';
import { closeEditDialog, type DialogProps } from '../../../state/edit-dialog';
import { editPlan } from '../../../state/edit-plan';
import { useQuery } from '../../../state/engine/use-query';
import { attempt } from '../../../state/notices';
import { usePlanPart } from '../../../state/plan';
import { useRepository } from '../../../state/repository';
import { RefBadge } from '../../../ui/badge';
import { Button } from '../../../ui/button';
import { Checkbox } from '../../../ui/checkbox';
import { Dialog } from '../../../ui/dialog';
import { FormDialog } from '../../../ui/form-dialog';
import { withTick } from '../../../ui/ticked';
import { addFromCommit, singleChange } from './add';

const originLabel = 'Say in the message where it came from';

export function CherryPickDialog({ after }: DialogProps<'cherry-pick'>): ReactElement {
  const [recordOrigin, setRecordOrigin] = useState(false);
  return (
    <Dialog
      title="Copy a commit into the plan"
      description="Git calls this a cherry-pick. You can also drag a commit in from the history."
      onClose={closeEditDialog}
      footer={
        <>
          <div className="grow">
            <Checkbox checked={recordOrigin} onChange={setRecordOrigin}>
              {originLabel}
            </Checkbox>
          </div>
          <Button large onClick={closeEditDialog}>
            Cancel
          </Button>
        </>
      }
    >
      <CommitPicker
        onChoose={(oid) =>
          oid && attempt(addFromCommit(oid, (commit) => copyOf(commit, recordOrigin), after).then(closeEditDialog))
        }
      />
    </Dialog>
  );
}

export function SendDialog({ oid }: DialogProps<'send'>): ReactElement {
  const { branch } = usePlanPart('scope');
  const branches = useRepository().refs.filter(({ name }) => isBranch(name) && name !== branch);
  const { data: [commit] = [] } = useQuery('history.commits', { oids: [oid] });
  const [chosen, setChosen] = useState<string[]>([]);
  const [recordOrigin, setRecordOrigin] = useState(true);
  async function send(): Promise<void> {
    const step = copyOf(await singleChange(oid), recordOrigin);
    const targets = branches.filter(({ name }) => chosen.includes(name));
    editPlan((plan) => targets.reduce((so, ref) => sendTo(so, ref.name, ref.oid, step), plan));
  }
  return (
    <FormDialog
      title="Copy to other branches"
      description={`A copy of “${commit?.subject ?? ''}” goes on top of each branch that you tick.`}
      confirm={`Copy to ${chosen.length ? count(chosen.length, 'branch', 'branches') : 'branches'}`}
      whyNot={!chosen.length && 'Choose a commit first.'}
      aside={
        <Checkbox checked={recordOrigin} onChange={setRecordOrigin}>
          {originLabel}
        </Checkbox>
      }
      onClose={closeEditDialog}
      onConfirm={send}
    >
      {!branches.length && <p className="muted">This repository has no other branch.</p>}
      <div className="stack tight">
        {branches.map(({ name }) => (
          <Checkbox key={name} checked={chosen.includes(name)} onChange={(on) => setChosen(withTick(chosen, name, on))}>
            <RefBadge name={name} />
          </Checkbox>
        ))}
      </div>
    </FormDialog>
  );
}
