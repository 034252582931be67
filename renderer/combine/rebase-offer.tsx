import type { ReactNode } from 'react';
import { moveOnto } from '../edit/rescope';
import { attempt } from '../stores/notices';
import { usePlan } from '../stores/plan';
import { ReleaseOffer } from './release-offer';
import './combine.css';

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
