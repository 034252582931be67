import { useState, type ReactElement } from 'react';
import { closeEditDialog } from '../../state/edit-dialog';
import { editPlanInEngine } from '../../state/edit-plan';
import { call } from '../../state/engine/client';
import { useQuery } from '../../state/engine/use-query';
import { usePlan } from '../../state/plan';
import { ProblemCallout } from '../../ui/callout';
import { FormDialog } from '../../ui/form-dialog';

export function TodoDialog(): ReactElement {
  const { latest: original, problem } = useQuery('plan.toTodo', { plan: usePlan() });
  const [text, setText] = useState<string>();
  return (
    <FormDialog
      title="The plan as text"
      description="In the syntax of “git rebase -i”, oldest first."
      width={860}
      confirm="Use this text"
      whyNot={(text === undefined || text === original) && 'Change the list first.'}
      onClose={closeEditDialog}
      onConfirm={() => editPlanInEngine((plan) => call('plan.fromTodo', { plan, text: text ?? '' }))}
    >
      {problem && <ProblemCallout problem={problem} />}
      <textarea
        className="field mono"
        aria-label="Todo list"
        wrap="off"
        rows={22}
        spellCheck={false}
        value={text ?? original ?? ''}
        onChange={({ target }) => setText(target.value)}
      />
    </FormDialog>
  );
}
