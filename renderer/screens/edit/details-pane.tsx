import { MousePointerClick } from 'lucide-react';
import type { ReactElement } from 'react';
import { isOid, type Oid } from '../../../app/model/git/oid';
import { stepId } from '../../../app/model/plan/graph';
import type { StepId } from '../../../app/model/plan/schema';
import { Byline } from '../../parts/commit/byline';
import { MessageField } from '../../parts/message/message-field';
import { useQuery } from '../../state/engine/use-query';
import { useHistory, whyNotEditable } from '../../state/history';
import { withHeld } from '../../state/hold';
import { usePlan, usePlanStore } from '../../state/plan';
import { useView } from '../../state/view';
import { Button } from '../../ui/button';
import { ProblemCallout } from '../../ui/callout';
import { classes } from '../../ui/classes';
import { Empty } from '../../ui/empty';
import { chooseAction, useMessageFocus } from './actions';
import { MovableChanges } from './changes/movable-changes';
import { useUncommitted } from './changes/uncommitted';
import { UncommittedDetails } from './changes/uncommitted-row';
import { CommitButtons, DetailsHeader, toggleReading } from './details-header';
import { AllFiles } from './read/all-files';
import { CombinedChanges } from './read/combined-changes';
import { useReading } from './read/reading';
import { StepDetails } from './step-details';

/** What is selected: its state in the plan, its message, its files and their diff. */
export function DetailsPane(): ReactElement {
  const selection = useView((view) => view.selection);
  const isReading = useView((view) => view.isReading && view.selection !== null);
  const work = useUncommitted();
  const id = selection?.kind === 'steps' ? selection.cursor : undefined;
  const step = usePlanStore(({ plan }) => id && plan?.steps.find((each) => each.id === id));
  return (
    <section
      className={classes('pane', isReading && 'reading')}
      aria-label="Selected commit"
      {...(isReading && { 'data-home': true, tabIndex: -1 })}
      onKeyDown={(event) => {
        const isOwn = event.target instanceof Node && event.currentTarget.contains(event.target);
        if (isReading && isOwn && event.key === 'Escape' && !event.defaultPrevented) toggleReading();
      }}
    >
      {selection?.kind === 'steps' && selection.ids.length > 1 ? (
        <SeveralDetails ids={selection.ids} cursor={selection.cursor} />
      ) : step ? (
        <StepDetails step={step} />
      ) : isOid(id) ? (
        <CommitDetails oid={id} />
      ) : selection?.kind === 'uncommitted' && work ? (
        <UncommittedDetails work={work} />
      ) : (
        <Empty
          icon={MousePointerClick}
          title="Select a commit to see what it changes"
          action={isReading && <Button onClick={toggleReading}>Back to the list</Button>}
        >
          Drag a row between two others to move it, or onto one to squash it in. A right click offers the rest.
        </Empty>
      )}
    </section>
  );
}

function SeveralDetails({ ids, cursor }: { ids: StepId[]; cursor: StepId }): ReactElement {
  return (
    <>
      <DetailsHeader id={cursor} title={`${ids.length} commits selected`}>
        <Button whyNot={whyNotEditable(ids, usePlan())} onClick={() => chooseAction(ids, 'squash')}>
          Squash into one
        </Button>
      </DetailsHeader>
      <CombinedChanges ids={ids} />
    </>
  );
}

/** A commit that the plan does not hold. One of the edited branch is taken in as soon as the user starts on it. */
function CommitDetails({ oid }: { oid: Oid }): ReactElement {
  const { latest: [commit] = [], problem } = useQuery('history.commits', { oids: [oid] });
  const showsAll = useReading((store) => store.showsAll);
  const plan = usePlan();
  const id = stepId(oid);
  useHistory((store) => store.today);
  const whyNot = whyNotEditable([id], plan);
  const merges = (commit?.parents.length ?? 0) > 1;
  // The box that can be typed in takes this one's place, and its caret.
  const reword = ({ currentTarget: box }: { currentTarget: HTMLTextAreaElement }): void =>
    withHeld([id], () => {
      if (document.activeElement === box || document.activeElement === document.body)
        useMessageFocus.setState({ wanted: [box.selectionStart, box.selectionEnd] });
    });
  return (
    <>
      <DetailsHeader id={id} title={commit?.subject}>
        <CommitButtons id={id} merges={merges} whyNot={whyNot} />
      </DetailsHeader>
      <div className="details-top">
        {problem && <ProblemCallout problem={problem} />}
        {commit && (
          <div className="stack tight">
            <MessageField
              readOnly
              aria-label="Commit message"
              title={whyNot || undefined}
              value={commit.message.trimEnd()}
              onFocus={whyNot ? undefined : reword}
            />
            <Byline commit={commit} />
          </div>
        )}
      </div>
      {showsAll ? (
        <AllFiles commit={oid} source={oid} />
      ) : (
        // Under rules, the plan's version of the change has other pieces than today's.
        <MovableChanges owner={whyNot || merges || plan.rules.length ? undefined : id} commit={oid} to={oid} />
      )}
    </>
  );
}
