import { X } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { describeRewrite, describeStranded } from '../../app/model/share/catch-up';
import { useCombine } from '../state/combine';
import { useQuery } from '../state/engine/use-query';
import { usePlanStore } from '../state/plan';
import { useRevision } from '../state/repository';
import { openSharePage } from '../state/share';
import { useView } from '../state/view';
import { Button, IconButton } from '../ui/button';

/** While something here stands on a history that a server has replaced. */
export function BehindBanner(): ReactNode {
  const { latest: behind } = useQuery('remote.behind', {}, useRevision());
  const isPlanned = usePlanStore(({ plan }) => Boolean(plan?.catchUp));
  const isOnItsPage = useCombine(({ page }) => page === 'catch-up' || page === 'publish');
  const isCombining = useView(({ screen }) => screen === 'combine');
  const [dismissed, setDismissed] = useState('');
  const state = JSON.stringify(behind);
  if (!behind || isPlanned || (isOnItsPage && isCombining) || dismissed === state) return null;
  return (
    <div className="banner tone-amber cluster" role="status" aria-label="Rewritten history">
      <span className="grow">
        <strong>{describeRewrite(behind)}</strong> {describeStranded(behind)}
      </span>
      <Button onClick={() => openSharePage('catch-up')}>Catch up</Button>
      <IconButton variant="quiet" icon={X} label="Not now" onClick={() => setDismissed(state)} />
    </div>
  );
}
