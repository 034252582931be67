import { ChevronDown, TriangleAlert } from 'lucide-react';
import { type ReactElement, useEffect, useState } from 'react';
import type { UnderWay, UnderWayAction } from '../../app/api/contract';
import { count, shortRef } from '../../app/model/text/show';
import { prepare } from '../parts/conflict/prepare';
import { UnderWayConflicts } from '../parts/conflict/under-way-conflicts';
import { call } from '../state/engine/client';
import { attempt, notify } from '../state/notices';
import { useRepository, useRevision } from '../state/repository';
import { changeRepository } from '../state/workspace';
import { Button } from '../ui/button';
import { Menu } from '../ui/menu';
import { useVisits } from '../ui/use-visits';
import { Working } from '../ui/working';
import { ConfirmLeaving, KeepProgress, Reword } from './under-way-dialogs';

export function UnderWayBanner(): ReactElement | null {
  const operation = useRepository().underWay;
  return operation && <Banner key={operation} />;
}

const day = 24 * 60 * 60 * 1000;

function standing({ operation, isSquash, branch, step, since }: UnderWay): string {
  const what = operation === 'am' ? 'applying patches' : `a ${isSquash ? 'squash merge' : operation}`;
  const where = branch ? ` ${operation === 'rebase' ? 'of' : 'on'} ${shortRef(branch)}` : '';
  const days = Math.floor((Date.now() - since) / day);
  return `Git is in the middle of ${what}${where}${step ? `, at step ${step.number} of ${step.of}` : ''}${days > 1 ? `, since ${days} days ago` : ''}.`;
}

function advice({ abandoned, operation, current, step, reword }: UnderWay, open: number): string {
  if (abandoned && !step) return 'It has not begun: its list may still be open in an editor.';
  if (abandoned) return 'Other work was done since. Clearing the rebase keeps that work.';
  if (operation === 'bisect') return 'End it before you apply a plan.';
  if (open) return `${current ? `“${current.subject}” has` : 'There are'} conflicts in ${count(open, 'file')}.`;
  return reword === null ? 'No conflict is left.' : 'This commit is to get a new message.';
}

function Banner(): ReactElement | null {
  const revision = useRevision();
  const [state, setState] = useState<UnderWay | null>(null);
  const [showing, setShowing] = useState(false);
  const [asking, setAsking] = useState<'skip' | 'abort' | 'keep' | 'reword' | null>(null);

  const [busy, setBusy] = useState(false);

  const visits = useVisits();
  useEffect(() => {
    let wanted = true;
    attempt(call('underWay.read', {}).then((now) => wanted && setState(now)));
    return () => void (wanted = false);
  }, [revision, visits]);
  useEffect(
    () =>
      prepare(
        state?.conflicts.find(({ answer }) => !answer),
        { options: {}, tree: null },
      ),
    [state],
  );
  if (!state) return null;

  function run(action: UnderWayAction, message?: string): void {
    setAsking(null);
    setShowing(false);
    setBusy(true);
    const done = changeRepository(() => call('underWay.act', { action, message })).then((result) => {
      setState(result.now);
      notify({ tone: result.needsCare ? 'amber' : 'green', title: result.message });
    });
    attempt(done.finally(() => setBusy(false)));
  }

  const { operation, abandoned, conflicts, left, reword } = state;
  const open = conflicts.filter(({ answer }) => !answer).length;
  const canGoOn = !abandoned && operation !== 'bisect';
  const canSkip = canGoOn && operation !== 'merge';
  const close = (): void => setAsking(null);
  const dialog =
    asking === 'keep' ? (
      <KeepProgress onClose={close} />
    ) : asking === 'reword' ? (
      <Reword original={reword ?? ''} onConfirm={(message) => run('continue', message)} onClose={close} />
    ) : (
      asking && <ConfirmLeaving action={asking} onConfirm={() => run(asking)} onClose={close} />
    );

  if (showing) {
    const skip = canSkip && <Button onClick={() => setAsking('skip')}>Skip this commit</Button>;
    return (
      <>
        <UnderWayConflicts state={state} actions={skip} onChange={setState} onClose={() => setShowing(false)} />
        {dialog}
      </>
    );
  }

  const more = [
    {
      label: 'Keep the progress as a branch…',
      disabled: !state.head && 'There is no commit yet',
      run: () => setAsking('keep'),
    },
    operation === 'rebase' && {
      label: 'Clear the rebase',
      hint: 'Forgets it, and leaves branches and files as they are',
      run: () => run('clear'),
    },
  ];
  const buttons = canGoOn ? (
    <>
      {conflicts.length > 0 && (
        <Button variant={open ? 'primary' : undefined} onClick={() => setShowing(true)}>
          {open ? 'Resolve conflicts…' : 'Change answers…'}
        </Button>
      )}
      <Button
        variant={open ? undefined : 'primary'}
        whyNot={open > 0 && 'Resolve the conflicts first.'}
        onClick={() => (reword === null ? run('continue') : setAsking('reword'))}
      >
        {reword === null ? 'Continue' : 'Reword and continue…'}
      </Button>
      {canSkip && <Button onClick={() => setAsking('skip')}>Skip</Button>}
      <Button onClick={() => setAsking('abort')}>Abort</Button>
    </>
  ) : (
    <Button variant="primary" onClick={() => run(abandoned ? 'clear' : 'abort')}>
      {abandoned ? 'Clear the rebase' : 'End the bisect'}
    </Button>
  );
  return (
    <div className="banner tone-amber cluster" role="alert">
      <TriangleAlert />
      <div className="grow">
        <strong>{standing(state)}</strong> {advice(state, open)}
        {left.length > 0 && (
          <details>
            <summary>{count(left.length, 'step')} left after this one</summary>
            <ol className="under-way-left">
              {left.map((line, n) => (
                <li key={n} className="clip" title={line}>
                  {line}
                </li>
              ))}
            </ol>
          </details>
        )}
      </div>
      {busy ? <Working doing="Git is working" /> : buttons}
      <Menu items={more} align="end">
        <Button disabled={busy}>
          More <ChevronDown />
        </Button>
      </Menu>
      {dialog}
    </div>
  );
}
