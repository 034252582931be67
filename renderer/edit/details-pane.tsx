import { MousePointerClick } from 'lucide-react';
import type { ReactElement } from 'react';
import type { Oid } from '../../app/objects/oid';
import { groupOf } from '../../app/plan/graph';
import type { Step } from '../../app/plan/schema';
import { count } from '../../app/text/show';
import { useQuery } from '../api/use-query';
import { Byline } from '../commit/byline';
import { Changes } from '../commit/changes';
import { useCommit } from '../stores/commits';
import { usePlan } from '../stores/plan';
import { useStepResult } from '../stores/preview';
import { useView } from '../stores/view';
import { ProblemCallout } from '../ui/callout';
import { Empty } from '../ui/empty';
import { MessageBox } from './message-box';
import { StepNotice } from './step-notice';

/** The selected commit: its state in the plan, its message, its files and their diff. */
export function DetailsPane(): ReactElement {
  const selection = useView((view) => view.selection);
  const { steps } = usePlan();
  const step = steps.find(({ id, source }) =>
    selection?.kind === 'steps' ? id === selection.cursor : source === selection?.oid,
  );
  return (
    <section className="pane" aria-label="Selected commit">
      {step ? (
        <StepDetails step={step} others={selection?.kind === 'steps' ? selection.ids.length - 1 : 0} />
      ) : selection?.kind === 'commit' ? (
        <CommitDetails oid={selection.oid} />
      ) : (
        <Empty icon={MousePointerClick} title="Select a commit to see what it changes">
          Drag a row of the plan to reorder it. With a row selected, <kbd>R</kbd> rewords, <kbd>S</kbd> squashes,{' '}
          <kbd>D</kbd> drops and <kbd>Space</kbd> lifts it.
        </Empty>
      )}
    </section>
  );
}

function StepDetails({ step, others }: { step: Step; others: number }): ReactElement {
  const group = groupOf(usePlan(), step.id);
  const first = group[0] ?? step;
  const commit = useCommit(step.source);
  const result = useStepResult(step.id);
  // The previewed commit is shown only where it says something that the original does not.
  const differs =
    result?.state === 'resolved' ||
    (result?.state === 'clean' && (!step.source || (group.length > 1 && first === step)));
  const shown = (differs ? result.commit : null) ?? step.source;
  return (
    <>
      <div className="pane-header">
        <h2 className="clip grow">{result?.subject ?? commit?.subject}</h2>
        {others > 0 && <span className="muted">and {others} more selected</span>}
      </div>
      <div className="details-top">
        {result && <StepNotice result={result} />}
        {group.length > 1 && <p className="muted">{count(group.length, 'commit')} become one, with this message:</p>}
        <MessageBox key={first.id} first={first} group={group} />
        {commit && <Byline commit={commit} />}
      </div>
      {shown && (
        <Changes to={shown} conflicted={result?.conflicts.flatMap(({ answer, path }) => (answer ? [] : path))} />
      )}
    </>
  );
}

function CommitDetails({ oid }: { oid: Oid }): ReactElement {
  const { latest: [commit] = [], problem } = useQuery('history.commits', { oids: [oid] });
  return (
    <>
      <div className="pane-header">
        <h2 className="clip grow">{commit?.subject}</h2>
        <span className="muted">not in the plan</span>
      </div>
      <div className="details-top">
        {problem && <ProblemCallout problem={problem} />}
        {commit && (
          <div className="card message" tabIndex={0}>
            {commit.message.trimEnd()}
          </div>
        )}
        {commit && <Byline commit={commit} />}
      </div>
      <Changes to={oid} />
    </>
  );
}
