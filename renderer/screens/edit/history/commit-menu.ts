import type { Oid } from '../../../../app/model/git/oid';
import { copyOf, revertOf } from '../../../../app/model/plan/add';
import { shortRef } from '../../../../app/model/text/show';
import { openEditDialog } from '../../../state/edit-dialog';
import { attempt } from '../../../state/notices';
import { currentPlan } from '../../../state/plan';
import { moveOnto, startAfter, startWith } from '../../../state/rescope';
import type { MenuEntry } from '../../../ui/menu';
import { addFromCommit } from '../insert/add';

/** What can be done with a commit of the graph. One that exists only in the preview cannot be built on. */
export function commitMenu(oid: Oid | null, isReal: boolean): MenuEntry[] {
  const on = (action: (commit: Oid) => Promise<unknown>) => (): void => void (oid && attempt(action(oid)));
  const disabled = !oid || !isReal;
  return [
    { label: 'Edit from this commit on', disabled, run: on(startWith) },
    { label: 'Edit the commits after this one', disabled, run: on(startAfter) },
    { label: `Move ${shortRef(currentPlan().scope.branch)} onto this commit`, disabled, run: on(moveOnto) },
    'separator',
    {
      label: 'Copy it into the plan',
      hint: 'A cherry-pick. You can also drag it there.',
      disabled,
      run: on((commit) => addFromCommit(commit, (info) => copyOf(info, false))),
    },
    { label: 'Copy it to other branches…', disabled, run: () => oid && openEditDialog({ kind: 'send', oid }) },
    {
      label: 'Revert it',
      hint: 'Adds a commit that takes its change back',
      disabled,
      run: on((commit) => addFromCommit(commit, revertOf)),
    },
    'separator',
    { label: 'Copy the commit id', disabled: !oid, run: on((commit) => navigator.clipboard.writeText(commit)) },
  ];
}
