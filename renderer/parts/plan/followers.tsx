import { Fragment, type ReactElement } from 'react';
import { setFollows } from '../../../app/model/plan/edit';
import type { Preview } from '../../../app/model/preview/types';
import { count, shortRef } from '../../../app/model/text/show';
import { editPlan } from '../../state/edit-plan';
import { usePlanPart } from '../../state/plan';
import { usePreview } from '../../state/preview';
import { useAreStepsCurrent } from '../../state/verdicts';
import { resolveStep, useView } from '../../state/view';
import { Badge, RefBadge } from '../../ui/badge';
import { Button } from '../../ui/button';
import { Checkbox } from '../../ui/checkbox';
import { describeFollower, describeTags } from './follower-words';
import { StepStateBadge } from './step-state';

const mostTagsNamed = 3;

/** One choice for all of them: a repair of the first commits lies under every release. */
function TagChoice({ preview, isCurrent }: { preview: Preview; isCurrent: boolean }): ReactElement {
  const { tags } = preview;
  const { follow } = usePlanPart('scope');
  const follows = tags.every((tag) => follow.includes(tag));
  const text = isCurrent ? describeTags(preview, follows) : '';
  return (
    <Checkbox
      checked={follows}
      onChange={(checked) => editPlan((plan) => tags.reduce((edited, tag) => setFollows(edited, tag, checked), plan))}
    >
      {tags.length > mostTagsNamed ? (
        <Badge tone="amber" title={tags.map(shortRef).join('\n')}>
          {count(tags.length, 'tag')}
        </Badge>
      ) : (
        tags.map((tag) => <RefBadge key={tag} name={tag} />)
      )}
      <span className="clip grow" title={text}>
        {text}
      </span>
    </Checkbox>
  );
}

/** The branches and tags that sit on rewritten commits, each of which can follow or stay. */
export function FollowerChoices(): ReactElement {
  const { follow } = usePlanPart('scope');
  const preview = usePreview();
  const isCurrent = useAreStepsCurrent();
  return (
    <>
      {preview?.followers.map((follower) => {
        const { ref, busyIn } = follower;
        const follows = follow.includes(ref) && !busyIn;
        const text = isCurrent ? describeFollower(follower, preview) : '';
        const conflicted = preview.steps.filter((step) => step.follower === ref && step.conflicts.length);
        return (
          <Fragment key={ref}>
            <Checkbox
              checked={follows}
              disabled={!!busyIn}
              onChange={(checked) => editPlan((plan) => setFollows(plan, ref, checked))}
            >
              <RefBadge name={ref} />
              <span className="clip grow" title={text}>
                {text}
              </span>
            </Checkbox>
            {conflicted.map((step) => (
              <div key={step.id} className="cluster follower-step">
                <span className="clip grow">{step.subject}</span>
                {isCurrent && <StepStateBadge result={step} />}
                <Button
                  onClick={() => {
                    useView.setState({ reviewing: false });
                    resolveStep(step.id);
                  }}
                >
                  {step.state === 'conflict' ? 'Open the conflict' : 'Change…'}
                </Button>
              </div>
            ))}
          </Fragment>
        );
      })}
      {!!preview?.tags.length && <TagChoice preview={preview} isCurrent={isCurrent} />}
    </>
  );
}
