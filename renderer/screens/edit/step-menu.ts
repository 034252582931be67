import type { Oid } from '../../../app/model/git/oid';
import { addStep, copyOf, duplicateOf, type NewStep, removeAdded, revertOf } from '../../../app/model/plan/add';
import { groupOf, stepOf } from '../../../app/model/plan/graph';
import type { Step, StepId } from '../../../app/model/plan/schema';
import { indexed, rowOf } from '../../../app/model/rows/rows';
import { shortRef } from '../../../app/model/text/show';
import { type KnownCommit, useCommitStore } from '../../state/commits';
import { openEditDialog } from '../../state/edit-dialog';
import { editPlan } from '../../state/edit-plan';
import { plannedRows, useHistory, whyNotEditable } from '../../state/history';
import { whenHeld, withHeld } from '../../state/hold';
import { attempt } from '../../state/notices';
import { pickFolder } from '../../state/pick';
import { currentPlan } from '../../state/plan';
import { previewedResult } from '../../state/preview';
import { selectStep } from '../../state/view';
import type { MenuEntry } from '../../ui/menu';
import { actionMenu, stepsFor } from './actions';
import { selectWithWhatItNeeds } from './dependencies';
import { openInIde } from './files/ide';
import { addAndSelect, singleChange } from './insert/add';
import { commitRefMenu, refMenu } from './refs/ref-menu';

export function split(id: StepId): void {
  attempt(
    whenHeld([id], () => previewedResult(id)).then(({ change }) => openEditDialog({ kind: 'split', id, change })),
  );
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

/** What a row of the list stands for. Its `oid` is null unless the repository has that commit today. */
function describeRow(id: StepId): {
  step: Step | undefined;
  oid: Oid | null;
  commit: KnownCommit | undefined;
  merges: boolean;
} {
  const step = currentPlan().steps.find((each) => each.id === id);
  const oid = step ? step.source : (rowOf(useHistory.getState().today ?? indexed([]), id)?.oid ?? null);
  const commit = oid ? useCommitStore.getState().commits.get(oid) : undefined;
  return { step, oid, commit, merges: ((step ?? commit)?.parents.length ?? 0) > 1 };
}

const notYet = 'This commit exists only once the plan is applied';

/** The edits that are asked for most, besides a commit's action. */
function commonEdits(id: StepId): MenuEntry[] {
  const { step, oid, merges } = describeRow(id);
  const ids = stepsFor(id);
  const isOwn = !whyNotEditable([id]);
  const whyNotWhole = (merges && 'A merge has no one change of its own') || ((!oid || !!step?.partial) && notYet);
  return [
    isOwn && { label: 'Split…', disabled: merges && 'A merge cannot be split', run: () => split(id) },
    isOwn && {
      label: 'Author, date and trailer…',
      run: () => withHeld(ids, () => openEditDialog({ kind: 'authors', ids })),
    },
    isOwn && {
      label: ids.length > 1 ? `Move these ${ids.length} to a new branch…` : 'Move to a new branch…',
      disabled: whyNotEditable(ids) || (merges && 'A merge stays: flatten the merges first'),
      run: () => withHeld(ids, () => openEditDialog({ kind: 'new-branch', ids })),
    },
    !isOwn && {
      label: `Copy into ${shortRef(currentPlan().scope.branch)}`,
      hint: 'A cherry-pick. You can also drag it there.',
      disabled: whyNotWhole,
      run: () => attempt(addEach(ids, 'oldest', (commit) => copyOf(commit, false))),
    },
    {
      label: 'Copy to other branches…',
      disabled: whyNotWhole,
      run: () => oid && openEditDialog({ kind: 'send', oid }),
    },
    { label: 'Revert', disabled: whyNotWhole, run: () => attempt(addEach(ids, 'newest', revertOf)) },
  ];
}

/** Adds a step at the head for each of these rows. */
async function addEach(
  ids: StepId[],
  first: 'oldest' | 'newest',
  make: (commit: KnownCommit) => NewStep,
): Promise<void> {
  const rows = plannedRows();
  const ordered = [...ids].sort((a, b) => (rows.indexOf(a) - rows.indexOf(b)) * (first === 'newest' ? 1 : -1));
  const commits = await Promise.all(ordered.flatMap((id) => describeRow(id).oid ?? []).map(singleChange));
  editPlan((plan) => commits.reduce((so, commit) => addStep(so, 'newest', make(commit)), plan));
  const added = stepOf(currentPlan().head);
  if (added) selectStep(added);
}

function rarerEdits(id: StepId): MenuEntry[] {
  const { step, oid, commit } = describeRow(id);
  const disabled = whyNotEditable([id]);
  const held = (run: () => void) => (): void => withHeld([id], run);
  return [
    {
      label: 'Edit in my IDE',
      hint: 'Lays the commit out in a folder of its own',
      disabled,
      run: held(() => attempt(openInIde(id))),
    },
    {
      label: 'Replace its files with a folder’s…',
      disabled,
      run: held(() => fromFolder(groupOf(currentPlan(), id).at(-1)?.id ?? id, true)),
    },
    {
      label: 'Duplicate',
      disabled: disabled || (!commit && notYet),
      run: held(() => commit && addAndSelect(id, duplicateOf(commit))),
    },
    {
      label: 'Select with what it needs',
      hint: 'Then one drag moves them together',
      disabled,
      run: held(() => attempt(selectWithWhatItNeeds(id))),
    },
    {
      label: 'Copy the commit id',
      disabled: !oid && notYet,
      run: () => oid && attempt(navigator.clipboard.writeText(oid)),
    },
    !!step &&
      wasAdded(step) && { label: 'Remove from the plan', run: () => editPlan((current) => removeAdded(current, [id])) },
  ];
}

function refsAt(id: StepId): MenuEntry[] {
  const { oid } = describeRow(id);
  const others = stepsFor(id).filter((other) => other !== id);
  const other = others.length === 1 && others[0] ? describeRow(others[0]).oid : null;
  return oid ? commitRefMenu(oid, other) : [{ label: 'New branch or tag here…', disabled: notYet, run: () => {} }];
}

/** What can be done with a commit besides choosing its action. */
export function stepMenu(id: StepId): MenuEntry[] {
  return [...commonEdits(id), ...rarerEdits(id), 'separator', ...refsAt(id)];
}

/** A right click on a row. It is kept short enough for a small window. */
export function rowMenu(id: StepId, labels: string[]): MenuEntry[] {
  const ids = stepsFor(id);
  const chosen = whyNotEditable([id]) ? [] : actionMenu(ids).map(({ hint: _hint, ...item }) => item);
  return [
    ...chosen,
    chosen.length > 0 && 'separator',
    ...commonEdits(id),
    { label: 'More', items: rarerEdits(id) },
    'separator',
    ...refsAt(id),
    ...labels.filter((name) => name !== 'HEAD').map((name) => ({ label: shortRef(name), items: refMenu(name) })),
  ];
}
