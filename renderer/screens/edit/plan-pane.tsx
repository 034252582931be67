import { ChevronDown, Ellipsis, GitCommitVertical, GitFork, Plus } from 'lucide-react';
import { memo, type ReactElement, type ReactNode, useDeferredValue, useMemo, useState } from 'react';
import { shortRef } from '../../../app/model/text/show';
import { MergeOptionsMenu } from '../../parts/conflict/merge-options-menu';
import { SettleOffer } from '../../parts/conflict/settle-offer';
import { useGraphSource } from '../../parts/graph/graph-source';
import '../../parts/graph/history.css';
import { FollowerChoices } from '../../parts/plan/followers';
import { OldHistory, useOldHistory } from '../../parts/plan/old-history';
import { useCommitStore } from '../../state/commits';
import { editPlan } from '../../state/edit-plan';
import { useHistory, useWatchHistory } from '../../state/history';
import { usePlan, usePlanPart } from '../../state/plan';
import { usePreviewStore } from '../../state/preview';
import { useView } from '../../state/view';
import { Button, IconButton } from '../../ui/button';
import { ProblemCallout } from '../../ui/callout';
import { Empty } from '../../ui/empty';
import { Menu } from '../../ui/menu';
import { Segmented } from '../../ui/segmented';
import { Loading } from '../../ui/working';
import { BuiltOn } from './built-on';
import { UncommittedRow } from './changes/uncommitted-row';
import { PlanList } from './plan-list';
import { insertMenu, listMenu, planMenu, withFixupsJoined } from './plan-menus';
import { BehindTrunk, RebaseOffer } from './rebase-offer';
import { SearchField, SearchStatus, useSearch } from './search-field';
import { type List, useList, useTips } from './use-list';

function AutosquashButton(): ReactNode {
  // Trying it on a long plan would hold up every edit.
  const plan = useDeferredValue(usePlan());
  const commits = useCommitStore((store) => store.commits);
  const isNeeded = useMemo(() => withFixupsJoined(plan, commits) !== plan, [commits, plan]);
  return (
    isNeeded && (
      <Button
        title="Join each “fixup!” and “squash!” commit to the commit that it names"
        onClick={() => editPlan(withFixupsJoined)}
      >
        Autosquash
      </Button>
    )
  );
}

const sides = [
  ['planned', 'Planned'],
  ['today', 'Today'],
  ['result', 'With rules'],
] as const;

const Toolbar = memo(function Toolbar({ side, hasRules }: { side: List['side']; hasRules: boolean }): ReactElement {
  const hidesOthers = useView((view) => view.hidesOthers);
  return (
    <div className="pane-header">
      <SearchField />
      <Menu items={listMenu}>
        <Button aria-label={`Show: ${hidesOthers ? 'this branch' : 'all branches'}`}>
          <GitFork />
          <span className="wide-only">{hidesOthers ? 'This branch' : 'All branches'}</span>
          <ChevronDown />
        </Button>
      </Menu>
      <Segmented
        label="Show the history"
        value={side}
        onChange={(chosen) => useView.setState({ side: chosen })}
        options={hasRules ? sides : sides.slice(0, 2)}
      />
      <AutosquashButton />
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
  );
});

function Followers(): ReactNode {
  const hasFollowers = usePreviewStore(({ preview }) => Boolean(preview?.followers.length || preview?.tags.length));
  return (
    hasFollowers && (
      <section className="followers stack tight" aria-label="Other branches and tags on these commits">
        <FollowerChoices />
      </section>
    )
  );
}

const none: string[] = [];

export function PlanPane(): ReactElement {
  const { tip, branch } = usePlanPart('scope');
  const hasRules = usePlanPart('rules').length > 0;
  const side = useView((view) => (view.side === 'result' && !hasRules ? 'planned' : view.side));
  const oldestFirst = useView((view) => view.oldestFirst);
  const [showsOld, setShowsOld] = useState(false);
  const [oldToday, oldResult] = [useOldHistory('now'), useOldHistory('after')];
  const [now, after] = [useGraphSource('now'), useGraphSource(side === 'result' ? 'after' : 'now')];
  const tipsToday = useTips(now, showsOld ? none : oldToday);
  const tipsAfter = useTips(after, showsOld ? none : oldResult);
  useWatchHistory(tip && !tipsToday.includes(tip) ? [tip, ...tipsToday] : tipsToday, tip, now.graph.trunk !== tip);
  const [source, tips] = side === 'result' ? [after, tipsAfter] : [now, tipsToday];
  const search = useSearch(tips);
  const list = useList(side, source, tips, search.found);
  const problem = useHistory((store) => store.problem);
  const isProvisional = usePreviewStore(({ preview }) => preview?.status === 'conflicts') && side === 'result';

  return (
    <section className="pane plan-pane" aria-label="Steps and base">
      <Toolbar side={side} hasRules={hasRules} />
      <SearchStatus search={search} />
      {isProvisional && <p className="banner tone-amber">Provisional, until the conflicts are resolved.</p>}
      {problem && (
        <div className="details-top">
          <ProblemCallout problem={problem} />
        </div>
      )}
      <BehindTrunk />
      {!oldestFirst && <UncommittedRow />}
      {!tip && !list.plan.steps.length ? (
        <Empty icon={GitCommitVertical} title={`${shortRef(branch)} has no commits yet`}>
          Make a first commit, and it appears here.
        </Empty>
      ) : list.rows ? (
        <PlanList list={list} />
      ) : (
        !problem && <Loading doing="Reading the history" />
      )}
      {oldestFirst && <UncommittedRow />}
      <SettleOffer />
      <RebaseOffer />
      <Followers />
      <OldHistory names={side === 'result' ? oldResult : oldToday} shown={showsOld} onShow={setShowsOld} />
      {tip && <BuiltOn />}
    </section>
  );
}
