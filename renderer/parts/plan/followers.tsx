import { Fragment, type ReactElement } from 'react';
import { setFollows } from '../../../app/model/plan/edit';
import type { Follower } from '../../../app/model/preview/types';
import { count, shortRef } from '../../../app/model/text/show';
import { editPlan } from '../../state/edit-plan';
import { usePlanPart } from '../../state/plan';
import { usePreview } from '../../state/preview';
import { resolveStep, useView } from '../../state/view';
import { Badge, RefBadge } from '../../ui/badge';
import { Button } from '../../ui/button';
import { Checkbox } from '../../ui/checkbox';
import { StepStateBadge } from './step-state';

function describe({ ownCommits, busyIn }: Follower, follows: boolean): string {
  if (busyIn) return `stays, because it is checked out in ${busyIn}`;
  const own = ownCommits ? `, with its ${count(ownCommits, 'commit')}` : '';
  return follows ? `follows onto the new history${own}` : `stays on the old history; tick to bring it along${own}`;
}

const mostTagsNamed = 3;

/** One choice for all of them: a repair of the first commits lies under every release. */
function TagChoice({ tags }: { tags: string[] }): ReactElement {
  const { follow } = usePlanPart('scope');
  const follows = tags.every((tag) => follow.includes(tag));
  const [verb, them] = tags.length > 1 ? ['', 'them'] : ['s', 'it'];
  const text = follows
    ? `follow${verb} onto the new history`
    : `stay${verb} on the old history; tick to bring ${them} along`;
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
  return (
    <>
      {preview?.followers.map((follower) => {
        const { ref, busyIn } = follower;
        const follows = follow.includes(ref) && !busyIn;
        const conflicted = preview.steps.filter((step) => step.follower === ref && step.conflicts.length);
        return (
          <Fragment key={ref}>
            <Checkbox
              checked={follows}
              disabled={!!busyIn}
              onChange={(checked) => editPlan((plan) => setFollows(plan, ref, checked))}
            >
              <RefBadge name={ref} />
              <span className="clip grow" title={describe(follower, follows)}>
                {describe(follower, follows)}
              </span>
            </Checkbox>
            {conflicted.map((step) => (
              <div key={step.id} className="cluster follower-step">
                <span className="clip grow">{step.subject}</span>
                <StepStateBadge result={step} />
                <Button
                  onClick={() => {
                    useView.setState({ reviewing: false });
                    resolveStep(step.id);
                  }}
                >
                  {step.state === 'conflict' ? 'Resolve…' : 'Change…'}
                </Button>
              </div>
            ))}
          </Fragment>
        );
      })}
      {!!preview?.tags.length && <TagChoice tags={preview.tags} />}
    </>
  );
}
