import type { ReactElement } from 'react';
import { useLostEdits } from '../state/lost-edits';
import { FormDialog } from '../ui/form-dialog';

export function LostEditsDialog(): ReactElement | null {
  const question = useLostEdits((store) => store.question);
  return (
    question && (
      <FormDialog
        title="Give up these edits?"
        description="The plan would start at another commit, and could not keep them. Undo brings them back."
        width={520}
        confirm="Give them up"
        onConfirm={() => question.answer(true)}
        onClose={() => question.answer(false)}
      >
        <ul className="lost-edits">
          {question.lost.map((line, n) => (
            <li key={n}>{line}</li>
          ))}
        </ul>
      </FormDialog>
    )
  );
}
