import type { ObjectStore } from '../../git/objects/store';
import { diffTrees } from '../../git/objects/tree-walk';
import type { Snapshot } from '../../git/repository/snapshot';
import { signsTags } from '../../git/signing/settings';
import type { Oid } from '../../model/git/oid';
import { isTag, type RefMove } from '../../model/git/refs';
import type { Rewrite } from '../../model/git/rewrite';
import type { Plan } from '../../model/plan/schema';
import type { Warning } from '../../model/refusals/warning';
import { fileName, listOf, shortRef } from '../../model/text/show';
import { retag, signaturesLost } from '../rules/tags';

export interface TagMoves {
  /** The tags that can follow, whether or not they do. */
  offered: string[];
  moves: RefMove[];
  /** The commit that each of those leads to. */
  commits: Map<string, Oid>;
  warnings: Warning[];
}

/**
 * A tag on a commit that steps rewrite stays, unless the plan has it follow to the commit that takes its place.
 * `successors` gives that commit, or null where there is none.
 */
export async function followTags(
  store: ObjectStore,
  { refs, config }: Snapshot,
  { scope }: Plan,
  ruled: Rewrite,
  successors: ReadonlyMap<Oid, Oid | null>,
): Promise<TagMoves> {
  const result: TagMoves = { offered: [], moves: [], commits: new Map(), warnings: [] };
  const staying: { name: string; commit: Oid }[] = [];
  const cleanedOnly: typeof staying = [];
  const unsigned: string[] = [];
  const same = (text: string): string => text;
  for (const { name, oid, commit } of refs.all.values()) {
    if (!isTag(name) || !commit || !successors.has(commit)) continue;
    const successor = scope.stay.includes(name) ? null : successors.get(commit);
    if (successor) result.offered.push(name);
    if (!successor || !scope.follow.includes(name)) {
      (ruled.moves.some((move) => move.name === name) ? cleanedOnly : staying).push({ name: shortRef(name), commit });
      continue;
    }
    // Rules come first, and say for themselves what they do to a tag's files and signature.
    const afterRules = ruled.moves.find((move) => move.name === name)?.to ?? oid;
    const edits = { commit: successor, message: same, tagger: same };
    const tag = oid === commit ? null : await retag(store, afterRules, edits);
    result.moves.push({ name, from: oid, to: tag?.oid ?? successor });
    result.commits.set(name, successor);
    if (tag?.unsigned && !signsTags(config)) unsigned.push(shortRef(name));

    const before = await store.treeOf(ruled.commits.get(commit) ?? commit);
    const changed = (await diffTrees(store, before, await store.treeOf(successor))).map(({ path }) => fileName(path));
    const message = `The files at ${shortRef(name)} change (${listOf(changed)}), so building there may no longer give what was shipped.`;
    if (changed.length) result.warnings.push({ code: 'tag-files-change', harm: true, commit, message });
  }

  result.warnings.push(...signaturesLost(unsigned));
  if (staying[0]) {
    const names = listOf(staying.map(({ name }) => name));
    const message =
      staying.length > 1
        ? `The tags ${names} stay on the old commits, outside the new history, so that they still name what was released.`
        : `The tag ${names} stays on the old commit, outside the new history, so that it still names what was released.`;
    result.warnings.push({ code: 'tag-stays', harm: false, commit: staying[0].commit, message });
  }
  if (cleanedOnly[0]) {
    const names = listOf(cleanedOnly.map(({ name }) => name));
    const subject = cleanedOnly.length > 1 ? `The tags ${names} get` : `The tag ${names} gets`;
    const message = `${subject} the clean-up but not your edits, and will be outside the new history.`;
    result.warnings.push({ code: 'tag-stays', harm: false, commit: cleanedOnly[0].commit, message });
  }
  return result;
}
