import type { ReactElement } from 'react';
import type { Preview } from '../../app/model/preview/types';
import { count, fileName, listOf } from '../../app/model/text/show';
import { discardPlan } from '../state/edit-plan';
import { attempt } from '../state/notices';
import { currentPlan, usePlanStore } from '../state/plan';
import { cancelPreview, requestPreview, usePreviewStore } from '../state/preview';
import { useCurrentPreview } from '../state/verdicts';
import { type ScreenName, useView } from '../state/view';
import { Badge } from '../ui/badge';
import { Button } from '../ui/button';
import { Working } from '../ui/working';

const firstSteps: Partial<Record<ScreenName, string>> = {
  edit: 'Drag a commit, or choose what to do with it.',
  cleanup: 'Tick what to clean, then choose “Use these rules”.',
};

function Summary({ preview }: { preview: Preview }): ReactElement {
  const { status, steps, commitsBefore, commitsAfter, finalChanges, blockers } = preview;
  const open = steps.filter(({ state }) => state === 'conflict');
  const [firstOpen] = open;
  const screen = useView((view) => view.screen);
  const hasRules = usePlanStore((store) => Boolean(store.plan?.rules.length));
  const removes = usePlanStore((store) => Boolean(store.plan?.rules.some(({ kind }) => kind === 'remove')));
  const isCatchUp = usePlanStore((store) => Boolean(store.plan?.catchUp));
  const firstStep = screen === 'edit' && !steps.length ? null : firstSteps[screen];
  const text = (): string => {
    if (status === 'unchanged') return `The plan changes nothing yet. ${firstStep ?? ''}`;
    if (blockers[0]) return `${blockers[0].message} ${blockers[0].cure}`;
    if (firstOpen) return 'Resolve it, or change the plan. Nothing is lost either way.';
    if (hasRules) return `${preview.title}.${removes ? ' Removed files stay on your disk.' : ''}`;
    if (!finalChanges.length) return 'Final files are identical to today’s';
    return `Final files differ from today’s: ${listOf(finalChanges.map(({ path }) => fileName(path)))}`;
  };
  return (
    <>
      <strong hidden={isCatchUp || (!hasRules && screen !== 'edit' && (status === 'unchanged' || !commitsBefore))}>
        {commitsBefore === commitsAfter
          ? count(commitsAfter, 'commit')
          : `${commitsBefore} → ${count(commitsAfter, 'commit')}`}
      </strong>
      {firstOpen && <Badge tone="red">{count(open.length, 'conflict')}</Badge>}
      {status === 'ready' && <Badge tone="green">no conflicts</Badge>}
      {status === 'refused' && <Badge tone="red">cannot be applied</Badge>}
      <span className="muted clip" title={text()}>
        {text()}
      </span>
    </>
  );
}

/** Says what the plan does, on every screen. */
export function Footer(): ReactElement {
  const { preview: latest, busy, progress, problem } = usePreviewStore();
  const preview = useCurrentPreview();
  const isDraft = usePlanStore((store) => store.isDraft);
  const conflicted = latest?.status === 'conflicts' && latest.steps.find(({ state }) => state === 'conflict');
  const canReview = latest?.status === 'ready' || latest?.status === 'refused';
  return (
    <footer className="footer cluster">
      <div
        className="cluster grow summary"
        role="status"
        aria-label="What the plan does"
        aria-busy={!preview && !problem}
      >
        {preview && <Summary preview={preview} />}
        {problem && (
          <>
            <Badge tone="red">no preview</Badge>
            <span className="clip" title={`${problem.message} ${problem.cure}`}>
              {problem.message} {problem.cure}
            </span>
            <Button onClick={() => attempt(requestPreview(currentPlan()))}>Try again</Button>
          </>
        )}
      </div>
      {busy && <Working doing="Trying the plan" progress={progress} onCancel={cancelPreview} />}
      <Button large whyNot={!isDraft && 'The plan has no edits'} onClick={() => attempt(discardPlan())}>
        Discard plan
      </Button>
      {conflicted ? (
        <Button key="resolve" large variant="primary" onClick={() => useView.setState({ resolving: conflicted.id })}>
          Resolve…
        </Button>
      ) : (
        <Button
          large
          variant={canReview ? 'primary' : undefined}
          whyNot={!canReview && 'The plan has nothing to apply yet'}
          onClick={() => useView.setState({ reviewing: true })}
        >
          Review and apply
        </Button>
      )}
    </footer>
  );
}
