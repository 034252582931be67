import { type ReactNode, useMemo } from 'react';
import { trunkAmong } from '../../../app/model/git/refs';
import { commitsBehind } from '../../../app/model/rows/history-rows';
import { rowsUnder } from '../../../app/model/rows/rows';
import { count, shortRef } from '../../../app/model/text/show';
import { useHistory } from '../../state/history';
import { attempt } from '../../state/notices';
import { usePlan, usePlanPart } from '../../state/plan';
import { useRepository } from '../../state/repository';
import { moveBranchOnto, moveOnto } from '../../state/rescope';
import { Button } from '../../ui/button';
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

/** Says that the trunk has gone on since the edited branch left it. */
export function BehindTrunk(): ReactNode {
  const { refs } = useRepository();
  const { branch, tip, base, onto } = usePlanPart('scope');
  const today = useHistory((store) => (store.isWhole && store.tip === tip ? store.today : null));
  const name = trunkAmong(refs.map((ref) => ref.name));
  const trunk = name === branch ? null : refs.find((ref) => ref.name === name)?.commit;
  const behind = useMemo(() => (today && trunk ? commitsBehind(today, trunk) : 0), [today, trunk]);
  const hasOwnCommits = useMemo(
    () => !!today && !!trunk && !!behind && !rowsUnder(today, trunk, () => false).some(({ oid }) => oid === tip),
    [today, trunk, behind, tip],
  );
  if (!name || !trunk || !behind || onto !== base) return null;
  return (
    <div className="list-note cluster">
      <span className="grow clip">
        {shortRef(branch)} is {count(behind, 'commit')} behind {shortRef(name)}
        {!hasOwnCommits && ', which has all of its commits'}.
      </span>
      <Button
        title={`Plans to build ${shortRef(branch)} on the newest commit of ${shortRef(name)}`}
        onClick={() => attempt(moveBranchOnto(trunk))}
      >
        Update from {shortRef(name)}
      </Button>
    </div>
  );
}
