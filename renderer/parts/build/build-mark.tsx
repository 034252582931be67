import { CircleCheck, CircleDashed, CircleX, LoaderCircle } from 'lucide-react';
import type { ReactElement } from 'react';
import { hasFailed, isFinished, type BuildState } from '../../../app/model/build/types';
import type { StepId } from '../../../app/model/plan/schema';
import { useStepResult } from '../../state/preview';
import { showScreen } from '../../state/view';
import { useBuilds } from '../../state/builds';
import { select } from '../../state/review-choice';
import './build.css';

const looks = {
  waiting: { Icon: CircleDashed, tone: 'grey', text: 'waiting' },
  running: { Icon: LoaderCircle, tone: 'blue', text: 'building' },
  passed: { Icon: CircleCheck, tone: 'green', text: 'builds' },
  failed: { Icon: CircleX, tone: 'red', text: 'fails' },
  'timed-out': { Icon: CircleX, tone: 'red', text: 'timed out' },
  'not-found': { Icon: CircleX, tone: 'amber', text: 'command not found' },
} as const;

export function formatDuration(milliseconds: number): string {
  const seconds = Math.round(milliseconds / 1000);
  return seconds < 60 ? `${(milliseconds / 1000).toFixed(1)} s` : `${Math.floor(seconds / 60)} min ${seconds % 60} s`;
}

export function BuildBadge({ state }: { state: BuildState }): ReactElement {
  const { Icon, tone, text } = looks[isFinished(state) && state.notFound ? 'not-found' : state.status];
  const title = isFinished(state) ? `The build took ${formatDuration(state.milliseconds)}` : undefined;
  return (
    <span className={`badge build-badge tone-${tone} ${state.status}`} title={title}>
      <Icon />
      {text}
    </span>
  );
}

/** In a row of the plan: whether the commit that this step ends up in builds. A failure leads to its log. */
export function BuildMark({ id }: { id: StepId }): ReactElement | null {
  const commit = useStepResult(id)?.commit;
  const state = useBuilds(({ states }) => commit && states.get(commit));
  if (!commit || !state) return null;
  if (!hasFailed(state)) return <BuildBadge state={state} />;
  return (
    <button
      type="button"
      tabIndex={-1}
      className="build-link"
      onClick={() => {
        select('after', commit, 'log');
        showScreen('review');
      }}
    >
      <BuildBadge state={state} />
    </button>
  );
}
