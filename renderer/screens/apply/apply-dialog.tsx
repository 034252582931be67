import { type ReactElement, useState } from 'react';
import { isRemote } from '../../../app/model/git/refs';
import type { Plan } from '../../../app/model/plan/schema';
import { noticesOf } from '../../../app/model/preview/news';
import type { Preview } from '../../../app/model/preview/types';
import { type Problem, problemOf } from '../../../app/model/refusals/refusal';
import { announceApplied } from '../../state/announce-change';
import { call } from '../../state/engine/client';
import { type Notice, notify } from '../../state/notices';
import { usePlan } from '../../state/plan';
import { usePreviewStore } from '../../state/preview';
import { useRepositoryStore } from '../../state/repository';
import { openSharePage } from '../../state/share';
import { useCurrentPreview, usePlanQuery } from '../../state/verdicts';
import { showScreen, useView } from '../../state/view';
import { changeRepository } from '../../state/workspace';
import { Button } from '../../ui/button';
import { Callout, ProblemCallout } from '../../ui/callout';
import { Dialog } from '../../ui/dialog';
import { HeldSpace } from '../../ui/held-space';
import { Working } from '../../ui/working';
import './apply.css';
import { Consequences, standsOut } from './consequences';
import { PlanCommands, usePlanCommands } from './plan-commands';

/** A rewrite is finished once the team has it. Without a server, what is left is to see that it builds. */
function nextStep({ catchUp, rules }: Plan): Notice['next'] {
  const hasServer = useRepositoryStore.getState().repository?.refs.some(({ name }) => isRemote(name));
  if (hasServer && !catchUp) return { label: 'See what to publish', run: () => openSharePage('publish') };
  // Clean up goes on with steps of its own.
  if (rules.length || useView.getState().screen === 'review') return undefined;
  return { label: 'Check that it builds', run: () => showScreen('review') };
}

/** The last look before the repository changes. */
export function ApplyDialog({ onClose }: { onClose(): void }): ReactElement {
  const plan = usePlan();
  const { preview: latest, previewed, problem: noPreview } = usePreviewStore();
  const preview = useCurrentPreview();
  const isWaiting = !preview && !noPreview;
  // Opened right after an edit, even the choices would be those of the plan before.
  const [hasBeenCurrent, setHasBeenCurrent] = useState(false);
  if (preview && !hasBeenCurrent) setHasBeenCurrent(true);
  const [applying, setApplying] = useState(false);
  const [failure, setFailure] = useState<Problem | null>(null);
  const [tries, setTries] = useState(0);
  const isReady = preview?.status === 'ready';
  const check = usePlanQuery('apply.check', (asked) => (isReady && !applying ? { plan: asked } : null), String(tries));
  const commands = usePlanCommands(previewed, latest);
  const problem = noPreview ?? preview?.blockers[0] ?? check.problem ?? failure;

  async function apply(seen: Preview): Promise<void> {
    setApplying(true);
    setFailure(null);
    try {
      const asked = { plan, moves: seen.moves, notices: noticesOf(seen) };
      announceApplied(await changeRepository(() => call('apply.run', asked), true), nextStep(plan));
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
      description={preview?.title ?? (isWaiting ? 'Trying the plan…' : 'The plan could not be tried.')}
      width={latest?.finalChanges.length ? 860 : 600}
      onClose={() => applying || onClose()}
      footer={
        <>
          <span className="grow muted clip">
            {applying ? (
              <Working doing="Applying" />
            ) : check.loading && !noPreview ? (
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
            variant={commands.havePassed ? 'primary' : undefined}
            disabled={applying}
            whyNot={
              check.data
                ? !commands.havePassed && 'The plan’s commands must pass first.'
                : (problem?.message ?? 'It is still being checked.')
            }
            onClick={() => preview && void apply(preview)}
          >
            Apply
          </Button>
        </>
      }
    >
      <HeldSpace waiting={isWaiting || (check.loading && !problem)}>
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
        {(applying ? check.latest : check.data)?.map(({ message }) => (
          <Callout key={message} tone="amber">
            {message}
          </Callout>
        ))}
        {preview && commands.jobs.length > 0 && <PlanCommands {...commands} />}
      </HeldSpace>
      {latest && hasBeenCurrent && <Consequences latest={latest} preview={preview} />}
    </Dialog>
  );
}
