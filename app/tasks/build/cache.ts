import { createHash } from 'node:crypto';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import * as z from 'zod';
import { buildResultSchema } from '../../model/build/schema';
import type { Oid } from '../../model/git/oid';
import { Refusal } from '../../model/refusals/refusal';
import { removeFile, removeFolder } from '../../system/remove';
import { isNewer, readStored, type StoredFormat, writeStored } from '../../system/stored';

const recordSchema = z.object({ version: z.literal(1), result: buildResultSchema, log: z.string() });
export type BuildRecord = z.infer<typeof recordSchema>;

const format: StoredFormat<BuildRecord> = { what: 'build result', version: 1, schema: recordSchema, cure: '' };
const keptFor = 30 * 24 * 3600 * 1000;

/** Results by tree and command. Only passes outlast a restart: a failure may be the fault of this computer. */
export class BuildCache {
  private readonly known = new Map<string, BuildRecord>();

  constructor(private readonly folder: string) {}

  get(tree: Oid, what: string): BuildRecord | null {
    const file = this.file(tree, what);
    const record = this.known.get(file) ?? read(file);
    if (record) this.known.set(file, record);
    return record;
  }

  set(tree: Oid, what: string, record: BuildRecord, lasting: boolean): void {
    const file = this.file(tree, what);
    this.known.set(file, record);
    if (!lasting || isNewer(format, file)) return;
    if (record.result.status === 'passed') writeStored(file, record);
    else removeFile(file);
  }

  /** Whether any command has passed on this tree. */
  hasPassed(tree: Oid): boolean {
    const folder = join(this.folder, tree);
    if (existsSync(folder) && readdirSync(folder).length) return true;
    return [...this.known].some(([file, { result }]) => file.startsWith(folder) && result.status === 'passed');
  }

  forgetOld(): void {
    for (const name of existsSync(this.folder) ? readdirSync(this.folder) : []) {
      const path = join(this.folder, name);
      const changed = statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
      if (Date.now() - changed > keptFor) removeFolder(path);
    }
  }

  private file(tree: Oid, what: string): string {
    return join(this.folder, tree, `${createHash('sha256').update(what).digest('hex').slice(0, 24)}.json`);
  }
}

function read(file: string): BuildRecord | null {
  try {
    return readStored(format, file);
  } catch (error) {
    // An unreadable result only costs one more build.
    if (error instanceof Refusal) return null;
    throw error;
  }
}
