import * as z from 'zod';
import { mergeBlobs } from '../../../engine/conflicts/file-merges';
import { answersByHunk, hunkId, knownHunks } from '../../../engine/conflicts/hunk-answers';
import {
  bytesOfUnits,
  resumeFromDisk,
  textOfUnits,
  unitsOfText,
  type NotText,
  type TextMerge,
} from '../../../engine/merge/text-merge';
import type { Session } from '../../../engine/session';
import { alignPieces } from '../../../model/conflict/align';
import { mapRegion, type Region } from '../../../model/conflict/region';
import { mergeOptionsSchema, type Answer, type HunkAnswers } from '../../../model/conflict/schema';
import type { Work } from '../../../model/conflict/work';
import type { Oid } from '../../../model/git/oid';
import { entrySchema, oidSchema, pathSchema } from '../../../model/git/schema';
import { isUtf16, type Encoding } from '../../../model/text/encoding-names';
import { decodeExactly, encodeExactly, requireFit } from '../../../system/text/encoding';
import { hashOf, readWork, workBeforeSave } from './saved-work';

const side = entrySchema.nullable();

/** All that it takes to merge one file again, so that the engine need not remember what a window has open. */
export const sourceSchema = z.object({
  file: z.object({ path: pathSchema, base: side, placed: side, applied: side }),
  options: mergeOptionsSchema,
  /** The tree whose attributes count. */
  tree: oidSchema.nullable(),
  /** The file that Git left on disk, in which somebody may have begun. */
  disk: oidSchema.nullable(),
});
export type Source = z.infer<typeof sourceSchema>;

/** A file as the editor gets it: decoded, and with its true line endings. */
export interface OpenFile {
  /** Names its half-done work. */
  id: string;
  encoding: Encoding;
  mixedEncodings: boolean;
  /** Whether it goes on from edits that were made on disk. */
  resumed: boolean;
  /** The file on disk as it was when work began here, if some of that does not fit what another program saved since. */
  workedOn: Oid | null;
  regions: Region[];
  work: Work | null;
  /** The text of the answer that stands. */
  answered: string | null;
  /** Conflicts whose very lines were answered elsewhere in the plan. */
  earlier: { index: number; text: string }[];
}

const aligned = new WeakMap<TextMerge, Region[]>();

export async function loadMerge(
  session: Session,
  source: Source,
): Promise<(TextMerge & { regions: Region[]; resumed: boolean }) | NotText> {
  const fresh = await mergeBlobs(session.previewer.mergerFor(source.options), source.file, source.tree);
  if (typeof fresh === 'string') return fresh;
  const { scratch, store } = session.repository;
  const merge = source.disk ? await resumeFromDisk(scratch, fresh, await store.blob(source.disk)) : fresh;
  const regions = aligned.get(merge) ?? alignPieces(merge.pieces, merge.texts);
  aligned.set(merge, regions);
  return { ...merge, resumed: merge !== fresh, regions };
}

export async function openFile(
  session: Session,
  source: Source,
  { chosen, answer, hunkAnswers }: { chosen: Encoding | null; answer: Oid | null; hunkAnswers: HunkAnswers[] },
): Promise<OpenFile | NotText> {
  const merge = await loadMerge(session, source);
  if (typeof merge === 'string') return merge;
  const id = hashOf([source.file.path, merge.regions]);
  const before = source.disk && (await workBeforeSave(session, source.file, { id, disk: source.disk }));
  const earlierMerge = before && (await loadMerge(session, { ...source, disk: before.disk }));
  const carried =
    before && earlierMerge && typeof earlierMerge !== 'string'
      ? carriedOver(before.work, earlierMerge.regions, merge.regions)
      : null;
  const work = readWork(session, id) ?? carried;
  const encoding = (!isUtf16(merge.encoding) && (chosen ?? work?.encoding)) || merge.encoding;
  const known = knownHunks(hunkAnswers);
  const decode = (units: string): string => textOfUnits(units, encoding);
  return {
    id,
    encoding,
    mixedEncodings: merge.mixedEncodings,
    resumed: merge.resumed,
    workedOn: before && carried?.blocks.length !== before.work.blocks.length ? before.disk : null,
    regions: merge.regions.map((region) => mapRegion(region, decode)),
    work: work && readAs(work, encoding),
    answered: answer && decodeExactly(await session.repository.store.blob(answer), encoding),
    earlier: merge.regions.flatMap((region, index) => {
      const text = region.kind === 'conflict' ? known.get(hunkId(source.file.path, region)) : undefined;
      return text === undefined ? [] : { index, text: decode(text) };
    }),
  };
}

/** The same bytes, read in another encoding. */
function readAs(work: Work, encoding: Encoding): Work {
  if (work.encoding === encoding) return work;
  const reread = (text: string): string => {
    requireFit(text, work.encoding, false);
    return decodeExactly(encodeExactly(text, work.encoding), encoding);
  };
  const blocks = work.blocks.map((block) => ({
    ...block,
    lines: block.lines.map((line) => ({ ...line, text: reread(line.text) })),
  }));
  return { ...work, encoding, blocks };
}

/** Turns the editor's result, block by block, into an answer. */
export async function finishFile(
  session: Session,
  source: Source,
  { encoding, texts, mode }: { encoding: Encoding; texts: string[]; mode: string },
): Promise<{ answer: Answer; lesson: HunkAnswers }> {
  const merge = await loadMerge(session, source);
  if (typeof merge === 'string') throw new Error('Internal error: this file cannot be merged by lines');
  requireFit(texts.join(''), encoding);
  const units = texts.map((text) => unitsOfText(text, encoding));
  const keep = (pieces: string[]): Oid => session.keepContent(bytesOfUnits(pieces.join(''), encoding));
  const unedited = merge.regions.map((region, n) => (region.kind === 'conflict' ? (units[n] ?? '') : region.text));
  const hunks = answersByHunk(source.file.path, merge.regions, units);
  return {
    answer: { kind: 'files', files: [{ path: source.file.path, entry: { mode, oid: keep(units) } }] },
    lesson: unedited.join('') === units.join('') ? { hunks } : { hunks, unedited: keep(unedited) },
  };
}

/** Work that was done on other regions of the same file, for those of them that are still there. */
function carriedOver(work: Work, before: readonly Region[], now: readonly Region[]): Work {
  const [had, has] = [before.map(hashOf), now.map(hashOf)];
  const isSingle = (list: string[], key: string): boolean =>
    list.includes(key) && list.indexOf(key) === list.lastIndexOf(key);
  const blocks = work.blocks.flatMap((block) => {
    const key = had[block.index] ?? '';
    const index = has.indexOf(key);
    // The last block also holds the end of the file.
    const fits =
      isSingle(had, key) && isSingle(has, key) && (block.index === had.length - 1) === (index === has.length - 1);
    return fits ? { ...block, index } : [];
  });
  return { ...work, blocks };
}
