import { duplicateOf, removeAdded, revertOf } from '../../../app/model/plan/add';
import { groupOf, isMerge } from '../../../app/model/plan/graph';
import type { Step, StepId } from '../../../app/model/plan/schema';
import { useCommitStore } from '../../state/commits';
import { openEditDialog } from '../../state/edit-dialog';
import { editPlan } from '../../state/edit-plan';
import { attempt } from '../../state/notices';
import { pickFolder } from '../../state/pick';
import { currentPlan } from '../../state/plan';
import { previewedResult } from '../../state/preview';
import type { MenuEntry } from '../../ui/menu';
import { stepsFor } from './actions';
import { selectWithWhatItNeeds } from './dependencies';
import { openInIde } from './files/ide';
import { addAndSelect, addFromCommit } from './insert/add';

export function split(id: StepId): void {
  attempt(previewedResult(id).then(({ change }) => openEditDialog({ kind: 'split', id, change })));
}

export function fromFolder(id: StepId | null, replace: boolean): void {
  attempt(
    pickFolder('Choose a copy of the project').then(
      (folder) => folder && openEditDialog({ kind: 'folder', folder, id, replace }),
    ),
  );
}

/** A part of a split commit can only be dropped or squashed: its change is the branch's own. */
const wasAdded = ({ id }: Step): boolean => id.startsWith('new-') || id.startsWith('copy-');

/** What can be done with a step besides choosing its action. */
export function stepMenu(id: StepId): MenuEntry[] {
  const plan = currentPlan();
  const step = plan.steps.find((each) => each.id === id);
  if (!step) return [];
  const { source } = step;
  const commit = source && useCommitStore.getState().commits.get(source);
  const isWhole = !!source && !isMerge(step) && !step.partial;
  const last = groupOf(plan, id).at(-1)?.id ?? id;
  return [
    { label: 'Split…', disabled: isMerge(step), run: () => split(id) },
    { label: 'Edit in my IDE', hint: 'Lays the commit out in a folder of its own', run: () => attempt(openInIde(id)) },
    { label: 'Replace its files with a folder’s…', run: () => fromFolder(last, true) },
    { label: 'Author, date and trailer…', run: () => openEditDialog({ kind: 'authors', ids: stepsFor(id) }) },
    'separator',
    { label: 'Duplicate', disabled: !commit, run: () => commit && addAndSelect(id, duplicateOf(commit)) },
    {
      label: 'Revert',
      hint: 'Adds a commit that takes its change back',
      disabled: !isWhole,
      run: () => source && attempt(addFromCommit(source, revertOf)),
    },
    {
      label: 'Copy to other branches…',
      disabled: !isWhole,
      run: () => source && openEditDialog({ kind: 'send', oid: source }),
    },
    {
      label: 'Select with what it needs',
      hint: 'Then one drag moves them together',
      run: () => attempt(selectWithWhatItNeeds(id)),
    },
    wasAdded(step) && { label: 'Remove from the plan', run: () => editPlan((current) => removeAdded(current, [id])) },
  ];
}
