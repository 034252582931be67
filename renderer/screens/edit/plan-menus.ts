import { setCommitOptions } from '../../../app/model/plan/commit-options';
import { isMerge } from '../../../app/model/plan/graph';
import type { CommitOptions } from '../../../app/model/plan/schema';
import { openEditDialog } from '../../state/edit-dialog';
import { editPlan } from '../../state/edit-plan';
import { attempt } from '../../state/notices';
import { currentPlan } from '../../state/plan';
import { flattenMerges, moveOnto } from '../../state/rescope';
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

const commitChoices: [keyof CommitOptions, string, string][] = [
  ['signOff', 'Sign off every commit', 'Adds “Signed-off-by” with your name'],
  ['resetAuthorDate', 'Date every commit today', 'Replaces the dates on which they were written'],
  ['committerDateIsAuthorDate', 'Commit as of when written', 'Otherwise a changed commit counts as committed today'],
  ['keepEmptied', 'Keep commits that become empty', 'Otherwise they are left out'],
  ['force', 'Write every commit anew', 'Also those that nothing else changes'],
];

export function planMenu(): MenuEntry[] {
  const { steps, scope, commitOptions = {} } = currentPlan();
  const { base, onto } = scope;
  return [
    { label: 'Find and replace in messages…', run: () => openEditDialog({ kind: 'replace' }) },
    {
      label: 'Flatten the merges',
      hint: 'All commits in one line; edits made in a merge are kept',
      disabled: !steps.some(isMerge),
      run: () => attempt(flattenMerges()),
    },
    { label: 'Edit the plan as text…', run: () => openEditDialog({ kind: 'todo' }) },
    {
      label: 'Keep the old base',
      hint: 'Tidy the commits where they stand, without moving them',
      disabled: !base || base === onto,
      run: () => base && attempt(moveOnto(base)),
    },
    'separator',
    ...commitChoices.map(([option, label, hint]) => ({
      label,
      hint,
      checked: Boolean(commitOptions[option]),
      run: () => editPlan((plan) => setCommitOptions(plan, { [option]: !commitOptions[option] })),
    })),
  ];
}
