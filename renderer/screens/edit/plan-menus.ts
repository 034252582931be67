import { autosquash } from '../../../app/model/plan/autosquash';
import { setCommitOptions } from '../../../app/model/plan/commit-options';
import { isMerge } from '../../../app/model/plan/graph';
import type { CommitOptions, Plan } from '../../../app/model/plan/schema';
import { useCommitStore } from '../../state/commits';
import { openEditDialog } from '../../state/edit-dialog';
import { editPlan } from '../../state/edit-plan';
import { withHeld } from '../../state/hold';
import { attempt } from '../../state/notices';
import { currentPlan } from '../../state/plan';
import { flattenMerges, moveOnto } from '../../state/rescope';
import { setOldestFirst, useView } from '../../state/view';
import type { MenuEntry } from '../../ui/menu';
import { useMessageFocus } from './actions';
import { currentUncommitted } from './changes/uncommitted';
import { addAndSelect, insertionPoint } from './insert/add';
import { fromFolder } from './step-menu';

export function insertMenu(): MenuEntry[] {
  const after = insertionPoint();
  const there = (run: () => void) => (): void => withHeld(after === 'newest' ? [] : [after], run);
  const insertEmpty = (): void => {
    addAndSelect(after, { source: null, message: 'New commit\n' });
    setTimeout(() => useMessageFocus.setState({ wanted: true }));
  };
  return [
    {
      label: 'An empty commit',
      hint: `${after === 'newest' ? 'As the newest' : 'After the selected one'}; drag it anywhere`,
      run: there(insertEmpty),
    },
    {
      label: 'A commit from a folder…',
      hint: 'Such as an earlier copy, to go before the first commit',
      run: there(() => fromFolder(after === 'newest' ? null : after, false)),
    },
    {
      label: 'A copy of another commit…',
      hint: 'A cherry-pick',
      run: there(() => openEditDialog({ kind: 'cherry-pick', after })),
    },
    'separator',
    {
      label: 'Files that should have been there from the start…',
      hint: 'Repairs the first commits',
      disabled: !currentPlan().scope.tip && 'The branch has no commits yet',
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
  const work = currentUncommitted();
  return [
    {
      label: 'Join the “fixup!” commits',
      hint: 'Autosquash: each goes into the commit that it names',
      disabled: withFixupsJoined(currentPlan()) === currentPlan() && 'No commit of the plan names another',
      run: () => editPlan(withFixupsJoined),
    },
    {
      label: 'Absorb the uncommitted changes…',
      disabled: !work && 'There are none',
      run: () => work && openEditDialog({ kind: 'absorb', work }),
    },
    { label: 'Find and replace in messages…', run: () => openEditDialog({ kind: 'replace' }) },
    {
      label: 'Flatten the merges',
      hint: 'All commits in one line; edits made in a merge are kept',
      disabled: !steps.some(isMerge) && 'The plan holds no merge',
      run: () => attempt(flattenMerges()),
    },
    { label: 'Edit the plan as text…', run: () => openEditDialog({ kind: 'todo' }) },
    {
      label: 'Keep the old base',
      hint: 'Tidy the commits where they stand, without moving them',
      disabled: (!base || base === onto) && 'The plan does not move the branch',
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

export function withFixupsJoined(plan: Plan, commits = useCommitStore.getState().commits): Plan {
  return autosquash(plan, ({ source }) => (source && commits.get(source)?.subject) ?? '');
}

export function listMenu(): MenuEntry[] {
  const { hidesOthers, oldestFirst } = useView.getState();
  return [
    { label: 'All branches', checked: !hidesOthers, run: () => useView.setState({ hidesOthers: false }) },
    { label: 'This branch and the main one', checked: hidesOthers, run: () => useView.setState({ hidesOthers: true }) },
    'separator',
    { label: 'Oldest on top', checked: oldestFirst, run: () => setOldestFirst(!oldestFirst) },
  ];
}
