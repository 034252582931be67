import { useState, type ReactElement, type ReactNode } from 'react';
import type { BranchRequest } from '../../../app/model/combine/branch-request';
import { isOid } from '../../../app/model/git/oid';
import { problemOf, type Problem } from '../../../app/model/refusals/refusal';
import { useQuery } from '../../state/engine/use-query';
import { useRepository, useRevision } from '../../state/repository';
import { Button } from '../../ui/button';
import { ProblemCallout } from '../../ui/callout';
import { BeforeAfter, useLabels, useMoved } from './before-after';
import { changeBranches } from './branch-change';
import { Guide, Warnings } from './guide';

interface RequestGuideProps {
  title: string;
  purpose: string;
  /** Null while it is incomplete. */
  request: BranchRequest | null;
  confirm: string;
  onDone(): void;
  children: ReactNode;
}

/** A guide for a change that needs no plan: it is previewed as it is typed, and made with one button. */
export function RequestGuide({ title, purpose, request, confirm, onDone, children }: RequestGuideProps): ReactElement {
  const { current, head } = useRepository();
  const [busy, setBusy] = useState(false);
  const [failure, setFailure] = useState<{ of: string; problem: Problem }>();
  const { data, latest, problem, loading } = useQuery('branches.preview', busy ? null : request, useRevision());
  const preview = loading || busy ? latest : data;
  const labels = useLabels();
  const moved = useMoved(labels, preview?.moves);
  const key = JSON.stringify(request);
  const [answered, setAnswered] = useState<string>();
  if (data && answered !== key) setAnswered(key);
  // Any write to the repository asks again. A button that was off meanwhile would swallow a click.
  const standing = data ?? (loading && answered === key ? latest : undefined);
  const shown = problem ?? (failure?.of === key ? failure.problem : null);
  const isHarmful = preview?.warnings.some(({ harm }) => harm);
  const there = preview?.checkedOut ?? current;
  if (isOid(there)) moved?.set('HEAD', there);
  else moved?.delete('HEAD');
  const focus = request && ('at' in request ? request.at : labels.get(request.ref));

  async function goAhead(wanted: BranchRequest): Promise<void> {
    setBusy(true);
    try {
      await changeBranches(wanted);
      onDone();
    } catch (error) {
      setFailure({ of: key, problem: problemOf(error) });
    } finally {
      setBusy(false);
    }
  }

  const action = (
    <>
      <small className="muted grow">You can undo this on the Timeline.</small>
      <Button
        large
        variant={isHarmful ? 'danger' : 'primary'}
        whyNot={!standing && 'Fill in what is asked above first.'}
        disabled={busy}
        onClick={() => request && void goAhead(request)}
      >
        {confirm}
      </Button>
    </>
  );
  return (
    <>
      <Guide
        title={title}
        purpose={purpose}
        action={action}
        notes={
          shown ? <ProblemCallout problem={shown} /> : <Warnings warnings={(busy ? latest : standing)?.warnings} />
        }
      >
        {children}
      </Guide>
      <BeforeAfter
        before={{ labels, trunk: current, focus: head && focus }}
        after={moved && { labels: moved, trunk: isOid(there) ? 'HEAD' : there, focus }}
        waiting="Answer the questions to see the result. Blue marks what is checked out."
      />
    </>
  );
}
