import { Check } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import { setScope } from '../../../app/model/plan/edit';
import type { Preview } from '../../../app/model/preview/types';
import { problemOf, type Problem } from '../../../app/model/refusals/refusal';
import type { Warning } from '../../../app/model/refusals/warning';
import { count } from '../../../app/model/text/show';
import { Changes } from '../../parts/commit/changes';
import { FollowerChoices } from '../../parts/plan/followers';
import { RefMoves } from '../../parts/plan/ref-moves';
import { announceApplied } from '../../state/announce-change';
import { editPlan } from '../../state/edit-plan';
import { call } from '../../state/engine/client';
import { useQuery } from '../../state/engine/use-query';
import { notify } from '../../state/notices';
import { usePlan } from '../../state/plan';
import { usePreviewStore } from '../../state/preview';
import { useRevision } from '../../state/repository';
import { changeRepository } from '../../state/workspace';
import { RefBadge } from '../../ui/badge';
import { Button } from '../../ui/button';
import { Callout, ProblemCallout } from '../../ui/callout';
import { Checkbox } from '../../ui/checkbox';
import { Dialog } from '../../ui/dialog';
import { Working } from '../../ui/working';
import { PlanCommands, usePlanCommands } from './plan-commands';
import './apply.css';

/** Some advice is easy to regret missing, although it never blocks. */
const standsOut = ({ harm, code }: Pick<Warning, 'harm' | 'code'>): boolean =>
  harm || code === 'tag-stays' || code === 'becomes-empty';

/** The last look before the repository changes. */
export function ApplyDialog({ onClose }: { onClose(): void }): ReactElement {
  const plan = usePlan();
  const { preview, previewed, busy } = usePreviewStore();
  const [applying, setApplying] = useState(false);
  const [failure, setFailure] = useState<Problem | null>(null);
  const [tries, setTries] = useState(0);
  const revision = useRevision();
  const isReady = preview?.status === 'ready' && previewed === plan && !busy;
  const check = useQuery('apply.check', isReady && !applying ? { plan } : null, `${revision} ${tries}`);
  const commands = usePlanCommands(previewed, preview);
  const problem = preview?.blockers[0] ?? check.problem ?? failure;

  async function apply(moves: Preview['moves']): Promise<void> {
    setApplying(true);
    setFailure(null);
    try {
      announceApplied(await changeRepository(() => call('apply.run', { plan, moves }), true));
      onClose();
    } catch (error) {
      const { code, message, cure } = problemOf(error);
      if (code === 'unfinished') {
        // The plan is applied, so there is nothing left to review. Opening the repository finishes the rest.
        notify({ tone: 'red', title: message, text: cure, action: { label: 'Finish', run: () => location.reload() } });
        return onClose();
      }
      setFailure({ code, message, cure });
      setApplying(false);
    }
  }

  return (
    <Dialog
      title="Review and apply"
      description={preview?.title ?? ''}
      width={preview?.finalChanges.length ? 860 : 600}
      onClose={() => applying || onClose()}
      footer={
        <>
          <span className="grow muted clip">
            {applying ? (
              <Working doing="Applying" />
            ) : check.loading || busy ? (
              <Working doing="Checking" />
            ) : !commands.havePassed ? (
              'The plan’s commands must pass first.'
            ) : (
              'You can undo this on the Timeline.'
            )}
          </span>
          <Button large disabled={applying} onClick={onClose}>
            Back
          </Button>
          <Button
            large
            variant="primary"
            disabled={!check.data || !commands.havePassed || applying}
            onClick={() => preview && void apply(preview.moves)}
          >
            Apply
          </Button>
        </>
      }
    >
      {problem && (
        <ProblemCallout
          problem={problem}
          actions={check.problem && <Button onClick={() => setTries(tries + 1)}>Check again</Button>}
        />
      )}
      {preview?.status === 'conflicts' && (
        <Callout tone="red" title="The plan now has a conflict.">
          Go back to resolve it, or take back your last choice.
        </Callout>
      )}
      {preview?.warnings.map(
        ({ message, ...warning }) =>
          standsOut(warning) && (
            <Callout key={message} tone="amber">
              {message}
            </Callout>
          ),
      )}
      {check.latest?.map(({ message }) => (
        <Callout key={message} tone="amber">
          {message}
        </Callout>
      ))}
      {commands.jobs.length > 0 && <PlanCommands {...commands} />}
      {preview && <Review preview={preview} />}
    </Dialog>
  );
}

function Review({ preview }: { preview: Preview }): ReactElement {
  const { scope, rules } = usePlan();
  const { moves, oldHistoryName, finalChanges, tip, warnings } = preview;
  const advice = warnings.filter((warning) => !standsOut(warning));
  return (
    <>
      <section className="stack tight">
        <h3>What moves</h3>
        <RefMoves moves={moves} />
        <FollowerChoices />
        {oldHistoryName && (
          <Checkbox checked={scope.keepOld} onChange={(keepOld) => editPlan((plan) => setScope(plan, { keepOld }))}>
            Keep the old history as <RefBadge name={oldHistoryName} />
          </Checkbox>
        )}
      </section>
      {advice.length > 0 && (
        <section className="stack tight">
          <h3>Good to know</h3>
          <ul className="advice">
            {advice.map(({ message }) => (
              <li key={message}>{message}</li>
            ))}
          </ul>
        </section>
      )}
      <section className="stack tight">
        <h3>Final files</h3>
        {finalChanges.length && tip ? (
          <>
            <p>
              {count(finalChanges.length, 'file differs', 'files differ')} from today’s.
              {rules.length > 0 && ' On your disk, removed files stay and line endings do not change.'}
            </p>
            <div className="final-changes">
              <Changes from={scope.tip} to={tip} />
            </div>
          </>
        ) : (
          <p className="cluster identical">
            <Check /> Identical to today’s. Only the history changes.
          </p>
        )}
      </section>
    </>
  );
}
