import {
  ArrowLeftRight,
  CloudDownload,
  CloudUpload,
  FlaskConical,
  FolderInput,
  GitBranch,
  GitGraph,
  GitMerge,
  LifeBuoy,
  Link2,
  type LucideIcon,
} from 'lucide-react';
import { type ReactElement, useEffect } from 'react';
import { mergeStepOf } from '../../../app/model/combine/merge-plan';
import type { Plan } from '../../../app/model/plan/schema';
import { type CombinePage, showCombinePage, useCombine } from '../../state/combine';
import { usePlan } from '../../state/plan';
import { BranchesPage } from './branches-page';
import { CatchUpPage } from './catch-up-page';
import './combine.css';
import { ComparePage } from './compare-page';
import { GraftPage } from './graft-page';
import { ImportPage } from './import-page';
import { MergePage, TestMergePage } from './merge-page';
import { PublishPage } from './publish-page';
import { RescuePage } from './rescue-page';
import { SplicePage } from './splice-page';

const groups: Record<string, [name: CombinePage, label: string, icon: LucideIcon, View: () => ReactElement][]> = {
  Join: [
    ['splice', 'Splice', Link2, SplicePage],
    ['import', 'Import copies', FolderInput, ImportPage],
    ['graft', 'Graft', GitGraph, GraftPage],
  ],
  Merge: [
    ['merge', 'Merge', GitMerge, MergePage],
    ['test-merge', 'Test merge', FlaskConical, TestMergePage],
    ['compare', 'Compare', ArrowLeftRight, ComparePage],
  ],
  Manage: [
    ['branches', 'Branches and tags', GitBranch, BranchesPage],
    ['rescue', 'Rescue commits', LifeBuoy, RescuePage],
  ],
  Team: [
    ['publish', 'What to publish', CloudUpload, PublishPage],
    ['catch-up', 'Follow a rewrite', CloudDownload, CatchUpPage],
  ],
};

function pageOf(plan: Plan): CombinePage {
  if (plan.catchUp) return 'catch-up';
  if (mergeStepOf(plan)) return plan.head.kind === 'step' ? 'merge' : 'test-merge';
  for (const { kind } of plan.rules) if (kind === 'splice' || kind === 'import' || kind === 'graft') return kind;
  return plan.scope.tip ? 'splice' : 'import';
}

export function CombineScreen(): ReactElement {
  const plan = usePlan();
  const page = useCombine((store) => store.page) ?? pageOf(plan);
  useEffect(() => showCombinePage(page), [page]);
  const View =
    Object.values(groups)
      .flat()
      .find(([name]) => name === page)?.[3] ?? SplicePage;
  return (
    <div className="combine">
      <nav className="combine-pages" aria-label="Tasks">
        {Object.entries(groups).map(([group, pages]) => (
          <section key={group}>
            <h2 className="muted">{group}</h2>
            {pages.map(([name, label, Icon]) => (
              <button
                key={name}
                type="button"
                className="cluster"
                aria-current={name === page}
                onClick={() => showCombinePage(name)}
              >
                <Icon /> {label}
              </button>
            ))}
          </section>
        ))}
      </nav>
      <View />
    </div>
  );
}
