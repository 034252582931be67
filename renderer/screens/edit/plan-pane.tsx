import { Ellipsis, GitCommitVertical, Plus } from 'lucide-react';
import { type ReactElement, useCallback, useDeferredValue, useMemo } from 'react';
import { autosquash } from '../../../app/model/plan/autosquash';
import type { Plan } from '../../../app/model/plan/schema';
import { shortRef } from '../../../app/model/text/show';
import { MergeOptionsMenu } from '../../parts/conflict/merge-options-menu';
import { SettleOffer } from '../../parts/conflict/settle-offer';
import { FollowerChoices } from '../../parts/plan/followers';
import { useCommitStore } from '../../state/commits';
import { openEditDialog } from '../../state/edit-dialog';
import { editPlan } from '../../state/edit-plan';
import { attempt } from '../../state/notices';
import { usePlan } from '../../state/plan';
import { usePreview } from '../../state/preview';
import { startEarlier } from '../../state/rescope';
import { useView } from '../../state/view';
import { Button, IconButton } from '../../ui/button';
import { Empty } from '../../ui/empty';
import { Menu } from '../../ui/menu';
import { BuiltOn } from './built-on';
import { useUncommitted } from './changes/uncommitted';
import { UncommittedRow } from './changes/uncommitted-row';
import { PlanList } from './plan-list';
import { insertMenu, planMenu } from './plan-menus';
import { RebaseOffer } from './rebase-offer';

/** With fewer steps than this, there is room to offer more. */
const shortPlan = 10;

function AutosquashButton(): ReactElement {
  // Trying it on a long plan would hold up every edit.
  const plan = useDeferredValue(usePlan());
  const commits = useCommitStore((store) => store.commits);
  const squash = useCallback(
    (given: Plan) => autosquash(given, ({ source }) => (source && commits.get(source)?.subject) ?? ''),
    [commits],
  );
  const isNeeded = useMemo(() => squash(plan) !== plan, [squash, plan]);
  return (
    <Button
      disabled={!isNeeded}
      title="Join each “fixup!” and “squash!” commit to the commit that it names"
      onClick={() => editPlan(squash)}
    >
      Autosquash
    </Button>
  );
}

export function PlanPane(): ReactElement {
  const { steps, scope } = usePlan();
  const { base } = scope;
  const oldestFirst = useView((view) => view.oldestFirst);
  const work = useUncommitted();
  const preview = usePreview();
  const hasFollowers = Boolean(preview?.followers.length || preview?.tags.length);
  return (
    <section className="pane plan-pane" aria-label="Steps and base">
      <div className="pane-header">
        <h2>Plan</h2>
        <span className="muted clip grow">{oldestFirst ? 'oldest first' : 'newest first'}</span>
        <AutosquashButton />
        <Button
          disabled={!work}
          title="Put each uncommitted change into the commit that last changed those lines"
          onClick={() => work && openEditDialog({ kind: 'absorb', work })}
        >
          Absorb
        </Button>
        <Menu items={insertMenu} align="end">
          <Button>
            <Plus /> Insert
          </Button>
        </Menu>
        <MergeOptionsMenu />
        <Menu items={planMenu} align="end">
          <IconButton icon={Ellipsis} label="More for the whole plan" />
        </Menu>
      </div>
      {scope.tip && oldestFirst && <BuiltOn />}
      {!oldestFirst && <UncommittedRow />}
      {!scope.tip && !steps.length ? (
        <Empty icon={GitCommitVertical} title={`${shortRef(scope.branch)} has no commits yet`}>
          Make a first commit, and it appears here.
        </Empty>
      ) : (
        <>
          <PlanList />
          {!steps.length && (
            <p className="no-steps muted">No commits come after this one. Choose an earlier start to edit more.</p>
          )}
          {oldestFirst ? <UncommittedRow /> : <BuiltOn />}
        </>
      )}
      {base && base === scope.onto && steps.length < shortPlan && (
        <p className="take-older">
          <button type="button" className="link" onClick={() => attempt(startEarlier(base, 20))}>
            Edit older commits too
          </button>
        </p>
      )}
      <SettleOffer />
      <RebaseOffer />
      {hasFollowers && (
        <div className="followers card stack tight">
          <h3>Other branches and tags on these commits</h3>
          <FollowerChoices />
        </div>
      )}
    </section>
  );
}
