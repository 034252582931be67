import { flatten } from '../../../app/model/plan/flatten';
import { isMerge } from '../../../app/model/plan/graph';
import { openEditDialog } from '../../state/edit-dialog';
import { editPlan } from '../../state/edit-plan';
import { currentPlan } from '../../state/plan';
import type { MenuEntry } from '../../ui/menu';
import { useMessageFocus } from './actions';
import { addAndSelect, insertionPoint } from './insert/add';
import { fromFolder } from './step-menu';

export function insertMenu(): MenuEntry[] {
  const after = insertionPoint();
  const insertEmpty = (): void => {
    addAndSelect(after, { source: null, message: 'New commit\n' });
    setTimeout(() => useMessageFocus.setState({ wanted: true }));
  };
  return [
    {
      label: 'An empty commit',
      hint: `${after === 'newest' ? 'As the newest' : 'After the selected one'}; drag it anywhere`,
      run: insertEmpty,
    },
    {
      label: 'A commit from a folder…',
      hint: 'Such as an earlier copy, to go before the first commit',
      run: () => fromFolder(after === 'newest' ? null : after, false),
    },
    {
      label: 'A copy of another commit…',
      hint: 'A cherry-pick',
      run: () => openEditDialog({ kind: 'cherry-pick', after }),
    },
    'separator',
    {
      label: 'Files that should have been there from the start…',
      hint: 'Repairs the first commits',
      disabled: !currentPlan().scope.tip,
      run: () => openEditDialog({ kind: 'back-fill' }),
    },
  ];
}

export function planMenu(): MenuEntry[] {
  const { steps } = currentPlan();
  return [
    { label: 'Find and replace in messages…', run: () => openEditDialog({ kind: 'replace' }) },
    {
      label: 'Flatten the merges',
      hint: 'All commits in one line, with no merge commits',
      disabled: !steps.some(isMerge),
      run: () => editPlan((plan) => flatten(plan)),
    },
    { label: 'Edit the plan as text…', run: () => openEditDialog({ kind: 'todo' }) },
  ];
}
