import type { ReactElement } from 'react';
import { addStep, revertOf } from '../../../app/model/plan/add';
import { setAction } from '../../../app/model/plan/edit';
import { movable } from '../../../app/model/plan/movable';
import { moveSteps } from '../../../app/model/plan/move';
import type { Plan } from '../../../app/model/plan/schema';
import { describeCause } from '../../../app/model/preview/describe';
import type { Cause, StepResult } from '../../../app/model/preview/types';
import { listOf } from '../../../app/model/text/show';
import { OriginalButton } from '../../parts/conflict/as-original';
import { useCommit } from '../../state/commits';
import { editPlan } from '../../state/edit-plan';
import { attempt } from '../../state/notices';
import { currentPlan } from '../../state/plan';
import { usePreview } from '../../state/preview';
import { useRepository } from '../../state/repository';
import { resolveStep, selectStep } from '../../state/view';
import { Button } from '../../ui/button';
import { Callout } from '../../ui/callout';
import { bringWhatItNeeds } from './dependencies';

/** The edit that takes a conflict's cause away, where there is a plain one. */
function remedy({ id }: StepResult, cause: Cause): { label: string; edit(plan: Plan): Plan } | null {
  const indexOfOther = (plan: Plan): number => plan.steps.findIndex(({ source }) => source === cause.commit);
  const others = (plan: Plan): Plan['steps'] => plan.steps.filter(({ source }) => source === cause.commit);
  if (cause.kind === 'dropped')
    return {
      label: 'Keep that commit',
      edit: (plan) =>
        setAction(
          plan,
          others(plan).map((step) => step.id),
          'pick',
        ),
    };
  if (cause.kind === 'new-base') return null;
  const gap = (plan: Plan): number => {
    if (cause.kind === 'comes-earlier') return indexOfOther(plan);
    const last = movable(
      plan,
      others(plan).map((step) => step.id),
    ).at(-1);
    return plan.steps.findIndex((step) => step.id === last) + 1;
  };
  return { label: 'Move it back', edit: (plan) => moveSteps(plan, movable(plan, [id]), gap(plan)) };
}

/** Dropping a commit that others have, or that someone else wrote, is seldom what they expect. */
function DroppedNotice({ result: { id, source } }: { result: StepResult }): ReactElement {
  const commit = useCommit(source);
  const { user } = useRepository();
  const isShared = commit && (commit.published || commit.author.email.toLowerCase() !== user?.email.toLowerCase());
  const revert = isShared && (
    <Button onClick={() => editPlan((plan) => addStep(setAction(plan, [id], 'pick'), 'newest', revertOf(commit)))}>
      Revert it instead
    </Button>
  );
  return (
    <Callout tone="grey" actions={revert}>
      This commit is dropped: its changes will not be in the new history.
      {isShared &&
        ` It is ${commit.published ? 'published' : `by ${commit.author.name}`}: a revert takes the change back and leaves the history alone.`}
    </Callout>
  );
}

/** Says what a step's state means, and what can be done about it. */
export function StepNotice({ result }: { result: StepResult }): ReactElement | null {
  const firstOpen = usePreview()?.steps.find(({ state }) => state === 'conflict');
  const files = listOf(result.conflicts.map(({ path }) => path));
  const changeAnswer = <Button onClick={() => resolveStep(result.id)}>Change the answer…</Button>;
  switch (result.state) {
    case 'conflict': {
      const cause = result.conflicts.find(({ answer }) => !answer)?.cause;
      const [before, subject, after] = cause
        ? describeCause(cause)
        : [`This commit and the history before it both change ${files}.`];
      const way = cause && remedy(result, cause);
      const actions = (
        <>
          <Button onClick={() => resolveStep(result.id)}>Open the conflict</Button>
          <OriginalButton result={result} />
          {way && <Button onClick={() => editPlan(way.edit)}>{way.label}</Button>}
          {cause?.kind === 'comes-later' && (
            <Button onClick={() => attempt(bringWhatItNeeds(result.id, cause.commit))}>Move with what it needs</Button>
          )}
        </>
      );
      return (
        <Callout tone="red" actions={actions}>
          {before}
          <strong>{subject}</strong>
          {after}
        </Callout>
      );
    }
    case 'resolved':
      if (result.conflicts.every(({ isAsOriginal }) => isAsOriginal)) {
        return (
          <Callout tone="green" actions={changeAnswer}>
            The reordered commits have all made their changes here, so {files} ends as it did in the original history.
          </Callout>
        );
      }
      return (
        <Callout tone="green" actions={changeAnswer}>
          {result.conflicts.some(({ key }) => !currentPlan().resolutions.some((given) => given.key === key)) &&
          result.conflicts.every(({ kind }) => kind === 'content')
            ? `An answer that you gave earlier, to the same lines, settles the conflict in ${files}.`
            : `You settled the conflict in ${files}.`}
        </Callout>
      );
    case 'waiting':
      return (
        <Callout
          tone="amber"
          actions={firstOpen && <Button onClick={() => selectStep(firstOpen.id)}>Go to the conflict</Button>}
        >
          This commit changes a file that has a conflict in an older commit. Whether it applies shows once that is
          resolved.
        </Callout>
      );
    case 'empty':
      return (
        <Callout tone={files ? 'amber' : 'grey'} actions={files && changeAnswer}>
          {files ? 'With your answer to its conflict,' : 'Here'} this commit would change nothing, so it is left out.
        </Callout>
      );
    case 'upstream':
      return <Callout tone="grey">The new base has this change already, so the commit is left out.</Callout>;
    case 'stranded':
      return (
        <Callout tone="red">
          There is no older commit on this line of the plan for it to join. Move it after one, or pick it.
        </Callout>
      );
    case 'dropped':
      return <DroppedNotice result={result} />;
    case 'clean':
    case 'unchanged':
      return null;
  }
}
