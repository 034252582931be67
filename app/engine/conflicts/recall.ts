import { type Conflict, mergeableFile, mergedMode } from '../../model/conflict/conflict';
import { taking } from '../../model/conflict/region';
import type { Answer, Resolution } from '../../model/conflict/schema';
import type { Oid } from '../../model/git/oid';
import { mergeTexts } from '../merge/hunks';
import type { Merger } from '../merge/merger';
import { mergeBlobs } from './file-merges';
import { hunkId, knownHunks } from './hunk-answers';

/** Answers a conflict whose blobs are new, if every one of its hunks was answered before. */
export async function recall(
  merger: Merger,
  resolutions: readonly Resolution[],
  conflict: Conflict,
  tree: Oid,
): Promise<Answer | null> {
  const { store, scratch } = merger.repository;
  const file = mergeableFile(conflict);
  const earlier = resolutions.flatMap(({ answer, lesson }) => {
    const entry = answer.kind === 'files' && answer.files.find(({ path }) => path === file?.path)?.entry;
    return lesson && entry ? [{ lesson, result: entry.oid }] : [];
  });
  if (!file || !earlier.length || (!file.base && file.placed?.mode !== file.applied?.mode)) return null;
  const merge = await mergeBlobs(merger, file, tree);
  if (typeof merge === 'string') return null;

  const { bytesOfUnits, unitsOf } = await import('../merge/text-merge');
  const known = knownHunks(earlier.map(({ lesson }) => lesson));
  const ids = merge.pieces.flatMap((piece) => (piece.kind === 'conflict' ? hunkId(file.path, piece) : []));
  const texts = merge.pieces.map((piece) => (piece.kind === 'same' ? piece.text : known.get(hunkId(file.path, piece))));
  // An answer that ended the file without a newline would be joined to whatever follows it now.
  if (!ids.length || texts.some((text, n) => text === undefined || (n < texts.length - 1 && /[^\r\n]$/.test(text)))) {
    return null;
  }
  let result = texts.join('');
  const read = async (oid: Oid): Promise<string> => unitsOf(await store.blob(oid), merge.encoding);
  for (const { lesson, result: edited } of earlier) {
    if (!lesson.unedited || !lesson.hunks.some(({ id }) => ids.includes(id))) continue;
    // What was typed outside the conflicts is part of the answer. If it no longer fits, ask again.
    const pieces = await mergeTexts(scratch, {
      base: await read(lesson.unedited),
      placed: result,
      applied: await read(edited),
    });
    if (pieces.some(({ kind }) => kind === 'conflict')) return null;
    result = taking(pieces, 'placed');
  }
  const entry = { mode: mergedMode(file), oid: store.write('blob', bytesOfUnits(result, merge.encoding)) };
  return { kind: 'files', files: [{ path: file.path, entry }] };
}
