import type { ReactNode } from 'react';
import { attempt } from '../../state/notices';
import { usePlan } from '../../state/plan';
import { moveOnto } from '../../state/rescope';
import { ReleaseOffer } from '../combine/release-offer';

/** For a plan that moves its commits onto an untagged commit. */
export function RebaseOffer(): ReactNode {
  const { scope, rules } = usePlan();
  const { tip, base, onto } = scope;
  if (!tip || !onto || onto === base || rules.some(({ kind }) => kind === 'graft')) return null;
  return (
    <div className="rebase-offer">
      <ReleaseOffer commit={onto} tip={tip} onAccept={(oid) => attempt(moveOnto(oid))} />
    </div>
  );
}
