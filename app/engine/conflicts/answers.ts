import type { ObjectStore } from '../../git/objects/store';
import { editTree } from '../../git/objects/tree-edit';
import { entryAt } from '../../git/objects/tree-walk';
import { filesOf } from '../../model/conflict/choices';
import type { Conflict, MergeInput } from '../../model/conflict/conflict';
import type { Answer } from '../../model/conflict/schema';
import type { PathEdit } from '../../model/git/changes';
import { isTree, type Oid } from '../../model/git/oid';
import type { Plan } from '../../model/plan/schema';
import type { Merger } from '../merge/merger';

/** The plan's answer to a conflict: by its blobs, or failing that by its own lines. */
export async function findAnswer(
  merger: Merger,
  plan: Plan,
  conflict: Conflict,
  input: MergeInput,
): Promise<Answer | null> {
  const exact = plan.resolutions.find(({ key }) => key === conflict.key);
  if (exact || !plan.resolutions.length || plan.reopened?.includes(conflict.key)) return exact?.answer ?? null;
  // Loaded late, since it brings the tables of every code page.
  const { recall } = await import('./recall');
  return recall(merger, plan.resolutions, conflict, input.placed);
}

/** Everything that an answer sets or removes. */
export function editsOf(conflict: Conflict, answer: Answer): PathEdit[] {
  return [...conflict.setAside.map((path) => ({ path, entry: null })), ...filesOf(conflict, answer)];
}

/** Puts an answer into the tree that Git merged. */
export async function applyAnswer(store: ObjectStore, tree: Oid, conflict: Conflict, answer: Answer): Promise<Oid> {
  const edits: PathEdit[] = [];
  for (const edit of editsOf(conflict, answer)) {
    // "No file here" must leave a folder of that name alone.
    const present = edit.entry ? null : await entryAt(store, tree, edit.path);
    if (!present || !isTree(present)) edits.push(edit);
  }
  return editTree(store, tree, edits);
}
