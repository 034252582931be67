import type { Repository } from '../../git/repository/repository';
import type { Refs } from '../../model/git/refs';
import type { Warning } from '../../model/refusals/warning';
import type { Behaviour } from '../../model/rules/kinds/kind';
import type { TreeMaps } from './tree-maps';
import { stashesHold } from './warnings';

/** The settings that rules turn on, and what the user should know about stashes, which stay on the old history. */
export async function settingsFor(
  repository: Repository,
  refs: Refs,
  maps: TreeMaps,
  movesRefs: boolean,
): Promise<{ config: Record<string, string>; warnings: Warning[] }> {
  const stashes = movesRefs ? await countStashes(repository, refs) : 0;
  const renormalizes = stashes > 0 && (await changesEndings(maps, refs));
  const keys = [...maps.rules.flatMap(({ settings = [] }) => settings), ...(renormalizes ? ['merge.renormalize'] : [])];
  // Only the repository's own file counts: an IDE's Git may not find the others.
  const own = keys.length ? (await repository.config()).settings.filter(({ scope }) => scope === 'local') : [];
  const unset = keys.filter((key) => own.findLast((setting) => setting.key === key)?.value !== 'true');
  return {
    config: Object.fromEntries(unset.map((key) => [key, 'true'])),
    warnings: stashes ? [stashesHold(stashes, renormalizes)] : [],
  };
}

async function changesEndings(maps: TreeMaps, { head }: Refs): Promise<boolean> {
  const normalizes = (rule: Behaviour | undefined): boolean => rule?.change?.stage === 'endings';
  if (maps.rules.some(normalizes) && [...maps.final].some(([oid, tree]) => tree !== maps.reshaped.get(oid)))
    return true;
  const changeOver = maps.alone(maps.rules.flatMap(({ changeOver }) => changeOver?.rule ?? []).filter(normalizes));
  const tree = head && maps.final.get(head);
  return !!tree && (await changeOver.map(tree)) !== tree;
}

async function countStashes({ git }: Repository, refs: Refs): Promise<number> {
  if (!refs.all.has('refs/stash')) return 0;
  return Number(await git.text(['rev-list', '--walk-reflogs', '--count', 'refs/stash', '--']));
}
