import type { ReactElement } from 'react';
import { filesOf } from '../../../app/model/conflict/choices';
import type { Conflict } from '../../../app/model/conflict/conflict';
import type { StepId } from '../../../app/model/plan/schema';
import type { StepResult } from '../../../app/model/preview/types';
import { useQuery } from '../../state/engine/use-query';
import { usePreviewStore } from '../../state/preview';
import { Button } from '../../ui/button';
import { Note } from './frame';
import { recordAnswers } from './record';

interface Offer {
  why: string;
  accept(): void;
}

/** Null unless the original history has a point that answers all of these conflicts. */
function useOffer(step: StepId, conflicts: Conflict[]): Offer | null {
  const plan = usePreviewStore((store) => (store.busy ? null : store.previewed));
  const paths = conflicts.flatMap(({ files }) => files.map(({ path }) => path));
  const isPossible =
    plan?.steps.some(({ id }) => id === step) && paths.length && conflicts.every(({ files }) => files.length);
  const { data } = useQuery('conflict.asOriginal', plan && isPossible ? { plan, step, paths } : null);
  if (!data) return null;
  const resolutions = conflicts.map((conflict) => {
    const files = filesOf(conflict, data.answer).filter(({ path }) =>
      conflict.files.some((file) => file.path === path),
    );
    return { key: conflict.key, answer: { kind: 'files' as const, files } };
  });
  return {
    why: `At “${data.subject}” the original history had the same changes as the plan has here. Its result can be used${data.withEdits ? ', and your edits are kept' : ''}.`,
    accept: () => recordAnswers(...resolutions),
  };
}

const label = 'Finish as the original did';

/** For one file, in the editor. */
export function OriginalNote({
  step,
  conflict,
  onDone,
}: {
  step: StepId;
  conflict: Conflict;
  onDone(): void;
}): ReactElement | null {
  const offer = useOffer(step, [conflict]);
  const action = <Button onClick={() => (offer?.accept(), onDone())}>{label}</Button>;
  return (
    offer && (
      <Note tone="blue" action={action}>
        {offer.why}
      </Note>
    )
  );
}

/** For all the open conflicts of a step, beside the plan. */
export function OriginalButton({ result }: { result: StepResult }): ReactElement | null {
  const offer = useOffer(
    result.id,
    result.conflicts.filter(({ answer }) => !answer),
  );
  return (
    offer && (
      <Button title={offer.why} onClick={offer.accept}>
        {label}
      </Button>
    )
  );
}
