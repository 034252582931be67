import { entryAt } from '../../git/objects/tree-walk';
import { filesOf } from '../../model/conflict/choices';
import type { Conflict, MergeInput } from '../../model/conflict/conflict';
import type { Answer } from '../../model/conflict/schema';
import { isFile, sameEntry } from '../../model/git/oid';
import { isImage } from '../../model/git/paths';
import type { Merger } from '../merge/merger';
import { mergeBlobs } from './file-merges';

/**
 * Where both sides renamed a file and changed it too, Git offers its own merge under both names, markers and all. So a
 * name settles only the name. This gives the answer with each side's own file instead, and the conflict that is left.
 */
export async function afterChoosingName(
  merger: Merger,
  conflict: Conflict,
  answer: Answer,
  trees: Omit<MergeInput, 'base'>,
): Promise<{ answer: Answer; content: Conflict | null }> {
  const settled = { answer, content: null };
  if (conflict.kind !== 'rename/rename') return settled;
  const { files } = conflict;
  // A file that is neither side's was chosen for its content.
  const edits = filesOf(conflict, answer);
  const chosen = edits.filter(({ entry }) => entry);
  const isAsOffered = chosen.every(({ path, entry }) =>
    files.some((file) => file.path === path && sameEntry(entry, file.placed ?? file.applied)),
  );
  const base = files.find((file) => file.base)?.base;
  const [placedAt, appliedAt] = [files.find((file) => file.placed)?.path, files.find((file) => file.applied)?.path];
  const [first, second] = chosen;
  if (!isAsOffered || !first || !base || !placedAt || !appliedAt) return settled;
  const { store } = merger.repository;
  const [placed, applied] = [
    await entryAt(store, trees.placed, placedAt),
    await entryAt(store, trees.applied, appliedAt),
  ];
  if (!placed || !applied || ![placed, applied].every(isFile)) return settled;
  if (new Set([base.oid, placed.oid, applied.oid]).size < 3) return settled;

  const file = { path: first.path, base, placed, applied };
  const merge = files.some(({ path }) => isImage(path)) ? 'binary' : await mergeBlobs(merger, file, trees.placed);
  if (typeof merge !== 'string' && merge.pieces.every(({ kind }) => kind !== 'conflict')) return settled;
  const own = edits.map(({ path, entry }) => ({ path, entry: entry && (path === placedAt ? placed : applied) }));
  const key = JSON.stringify([[file.path, base.oid, placed.oid, applied.oid]]);
  return {
    answer: { kind: 'files', files: own },
    content: second ? null : { key, kind: 'content', path: file.path, files: [file], setAside: [] },
  };
}
