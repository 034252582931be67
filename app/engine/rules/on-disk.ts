import { diffTrees } from '../../git/objects/tree-walk';
import type { Repository } from '../../git/repository/repository';
import { isFile, modes, type Oid } from '../../model/git/oid';
import { advice, type Warning } from '../../model/refusals/warning';
import { movedPath, oldPathsOf } from '../../model/rules/paths';
import { show } from '../../model/text/show';
import { isExtendedOnly } from './extend';
import type { TreeMaps } from './tree-maps';
import { illegible, leftUntracked } from './warnings';

/** What rules mean for the checked-out files. */
export interface OnDisk {
  /** The tree of the checked-out commit after the rules alone, a change-over included. */
  tree: Oid | null;
  /** The files that are added, extended, moved or edited. Removed and converted ones keep their bytes. */
  written: ReadonlySet<string>;
  /** Files that must keep their bytes, whatever else becomes of them. */
  kept: readonly string[];
  warnings: Warning[];
}

export async function rulesOnDisk(repository: Repository, head: Oid | null, maps: TreeMaps): Promise<OnDisk> {
  const { store } = repository;
  const [reshaped, final] = head ? [maps.reshaped.get(head), maps.final.get(head)] : [];
  if (!head || !reshaped || !final || !repository.location.workTree)
    return { tree: null, written: new Set(), kept: [], warnings: [] };
  const changeOver = maps.changeOver();
  const changes = await diffTrees(store, await store.treeOf(head), await changeOver.reshape(reshaped));

  const moves = maps.at(head).moves.filter((move) => maps.isUsed(move));
  const removed: string[] = [];
  const edited = await maps.at(head).onDisk(reshaped);
  const written = new Set(edited.change);
  const warnings: Warning[] = [];
  for (const { path, from, to } of changes) {
    const isRemoved = from && !(await maps.at(head).destination(path, from));
    if (isRemoved) removed.push(movedPath(path, moves));
    if (isRemoved && !to) continue;
    written.add(path);
    if (from && isFile(from) && isExtendedOnly(path)) warnings.push(...illegible(path, await store.blob(from.oid)));
    if (from?.mode === modes.submodule && !to) warnings.push(submoduleMoves(path));
  }
  warnings.unshift(...(await leftUntracked(repository, removed, reshaped)));
  const kept = edited.keep.filter((path) => !isExtendedOnly(path));
  for (const path of kept) for (const each of [path, ...oldPathsOf(path, maps.at(head).moves)]) written.delete(each);
  return { tree: await changeOver.map(final), written, kept, warnings };
}

function submoduleMoves(path: string): Warning {
  const message = `The submodule ${show(path)} moves, and .gitmodules follows. If its new folder is empty afterwards, run "git submodule update --init".`;
  return advice('submodule-moves', message);
}
