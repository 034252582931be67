import type { Session } from '../../../engine/session';
import { largestProject } from '../../../firmware/project-files/bytes';
import { compareProjects, mergeProject, type ProjectMerge } from '../../../firmware/project-files/merge';
import type { ObjectStore } from '../../../git/objects/store';
import { type Conflict, type ConflictFile, mergedMode } from '../../../model/conflict/conflict';
import { mapVersions, versions } from '../../../model/conflict/region';
import type { Answer, Resolution } from '../../../model/conflict/schema';
import type { FileChange } from '../../../model/git/changes';
import { type Entry, isFile, type Oid } from '../../../model/git/oid';
import type { CallContext } from '../../../model/host/call';
import type { Plan } from '../../../model/plan/schema';
import { type Choices, type SettingRow, settleableFile, type TextOnly } from '../../../model/projects/settings';
import { decodeExactly, detectEncoding } from '../../../system/text/encoding';

/** A file's bytes, or none where a version lacks it. Null if it is no file, or too large to be worth reading. */
async function contentOf(store: ObjectStore, entry: Entry | null): Promise<Buffer | null> {
  if (!entry) return Buffer.alloc(0);
  const isReadable = isFile(entry) && ((await store.info(entry.oid))?.size ?? 0) <= largestProject;
  return isReadable ? store.blob(entry.oid) : null;
}

const tooLarge: TextOnly = { reason: `It is not a file of at most ${largestProject >> 20} MiB.` };

export async function mergeSettings(
  store: ObjectStore,
  file: ConflictFile,
  choices: Choices = {},
): Promise<ProjectMerge | TextOnly> {
  const [base, placed, applied] = await Promise.all(versions.map((version) => contentOf(store, file[version])));
  if (!base || !placed || !applied) return tooLarge;
  const merge = mergeProject(file.path, { base, placed, applied }, choices);
  return 'rows' in merge ? { ...merge, rows: inCodePageOf([placed, applied], merge.rows) } : merge;
}

export async function compareSettings(
  store: ObjectStore,
  { path, from, to }: FileChange,
): Promise<SettingRow[] | TextOnly> {
  const [before, after] = await Promise.all([contentOf(store, from), contentOf(store, to)]);
  if (!before || !after) return tooLarge;
  const rows = compareProjects(path, before, after);
  return 'reason' in rows ? rows : inCodePageOf([before, after], rows);
}

/** The merge reads a code page byte by byte. A person needs its characters, as the text view shows them. */
function inCodePageOf(contents: Buffer[], rows: SettingRow[]): SettingRow[] {
  const encoding = detectEncoding(Buffer.concat(contents));
  if (!encoding || encoding.startsWith('UTF')) return rows;
  const shown = (text: string): string =>
    text.replace(/[\x80-\xff][ -\xff]*/g, (bytes) => decodeExactly(Buffer.from(bytes, 'latin1'), encoding));
  return rows.map((row) => ({
    ...row,
    label: shown(row.label),
    place: row.place.map(shown),
    values: mapVersions((version) => row.values[version] && shown(row.values[version])),
  }));
}

export function answerWith(file: ConflictFile, oid: Oid): Answer {
  return { kind: 'files', files: [{ path: file.path, entry: { mode: mergedMode(file), oid } }] };
}

/** The merged file, if the conflict is one that the settings answer without a question. */
export async function proposalFor(
  store: ObjectStore,
  conflict: Conflict,
): Promise<{ file: ConflictFile; bytes: Buffer } | null> {
  const file = settleableFile(conflict);
  const merge = file && (await mergeSettings(store, file));
  return merge && 'bytes' in merge && merge.bytes ? { file, bytes: merge.bytes } : null;
}

/**
 * The answers to every conflict of a plan that the settings answer, those that others hide for now included.
 * One that the user has opened again is left to them. `keep` stores a merged file.
 */
export async function settleProjects(
  session: Session,
  plan: Plan,
  keep: (bytes: Buffer) => Oid,
  call?: CallContext,
): Promise<Resolution[]> {
  const found: Resolution[] = [];
  const tried = new Set(plan.reopened);
  for (let known = -1; known < found.length;) {
    known = found.length;
    const { preview } = await session.preview({ ...plan, resolutions: [...plan.resolutions, ...found] }, call);
    for (const conflict of preview.steps.flatMap(({ conflicts }) => conflicts)) {
      if (conflict.answer || tried.has(conflict.key)) continue;
      tried.add(conflict.key);
      const proposal = await proposalFor(session.repository.store, conflict);
      if (proposal)
        found.push({ key: conflict.key, answer: answerWith(proposal.file, keep(proposal.bytes)), bySettings: {} });
    }
  }
  return found;
}
