import type { ReactElement } from 'react';
import type { Resolution } from '../../app/conflict/schema';
import { allowsAction, setAction } from '../../app/plan/edit';
import type { StepId } from '../../app/plan/schema';
import { describeCause } from '../../app/preview/describe';
import type { StepConflict } from '../../app/preview/types';
import { shortId } from '../../app/text/show';
import { useQuery } from '../api/use-query';
import { editPlan, usePlan } from '../stores/plan';
import { usePreview, usePreviewStore } from '../stores/preview';
import { Button } from '../ui/button';
import { ConflictDesk } from './conflict-desk';
import type { Desk, DeskItem } from './desk';
import { Note } from './frame';

function record(key: string, resolution: Omit<Resolution, 'key'> | null): void {
  editPlan((plan) => ({
    ...plan,
    resolutions: [
      ...plan.resolutions.filter((other) => other.key !== key),
      ...(resolution ? [{ key, ...resolution }] : []),
    ],
  }));
}

/** The conflicts of one step of the plan. Answers are edits of the plan, like any other. */
export function ConflictScreen({ stepId, onClose }: { stepId: StepId; onClose(): void }): ReactElement {
  const plan = usePlan();
  const results = usePreview()?.steps ?? [];
  const result = results.find(({ id }) => id === stepId);
  const step = plan.steps.find(({ id }) => id === stepId);
  const conflicts = result?.conflicts ?? [];
  const oids = [
    ...new Set(
      conflicts.flatMap(({ placedCommit, appliedCommit }) => [placedCommit ?? [], appliedCommit ?? []].flat()),
    ),
  ];
  const commits = useQuery('history.commits', { oids }).latest;
  const trees = [...new Set(conflicts.flatMap(({ input }) => [input.placed, input.applied]))];
  const generated = useQuery('conflict.generated', { trees, paths: conflicts.map(({ path }) => path) }).latest;

  function itemOf(conflict: StepConflict): DeskItem {
    const { key, path, cause, placedCommit, appliedCommit } = conflict;
    const subject = (oid: string | null): string => commits?.find((commit) => commit.oid === oid)?.subject ?? '';
    const note = (oid: string | null, role: string): string => (oid ? `${shortId(oid)} · ${role}` : role);
    const [before, culprit, after] = cause ? describeCause(cause) : [];
    const why = generated?.find((file) => file.path === path)?.why;
    const own = plan.resolutions.find((resolution) => resolution.key === key);
    // The plan is ahead of its preview for a moment after each answer.
    const answer = own?.answer ?? conflict.answer;
    const settleAll = (resolution: Omit<Resolution, 'key'>): void => {
      record(key, resolution);
      if (conflicts.every((other) => other === conflict || other.answer)) onClose();
    };
    const untrack = (): void =>
      settleAll({ answer: { kind: 'files', files: [{ path, entry: null }] }, untrack: { path, from: stepId } });
    return {
      conflict,
      answer,
      headings: {
        placed: { title: subject(placedCommit), note: note(placedCommit, 'the new history so far') },
        applied: {
          title: subject(appliedCommit),
          note: note(
            appliedCommit,
            appliedCommit === result?.source ? 'the commit of this step' : 'the branch being merged',
          ),
        },
      },
      why: cause && (
        <>
          {before}
          <strong>{culprit}</strong>
          {after}
        </>
      ),
      offers: answer ? (
        own?.untrack && <Note tone="blue">This file is untracked from this step on. It stays on disk.</Note>
      ) : (
        <>
          {why !== undefined && conflict.files.length === 1 && (
            <Note tone="blue" action={<Button onClick={untrack}>Untrack it from here on</Button>}>
              Your tools generate this file, so it need not be in Git. {why}
            </Note>
          )}
          <OriginalOffer stepId={stepId} conflict={conflict} onAccept={settleAll} />
        </>
      ),
      readSource: async () => ({ options: plan.mergeOptions, tree: conflict.input.placed, disk: null }),
      settle: (given) => record(key, given),
      unsettle: own && (() => record(key, null)),
    };
  }

  const skip = (): void => {
    editPlan((now) => setAction(now, [stepId], 'drop'));
    onClose();
  };
  const desk: Desk = {
    title: `Step ${results.findIndex(({ id }) => id === stepId) + 1} of ${results.length}`,
    items: conflicts.map(itemOf),
    lessons: plan.resolutions.flatMap(({ lesson }) => lesson ?? []),
    back: { label: 'Back to plan', go: onClose },
    reassurance: 'You can leave, reorder or change your answer at any time.',
    actions: step && allowsAction(step, 'drop') && <Button onClick={skip}>Skip this commit</Button>,
    done: onClose,
  };
  // Other merge options cut other hunks.
  return <ConflictDesk key={JSON.stringify(plan.mergeOptions)} desk={desk} />;
}

interface OfferProps {
  stepId: StepId;
  conflict: StepConflict;
  onAccept(resolution: Omit<Resolution, 'key'>): void;
}

function OriginalOffer({ stepId, conflict, onAccept }: OfferProps): ReactElement | null {
  const plan = usePreviewStore((store) => store.previewed);
  const paths = conflict.files.map(({ path }) => path);
  const isInPlan = plan?.steps.some(({ id }) => id === stepId);
  const { data } = useQuery(
    'conflict.asOriginal',
    plan && isInPlan && paths.length ? { plan, step: stepId, paths } : null,
  );
  if (!data) return null;
  return (
    <Note
      tone="blue"
      action={
        <Button variant="primary" onClick={() => onAccept({ answer: data.answer })}>
          Finish as the original did
        </Button>
      }
    >
      By now the same commits have changed this file as had at <strong>{data.subject}</strong> in the original history.
    </Note>
  );
}
