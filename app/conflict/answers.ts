import type { Merger } from '../merge/merger';
import { isTree, type Oid } from '../objects/oid';
import type { ObjectStore } from '../objects/store';
import { editTree, type PathEdit } from '../objects/tree-edit';
import { entryAt } from '../objects/tree-walk';
import type { Plan } from '../plan/schema';
import type { Conflict, MergeInput } from './conflict';
import type { Answer } from './schema';

/** The plan's answer to a conflict, if it has one. */
export async function findAnswer(
  _merger: Merger,
  plan: Plan,
  conflict: Conflict,
  _input: MergeInput,
): Promise<Answer | null> {
  return plan.resolutions.find(({ key }) => key === conflict.key)?.answer ?? null;
}

/** Puts an answer into the tree that Git merged. */
export async function applyAnswer(store: ObjectStore, tree: Oid, conflict: Conflict, answer: Answer): Promise<Oid> {
  const files =
    answer.kind === 'files'
      ? answer.files
      : conflict.files.map((file) => ({ path: file.path, entry: file[answer.side] }));
  const edits: PathEdit[] = conflict.setAside.map((path) => ({ path, entry: null }));
  for (const edit of files) {
    // "No file here" must leave a folder of that name alone.
    const present = edit.entry ? null : await entryAt(store, tree, edit.path);
    if (!present || !isTree(present)) edits.push(edit);
  }
  return editTree(store, tree, edits);
}
