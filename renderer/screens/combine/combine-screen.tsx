import {
  ArrowLeftRight,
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
import { useEffect, type ReactElement } from 'react';
import { mergeStepOf } from '../../../app/model/combine/merge-plan';
import type { Plan } from '../../../app/model/plan/schema';
import { usePlan } from '../../state/plan';
import { BranchesTask } from './branches-page';
import { CompareTask } from './compare-page';
import { GraftTask } from './graft-page';
import { ImportTask } from './import-page';
import { MergeTask, TestMergeTask } from './merge-page';
import { PublishTask } from './publish-page';
import { RescueTask } from './rescue-page';
import { SpliceTask } from './splice-page';
import { showTask, useCombine, type TaskName } from '../../state/combine';
import './combine.css';

const groups: Record<string, [name: TaskName, label: string, icon: LucideIcon, View: () => ReactElement][]> = {
  Join: [
    ['splice', 'Splice', Link2, SpliceTask],
    ['import', 'Import copies', FolderInput, ImportTask],
    ['graft', 'Graft', GitGraph, GraftTask],
  ],
  Merge: [
    ['merge', 'Merge', GitMerge, MergeTask],
    ['test-merge', 'Test merge', FlaskConical, TestMergeTask],
    ['compare', 'Compare', ArrowLeftRight, CompareTask],
  ],
  Manage: [
    ['branches', 'Branches and tags', GitBranch, BranchesTask],
    ['rescue', 'Rescue commits', LifeBuoy, RescueTask],
    ['publish', 'Fetch and publish', CloudUpload, PublishTask],
  ],
};

function taskOf(plan: Plan): TaskName {
  if (mergeStepOf(plan)) return plan.head.kind === 'step' ? 'merge' : 'test-merge';
  for (const { kind } of plan.rules) if (kind === 'splice' || kind === 'import' || kind === 'graft') return kind;
  return plan.scope.tip ? 'splice' : 'import';
}

export function CombineScreen(): ReactElement {
  const plan = usePlan();
  const task = useCombine((store) => store.task) ?? taskOf(plan);
  useEffect(() => showTask(task), [task]);
  const View =
    Object.values(groups)
      .flat()
      .find(([name]) => name === task)?.[3] ?? SpliceTask;
  return (
    <div className="combine">
      <nav className="combine-tasks" aria-label="Tasks">
        {Object.entries(groups).map(([group, tasks]) => (
          <section key={group}>
            <h2 className="muted">{group}</h2>
            {tasks.map(([name, label, Icon]) => (
              <button
                key={name}
                type="button"
                className="cluster"
                aria-current={name === task}
                onClick={() => showTask(name)}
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
