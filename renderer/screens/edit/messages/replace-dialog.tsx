import { useState, type ReactElement } from 'react';
import { changeMessages } from '../../../../app/model/plan/message-tools';
import { count } from '../../../../app/model/text/show';
import { originalMessage } from '../../../state/commits';
import { closeEditDialog } from '../../../state/edit-dialog';
import { editPlan } from '../../../state/edit-plan';
import { usePlan } from '../../../state/plan';
import { Checkbox } from '../../../ui/checkbox';
import { FormDialog, Labelled } from '../../../ui/form-dialog';
import { withMessages } from './change-messages';

const mostShown = 100;

/** The lines of `text` that `other` lacks. */
const linesOnlyIn = (text: string, other: string): string =>
  text
    .split('\n')
    .filter((line) => !other.split('\n').includes(line))
    .join('\n');

export function ReplaceDialog(): ReactElement {
  const plan = usePlan();
  const [find, setFind] = useState('');
  const [replacement, setReplacement] = useState('');
  const [matchCase, setMatchCase] = useState(true);
  const pattern = new RegExp(find.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'), matchCase ? 'g' : 'gi');
  const ids = find ? plan.steps.map(({ id }) => id) : [];
  const changes = changeMessages(plan, ids, originalMessage, (text) => text.replace(pattern, () => replacement));
  return (
    <FormDialog
      title="Find and replace in messages"
      description="In every commit of the plan."
      width={640}
      confirm={`Change ${count(changes.length, 'message')}`}
      whyNot={!changes.length && 'No message would change.'}
      aside={
        <Checkbox checked={matchCase} onChange={setMatchCase}>
          Match letter case
        </Checkbox>
      }
      onClose={closeEditDialog}
      onConfirm={() => editPlan((current) => withMessages(current, changes))}
    >
      <div className="cluster">
        <Labelled label="Find">
          <input className="field" value={find} onChange={({ target }) => setFind(target.value)} />
        </Labelled>
        <Labelled label="Replace with">
          <input className="field" value={replacement} onChange={({ target }) => setReplacement(target.value)} />
        </Labelled>
      </div>
      {changes.slice(0, mostShown).map(({ id, before, after }) => (
        <p key={id} className="card mono replaced">
          <del>{linesOnlyIn(before, after)}</del>
          {'\n'}
          <ins>{linesOnlyIn(after, before)}</ins>
        </p>
      ))}
      {changes.length > mostShown && <p className="muted">and {changes.length - mostShown} more</p>}
    </FormDialog>
  );
}
