import type { Oid } from '../../app/objects/oid';
import { shortRef } from '../../app/text/show';
import { moveOnto, startAfter, startWith } from '../edit/rescope';
import { attempt } from '../stores/notices';
import { currentPlan } from '../stores/plan';
import type { MenuEntry } from '../ui/menu';

/** What can be done with a commit of the graph. One that exists only in the preview cannot be built on. */
export function commitMenu(oid: Oid | null, isReal: boolean): MenuEntry[] {
  const on = (action: (commit: Oid) => Promise<unknown>) => (): void => void (oid && attempt(action(oid)));
  const disabled = !oid || !isReal;
  return [
    { label: 'Edit from this commit on', disabled, run: on(startWith) },
    { label: 'Edit the commits after this one', disabled, run: on(startAfter) },
    { label: `Move ${shortRef(currentPlan().scope.branch)} onto this commit`, disabled, run: on(moveOnto) },
    'separator',
    { label: 'Copy the commit id', disabled: !oid, run: on((commit) => navigator.clipboard.writeText(commit)) },
  ];
}
