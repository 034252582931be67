import { MousePointerClick } from 'lucide-react';
import type { ReactElement } from 'react';
import type { Oid } from '../../../app/model/git/oid';
import { useQuery } from '../../state/engine/use-query';
import { useUncommitted } from './changes/uncommitted';
import { UncommittedDetails } from './changes/uncommitted-row';
import { Byline } from '../../parts/commit/byline';
import { Changes } from '../../parts/commit/changes';
import { usePlan } from '../../state/plan';
import { useView } from '../../state/view';
import { ProblemCallout } from '../../ui/callout';
import { Empty } from '../../ui/empty';
import { StepDetails } from './step-details';

/** The selected commit: its state in the plan, its message, its files and their diff. */
export function DetailsPane(): ReactElement {
  const selection = useView((view) => view.selection);
  const { steps } = usePlan();
  const work = useUncommitted();
  const step = steps.find(({ id, source }) =>
    selection?.kind === 'steps' ? id === selection.cursor : selection?.kind === 'commit' && source === selection.oid,
  );
  // A row of the plan that got the focus would take the selection too.
  const isHome = selection !== null && selection.kind !== 'steps';
  return (
    <section className="pane" aria-label="Selected commit" {...(isHome && { 'data-home': true, tabIndex: -1 })}>
      {step ? (
        <StepDetails step={step} others={selection?.kind === 'steps' ? selection.ids.length - 1 : 0} />
      ) : selection?.kind === 'commit' ? (
        <CommitDetails oid={selection.oid} />
      ) : selection?.kind === 'uncommitted' && work ? (
        <UncommittedDetails work={work} />
      ) : !steps.length ? (
        <Empty icon={MousePointerClick} title="A selected commit shows here" />
      ) : (
        <Empty icon={MousePointerClick} title="Select a commit to see what it changes">
          Drag a row of the plan to reorder it. With a row selected, <kbd>R</kbd> rewords, <kbd>S</kbd> squashes,{' '}
          <kbd>D</kbd> drops and <kbd>Space</kbd> lifts it.
        </Empty>
      )}
    </section>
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
