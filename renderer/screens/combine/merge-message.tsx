import { useState, type ReactElement } from 'react';
import type { MergeFacts } from '../../../app/api/contract';
import { mergeStepId, mergeStepOf } from '../../../app/model/combine/merge-plan';
import { MessageField } from '../../parts/message/message-field';
import { useCombine } from '../../state/combine';
import { editPlan } from '../../state/edit-plan';
import { usePlan } from '../../state/plan';
import { Labelled } from '../../ui/form-dialog';
import { Stage } from './guide';

/** The message is a subject, the reason and the summary. Only the reason outlasts a change of what is merged. */
export const messageOf = ({ subject, summary }: MergeFacts, why: string): string =>
  `${[subject, why.trim(), summary].filter(Boolean).join('\n\n')}\n`;
const summaryAtEnd = /(?:^|\n+)(Brings in [\d,]+ commits?:(?:\n .*)*)\s*$/;

export const reasonIn = (message = ''): string => message.replace(summaryAtEnd, '').replace(/^.*/, '').trim();

export function MergeMessage(): ReactElement {
  const message = mergeStepOf(usePlan())?.message ?? '';
  const [why, setWhy] = useState(reasonIn(message));
  function write(text: string): void {
    useCombine.setState({ reason: reasonIn(text) });
    editPlan(
      (plan) => ({
        ...plan,
        steps: plan.steps.map((step) => (step.id === mergeStepId ? { ...step, message: text } : step)),
      }),
      'merge message',
    );
  }
  function giveReason(reason: string): void {
    setWhy(reason);
    const [subject] = message.split('\n');
    const summary = summaryAtEnd.exec(message)?.[1];
    write([subject, reason.trim(), summary].filter(Boolean).join('\n\n'));
  }
  return (
    <Stage title="The message">
      <Labelled label="Why is this merged now?">
        <textarea
          className="field"
          rows={2}
          placeholder="For example: the panel needs the new I2C driver"
          value={why}
          onChange={(event) => giveReason(event.target.value)}
        />
      </Labelled>
      <MessageField
        aria-label="Merge message"
        value={message}
        onChange={({ target: { value } }) => {
          write(value);
          setWhy(reasonIn(value));
        }}
      />
    </Stage>
  );
}
