// Drafts are filed under a repository's path, and opening one must write nothing into it. So a repository that was
// renamed or moved is recognised by what a record beside its drafts says of it.
import { existsSync, readdirSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import * as z from 'zod';
import type { Location, Repository } from '../../git/repository/repository';
import { draftsIn, fileNameFor, repositoryFolder } from '../../git/repository/repository-folder';
import { oidSchema } from '../../model/git/schema';
import { problemOf, Refusal } from '../../model/refusals/refusal';
import { renamePatiently } from '../../system/rename';
import { readStored, writeStored, type StoredFormat } from '../../system/stored';

const repositoryRecordSchema = z.object({
  version: z.literal(1),
  /** Stays the same wherever the repository goes. */
  id: z.string(),
  commonDir: z.string(),
  /** Tells the Git folder from any other on its disk, under any name. Null where the disk cannot. */
  mark: z.string().nullable(),
});
type RepositoryRecord = z.infer<typeof repositoryRecordSchema>;

const format: StoredFormat<RepositoryRecord> = {
  what: 'record of this project',
  version: 1,
  schema: repositoryRecordSchema,
  cure: 'Delete that file. Drafts are not affected.',
};

const recordIn = (folder: string): string => join(folder, 'repository.json');
const pathsIn = (folder: string): string[] =>
  existsSync(folder) ? readdirSync(folder).map((name) => join(folder, name)) : [];

export function readRepositoryRecord(location: Location): RepositoryRecord | null {
  return readStored(format, recordIn(repositoryFolder(location)));
}

export function repositoryId(location: Location): string {
  return ifReadable(format, recordIn(repositoryFolder(location)))?.id ?? fileNameFor(location.commonDir);
}

/** Brings along what was kept for this repository under another path. Gives what the user should know, if anything. */
export async function followMove(repository: Repository): Promise<string | null> {
  try {
    return await follow(repository);
  } catch (error) {
    const { code, message, cure } = problemOf(error);
    if (code === 'bug') throw error;
    return `${message} ${cure}`;
  }
}

async function follow(repository: Repository): Promise<string | null> {
  const { commonDir } = repository.location;
  const own = repositoryFolder({ commonDir });
  const mark = markOf(commonDir);
  let record = readRepositoryRecord(repository.location);
  if (record && mark && record.mark === mark) return null;

  // Without a record, drafts are taken at their word. With one, another project may have had this path before.
  const hasDrafts = tipsIn(own).length > 0;
  const isAtHome = hasDrafts && (!record || (await hasDraftFor(repository, own)));
  const former = await findFormer(repository, mark, !isAtHome);
  if (existsSync(own) && (former || (hasDrafts && !isAtHome))) {
    renamePatiently(own, `${own}-${Date.now()}`);
    record = null;
  }
  if (former) renamePatiently(former.folder, own);
  const id = (former?.record ?? record)?.id ?? fileNameFor(isAtHome ? commonDir : `${commonDir} ${mark}`);
  const now: RepositoryRecord = { version: 1, id, commonDir, mark };
  writeStored(recordIn(own), now);
  if (!former || !tipsIn(own).length) return null;
  const was = former.record.commonDir;
  return `Your draft came along from ${basename(was) === '.git' ? dirname(was) : was}, where this project was before.`;
}

/** A rename keeps the mark. After a move to another disk, only the commits of a draft that has lost its project tell. */
async function findFormer(
  repository: Repository,
  mark: string | null,
  byCommits: boolean,
): Promise<{ folder: string; record: RepositoryRecord } | undefined> {
  const own = repositoryFolder(repository.location);
  const others = pathsIn(dirname(own)).flatMap((folder) => {
    const record = folder !== own && ifReadable(format, recordIn(folder));
    return record ? { folder, record, time: statSync(recordIn(folder)).mtimeMs } : [];
  });
  others.sort((a, b) => b.time - a.time);
  const renamed = others.find(({ record }) => mark && record.mark === mark);
  if (renamed || !byCommits) return renamed;
  for (const other of others) {
    const isLeft = other.folder !== repositoryFolder(other.record) || !existsSync(other.record.commonDir);
    if (isLeft && (await hasDraftFor(repository, other.folder))) return other;
  }
  return undefined;
}

function markOf(folder: string): string | null {
  const { ino, birthtimeNs } = statSync(folder, { bigint: true });
  // A file number alone is given out again.
  return birthtimeNs ? `${ino} ${birthtimeNs}` : null;
}

const anyDraft = z.object({ scope: z.object({ tip: oidSchema }) });

function tipsIn(folder: string): string[] {
  const drafts = pathsIn(draftsIn(folder)).filter((file) => /[\\/]\w+\.json$/.test(file));
  return drafts.flatMap(
    (file) => ifReadable({ ...format, version: Infinity, schema: anyDraft }, file)?.scope.tip ?? [],
  );
}

async function hasDraftFor({ git }: Repository, folder: string): Promise<boolean> {
  const tips = tipsIn(folder);
  // With `--missing`, a partial clone does not ask its server.
  const args = ['rev-list', '--no-walk', '--ignore-missing', '--missing=allow-any', '--stdin'];
  return tips.length > 0 && (await git.text(args, { input: `${tips.join('\n')}\n`, expect: 'any' })) !== '';
}

function ifReadable<T>(wanted: StoredFormat<T>, file: string): T | null {
  try {
    return readStored(wanted, file);
  } catch (error) {
    if (error instanceof Refusal) return null;
    throw error;
  }
}
