import { GitMerge } from 'lucide-react';
import { useEffect, type ReactElement } from 'react';
import { Panel, Separator } from 'react-resizable-panels';
import type { Plan } from '../../../app/model/plan/schema';
import { RememberedGroup } from '../../parts/panes';
import { showBuildsOf } from '../../state/builds';
import { attempt } from '../../state/notices';
import { usePreviewStore } from '../../state/preview';
import { useChoice } from '../../state/review-choice';
import { loadReviewSettings, useReviewSettings } from '../../state/review-settings';
import { useCurrentPreview, usePlanQuery } from '../../state/verdicts';
import { resolveStep } from '../../state/view';
import { Button } from '../../ui/button';
import { ProblemCallout } from '../../ui/callout';
import { Empty } from '../../ui/empty';
import { Loading } from '../../ui/working';
import { BuildSection } from './build-section';
import { ChecksSection } from './checks-section';
import { ComparePane } from './compare-pane';
import './review.css';

export function ReviewScreen(): ReactElement {
  const { preview, previewed, problem } = usePreviewStore();
  const conflict = preview?.steps.find(({ state }) => state === 'conflict');
  const isCurrent = useCurrentPreview() !== null;
  if (conflict && !isCurrent) return <Loading doing="Trying the plan" />;
  if (conflict) {
    const resolve = <Button onClick={() => resolveStep(conflict.id)}>Open the conflict</Button>;
    return (
      <Empty icon={GitMerge} title="The plan has a conflict" action={resolve}>
        The new history is not known until “{conflict.subject}” is resolved, so there is nothing to review yet.
      </Empty>
    );
  }
  if (previewed) return <Questions key={previewed.scope.branch} plan={previewed} />;
  if (!problem) return <Loading doing="Trying the plan" />;
  return (
    <div className="empty">
      <ProblemCallout problem={problem} />
    </div>
  );
}

function Questions({ plan }: { plan: Plan }): ReactElement {
  const chosen = useChoice((choice) => choice.against);
  const against = chosen?.branch === plan.scope.branch ? chosen : null;
  const query = usePlanQuery('review.compare', (asked) => ({ plan: asked, against: against?.tip ?? null }));
  const { settings, problem } = useReviewSettings();
  const comparison = query.latest;
  useEffect(() => attempt(loadReviewSettings()), []);
  useEffect(() => {
    if (comparison)
      showBuildsOf([...comparison.after.map(({ oid }) => oid), ...(comparison.oldTip ? [comparison.oldTip] : [])]);
  }, [comparison]);

  return (
    <RememberedGroup name="review" className="grow">
      <Panel id="comparison" defaultSize="67%" minSize={420}>
        <ComparePane query={query} against={against} />
      </Panel>
      <Separator className="pane-divider" aria-label="Width of the comparison" />
      <Panel id="questions" defaultSize="33%" minSize={300}>
        <div className="pane">
          <div className="scroll">
            {problem && (
              <div className="review-body">
                <ProblemCallout problem={problem} />
              </div>
            )}
            {settings && comparison && (
              <BuildSection settings={settings} comparison={comparison} isFresh={!query.loading} />
            )}
            {settings && comparison && <ChecksSection plan={plan} settings={settings} comparison={query.data} />}
          </div>
        </div>
      </Panel>
    </RememberedGroup>
  );
}
