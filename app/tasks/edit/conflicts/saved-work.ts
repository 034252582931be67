import { createHash } from 'node:crypto';
import { join } from 'node:path';
import * as z from 'zod';
import type { Session } from '../../../engine/session';
import type { ConflictFile } from '../../../model/conflict/conflict';
import type { Work } from '../../../model/conflict/work';
import { type SavedChoices, savedChoicesSchema, workSchema } from '../../../model/conflict/work-schema';
import type { Oid } from '../../../model/git/oid';
import { oidSchema } from '../../../model/git/schema';
import { Refusal } from '../../../model/refusals/refusal';
import { removeFile } from '../../../system/remove';
import { readStored, writeDurably, writeStored } from '../../../system/stored';

export const hashOf = (value: unknown): string => createHash('sha256').update(JSON.stringify(value)).digest('hex');

const fileFor = (session: Session, name: string): string => join(session.drafts.folder, 'conflicts', `${name}.json`);

function read<T>(schema: z.ZodType<T>, file: string): T | null {
  try {
    return readStored({ what: 'half-done work', version: 1, schema, cure: '' }, file);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    throw new Refusal(error.code, error.message, 'Move that file away, and this conflict starts afresh.');
  }
}

export function readWork(session: Session, id: string): Work | null {
  return read(workSchema, fileFor(session, id));
}

export function keepWork(session: Session, id: string, work: Work | null): void {
  if (work) writeDurably(fileFor(session, id), JSON.stringify(work));
  else removeFile(fileFor(session, id));
}

/** Each version of the file on disk that a conflict was opened with, and the id of the work that began from it. */
const openingsSchema = z.object({
  version: z.literal(1),
  openings: z.array(z.object({ id: z.string().regex(/^[0-9a-f]{64}$/), disk: oidSchema })),
});

/** Notes that a conflict is opened. Gives the latest work that began before another program saved the file. */
export async function workBeforeSave(
  session: Session,
  file: ConflictFile,
  opening: { id: string; disk: Oid },
): Promise<{ disk: Oid; work: Work } | null> {
  const record = fileFor(session, `opened-${hashOf(file)}`);
  const known = read(openingsSchema, record)?.openings ?? [];
  const at = known.findIndex(({ id }) => id === opening.id);
  if (at < 0) {
    await session.drafts.keepBlobs([opening.disk]);
    const longer: z.infer<typeof openingsSchema> = { version: 1, openings: [...known, opening] };
    writeStored(record, longer);
  }
  for (const { id, disk } of known.slice(0, at < 0 ? undefined : at).reverse()) {
    const work = readWork(session, id);
    session.drafts.restoreContent(disk);
    if (work?.blocks.length && (await session.repository.store.info(disk))) return { disk, work };
  }
  return null;
}

const choicesFile = (session: Session, file: ConflictFile): string => fileFor(session, `settings-${hashOf(file)}`);

export function readChoices(session: Session, file: ConflictFile): SavedChoices | null {
  return read(savedChoicesSchema, choicesFile(session, file));
}

export function keepChoices(session: Session, file: ConflictFile, saved: SavedChoices): void {
  writeDurably(choicesFile(session, file), JSON.stringify(saved));
}
