import type { RepositoryState } from '../../../../app/api/contract';
import type { Oid } from '../../../../app/model/git/oid';
import { isBranch, isRemote, isTag } from '../../../../app/model/git/refs';
import { sure } from '../../../../app/model/refusals/refusal';
import { rowOf } from '../../../../app/model/rows/rows';
import { shortRef } from '../../../../app/model/text/show';
import type { Chosen } from '../../../state/combine';
import { type DialogProps, openEditDialog } from '../../../state/edit-dialog';
import { useHistory } from '../../../state/history';
import { attempt } from '../../../state/notices';
import { currentPlan } from '../../../state/plan';
import { useRepositoryStore } from '../../../state/repository';
import { moveBranchOnto } from '../../../state/rescope';
import { editBranch } from '../../../state/workspace';
import type { MenuEntry, MenuItem } from '../../../ui/menu';

function repository(): RepositoryState {
  return sure(useRepositoryStore.getState().repository, 'open repository');
}

function compareItem(chosen: Chosen): MenuItem {
  const { branch, tip } = currentPlan().scope;
  return {
    label: `Compare with ${shortRef(branch)}…`,
    disabled: (!tip || tip === chosen.oid) && `${shortRef(branch)} ${tip ? 'is here' : 'has no commits'}`,
    run: () => tip && openEditDialog({ kind: 'compare', from: chosen, to: { oid: tip, name: branch } }),
  };
}

/** Only a commit that the edited branch lacks can be its new base. */
function moveOntoItem(oid: Oid, what: string): MenuEntry {
  const { today } = useHistory.getState();
  const isElsewhere = !!today && rowOf(today, oid)?.side === 'other';
  return (
    isElsewhere && {
      label: `Move ${shortRef(currentPlan().scope.branch)} onto ${what}`,
      run: () => attempt(moveBranchOnto(oid)),
    }
  );
}

/** What can be done at a commit as it is today. `other` is a second selected commit. */
export function commitRefMenu(at: Oid, other: Oid | null): MenuEntry[] {
  const { refs } = repository();
  const { today } = useHistory.getState();
  const open = (action: DialogProps<'ref'>['action']) => (): void => openEditDialog({ kind: 'ref', action, at });
  const [from, to] = other && today && today.indexOf(other) < today.indexOf(at) ? [at, other] : [other, at];
  return [
    { label: 'New branch here…', run: open('create') },
    { label: 'New tag here…', run: open('tag') },
    refs.some(({ name }) => isTag(name)) && { label: 'Move a tag here…', run: open('move-tag') },
    { label: 'Check out this commit…', run: open('try') },
    from
      ? {
          label: 'Compare these two…',
          run: () => openEditDialog({ kind: 'compare', from: { oid: from }, to: { oid: to } }),
        }
      : compareItem({ oid: at }),
    moveOntoItem(at, 'this commit'),
  ];
}

/** What can be done with a branch or a tag. */
export function refMenu(name: string): MenuEntry[] {
  const { refs, current } = repository();
  const at = refs.find((ref) => ref.name === name)?.commit;
  const short = shortRef(name);
  if (!at)
    return [
      {
        label: short,
        disabled: name === 'HEAD' ? 'Checked out, on no branch' : 'It exists only once the plan is applied',
        run: () => {},
      },
    ];
  const open = (action: DialogProps<'ref'>['action']) => (): void =>
    openEditDialog({ kind: 'ref', action, at, ref: name });
  const isCurrent = name === current && 'It is checked out';
  const own: MenuEntry[] = isBranch(name)
    ? [
        {
          label: `Edit ${short}`,
          disabled: name === currentPlan().scope.branch && 'You are editing it',
          run: () => attempt(editBranch(name)),
        },
        { label: `Check out ${short}…`, disabled: isCurrent, run: open('switch') },
        { label: 'Rename…', run: open('rename') },
      ]
    : [
        { label: `Check out ${short}…`, run: open('try') },
        { label: 'New branch here…', run: open('create') },
        isTag(name) && { label: 'Move the tag…', hint: 'You can also drag it onto a commit', run: open('move-tag') },
      ];
  return [
    ...own,
    compareItem({ oid: at, name }),
    moveOntoItem(at, short),
    !isRemote(name) && { label: `Delete ${short}…`, disabled: isCurrent, run: open('delete') },
  ];
}
