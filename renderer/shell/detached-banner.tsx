import type { ReactNode } from 'react';
import { shortRef } from '../../app/model/text/show';
import { changeBranches } from '../screens/combine/branch-change';
import { showCombinePage } from '../state/combine';
import { useQuery } from '../state/engine/use-query';
import { attempt } from '../state/notices';
import { useRepository, useRevision } from '../state/repository';
import { showScreen } from '../state/view';
import { Button } from '../ui/button';

/** While a commit is checked out on no branch: says so, and shows the way back. */
export function DetachedBanner(): ReactNode {
  const { current, underWay } = useRepository();
  const revision = useRevision();
  const ref = useQuery('branches.wayBack', current === 'HEAD' && !underWay ? {} : null, revision).data;
  const { data, problem } = useQuery('branches.preview', ref ? { kind: 'switch', ref } : null, revision);
  if (!ref) return null;
  const notes = problem ? [problem] : (data?.warnings ?? []);
  const rescue = (): void => {
    showCombinePage('rescue');
    showScreen('combine');
  };
  return (
    <div className="banner tone-amber cluster" role="status">
      <span className="grow">
        <strong>You are trying a commit, on no branch.</strong> {notes.map(({ message }) => message).join(' ')}
      </span>
      {data?.warnings.some(({ harm }) => harm) && <Button onClick={rescue}>Rescue…</Button>}
      <Button title={shortRef(ref)} onClick={() => attempt(changeBranches({ kind: 'switch', ref }))}>
        <span className="clip">Back to {shortRef(ref)}</span>
      </Button>
    </div>
  );
}
