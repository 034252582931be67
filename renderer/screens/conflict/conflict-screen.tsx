import type { ReactElement } from 'react';
import type { Answer, Side } from '../../../app/model/conflict/schema';
import { withDescendants } from '../../../app/model/git/graph';
import { asOid, type Oid } from '../../../app/model/git/oid';
import { destinations } from '../../../app/model/plan/add';
import { allowsAction, setAction } from '../../../app/model/plan/edit';
import { isCopy } from '../../../app/model/plan/graph';
import { trackAgain, untrack, untrackedBy } from '../../../app/model/plan/patches';
import type { Plan, Step, StepId } from '../../../app/model/plan/schema';
import { describeCause } from '../../../app/model/preview/describe';
import type { StepConflict } from '../../../app/model/preview/types';
import { rowOf } from '../../../app/model/rows/rows';
import { shortId } from '../../../app/model/text/show';
import { OriginalNote } from '../../parts/conflict/as-original';
import { ConflictEditor } from '../../parts/conflict/conflict-editor';
import type { ConflictItem, ConflictSource } from '../../parts/conflict/conflict-source';
import { Note } from '../../parts/conflict/frame';
import { prepare } from '../../parts/conflict/prepare';
import { forgetAnswer, recordAnswers } from '../../parts/conflict/record';
import { editPlan } from '../../state/edit-plan';
import { useQuery } from '../../state/engine/use-query';
import { useHistory } from '../../state/history';
import { currentPlan, usePlan } from '../../state/plan';
import { usePreview, usePreviewStore } from '../../state/preview';
import { refAt } from '../../state/repository';
import { selectStep } from '../../state/view';
import { Button } from '../../ui/button';

usePreviewStore.subscribe(({ preview, previewed }, before) => {
  if (!previewed || preview === before.preview) return;
  const conflict = preview?.steps.find(({ state }) => state === 'conflict')?.conflicts.find(({ answer }) => !answer);
  prepare(conflict, { options: previewed.mergeOptions, tree: conflict?.input.placed ?? null });
});

/** One answer often uncovers the next conflict, so point at it as soon as the preview knows. */
function selectNextConflict(): void {
  const answered = currentPlan();
  const stop = usePreviewStore.subscribe(({ busy, previewed, preview }) => {
    if (busy) return;
    stop();
    const next =
      previewed === answered && preview?.steps.find(({ state, follower }) => state === 'conflict' && !follower);
    if (next) selectStep(next.id);
  });
}

/** Resolves once the preview has caught up with the plan. */
function nextPreview(): Promise<void> {
  return new Promise((resolve) => {
    const stop = usePreviewStore.subscribe(({ busy }) => {
      if (busy) return;
      stop();
      resolve();
    });
  });
}

/** The branch that a step's commit is put on, and the one that it comes from. */
function branchesOf(
  plan: Plan,
  step: Step | undefined,
  follower: string | undefined,
): Record<Side, string | undefined> {
  const { branch, base, onto } = plan.scope;
  const placed =
    (step && destinations(plan).get(step.id)) ?? (onto !== base && !follower ? refAt(onto) : undefined) ?? branch;
  return { placed, applied: follower ?? (step?.source && isCopy(step) ? branchHolding(step.source) : branch) };
}

function branchHolding(oid: Oid): string | undefined {
  const { today } = useHistory.getState();
  if (!today || rowOf(today, oid)?.side !== 'other')
    return today && rowOf(today, oid) ? currentPlan().scope.branch : refAt(oid);
  const holding = withDescendants(
    today.all.map(({ key, parents }) => ({ oid: asOid(key), parents: parents.map(asOid) })),
    [oid],
  );
  return [...holding].map(refAt).find(Boolean);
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

  const branches = branchesOf(plan, step, result?.follower);

  function done(): void {
    selectNextConflict();
    onClose();
  }

  function itemOf(conflict: StepConflict): ConflictItem {
    const { key, path, cause, placedCommit, appliedCommit } = conflict;
    const subject = (oid: string | null): string => commits?.find((commit) => commit.oid === oid)?.subject ?? '';
    const note = (oid: string | null, role: string): string => (oid ? `${shortId(oid)} · ${role}` : role);
    const [before, culprit, after] = cause ? describeCause(cause) : [];
    const why = generated?.find((file) => file.path === path)?.why;
    const own = plan.resolutions.find((resolution) => resolution.key === key);
    // The plan is ahead of its preview for a moment after each answer.
    const isUntracked = !!step && conflict.files.length === 1 && untrackedBy(step).includes(path);
    const answer: Answer | null = isUntracked
      ? { kind: 'files', files: [{ path, entry: null }] }
      : (own?.answer ?? (plan.reopened?.includes(key) ? null : conflict.answer));
    const leaveIfLast = (): void => {
      if (conflicts.every((other) => other === conflict || other.answer)) done();
    };
    const untrackIt = (): void => {
      editPlan((now) => untrack(now, stepId, [path]));
      leaveIfLast();
    };
    const trackIt = (): void => editPlan((now) => trackAgain(now, stepId, path));
    return {
      conflict,
      answer,
      bySettings: own?.bySettings,
      headings: {
        placed: {
          commit: placedCommit,
          branch: branches.placed,
          title: subject(placedCommit),
          note: note(placedCommit, 'the new history so far'),
        },
        applied: {
          commit: appliedCommit,
          branch: appliedCommit === result?.source ? branches.applied : refAt(appliedCommit),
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
        isUntracked ? (
          <Note tone="blue">This file is untracked from this step on. It stays on disk.</Note>
        ) : (
          (!own || conflict.isAsOriginal) && (
            <Note tone="blue">
              {conflict.isAsOriginal
                ? 'The reordered commits have all made their changes here, so the file ends as it did in the original history.'
                : 'Settled by an answer that you gave earlier, to the same lines.'}
            </Note>
          )
        )
      ) : (
        <>
          {why !== undefined && step && conflict.files.length === 1 && (
            <Note tone="blue" action={<Button onClick={untrackIt}>Untrack it from here on</Button>}>
              Your tools generate this file, so it need not be in Git. {why}
            </Note>
          )}
          <OriginalNote step={stepId} conflict={conflict} onDone={leaveIfLast} />
        </>
      ),
      readSource: async () => ({ options: plan.mergeOptions, tree: conflict.input.placed, disk: null }),
      resolve: (given) => {
        if (isUntracked) trackIt();
        recordAnswers({ key, ...given });
        if (conflict.kind === 'rename/rename') return nextPreview();
      },
      reopen: isUntracked ? trackIt : () => forgetAnswer(key),
    };
  }

  const skip = (): void => {
    editPlan((now) => setAction(now, [stepId], 'drop'));
    onClose();
  };
  const source: ConflictSource = {
    title: `Step ${results.findIndex(({ id }) => id === stepId) + 1} of ${results.length}`,
    items: conflicts.map(itemOf),
    hunkAnswers: plan.resolutions.flatMap(({ lesson }) => lesson ?? []),
    back: { label: 'Back to plan', go: onClose },
    reassurance: 'You can leave, reorder or change your answer at any time.',
    actions: step && allowsAction(step, 'drop') && <Button onClick={skip}>Skip this commit</Button>,
    done,
  };
  // Other merge options cut other hunks.
  return <ConflictEditor key={JSON.stringify(plan.mergeOptions)} source={source} />;
}
