import { existsSync, readFileSync, statSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import type { Repository } from '../../git/repository/repository';
import { draftsIn, fileNameFor, repositoryFolder } from '../../git/repository/repository-folder';
import type { Oid } from '../../model/git/oid';
import { type Plan, planContent, planSchema, planVersion } from '../../model/plan/schema';
import { Refusal } from '../../model/refusals/refusal';
import { removeFile } from '../../system/remove';
import { renamePatiently } from '../../system/rename';
import { readStored, type StoredFormat, writeDurably, writeStored } from '../../system/stored';
import { pruneDrafts } from './prune-drafts';
import { savePlan } from './saved';

const format: StoredFormat<Plan> = { what: 'draft', version: planVersion, schema: planSchema, cure: '' };

const largestCopied = 1 << 20;

/** Each save makes a new file. Empty where there is none. */
function stampOf(file: string): string {
  const stats = statSync(file, { bigint: true, throwIfNoEntry: false });
  return stats ? `${stats.ino} ${stats.mtimeNs} ${stats.size}` : '';
}

/** The unapplied plans of one repository, one per branch, with the content that they need. */
export class Drafts {
  readonly folder: string;
  /** By branch, the file that this window last read or wrote. Any other is the work of another window. */
  private readonly seen = new Map<string, string>();

  constructor(private readonly repository: Repository) {
    this.folder = draftsIn(repositoryFolder(repository.location));
  }

  /** An unreadable draft is refused once, and moved aside so that the next one does not overwrite it. */
  load(branch: string): Plan | null {
    const file = this.file(branch);
    try {
      this.seen.set(branch, stampOf(file));
      const plan = readStored(format, file);
      for (const oid of plan ? planContent(plan) : []) this.restoreContent(oid);
      return plan;
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      const kept = file.replace(/\.json$/, `.kept-${Date.now()}.json`);
      renamePatiently(file, kept);
      throw new Refusal(error.code, error.message, `It was kept as ${kept}, and a new plan was started.`);
    }
  }

  /** If this takes the place of another window's draft, that one becomes a saved plan, and its file is given. */
  async save(plan: Plan): Promise<string | null> {
    const { branch } = plan.scope;
    await this.keepBlobs(planContent(plan));
    let replaced: string | null = null;
    while (this.isAnothers(branch)) {
      const other = this.load(branch);
      if (other && !isDeepStrictEqual(other, plan)) replaced = await this.setAside(other);
    }
    writeStored(this.file(branch), plan);
    this.seen.set(branch, stampOf(this.file(branch)));
    return replaced;
  }

  /** Makes blobs outlast the preview that they may exist in only. A large one that the repository has is not copied. */
  async keepBlobs(oids: readonly Oid[]): Promise<void> {
    const { store, git } = this.repository;
    for (const oid of oids.filter((each) => !existsSync(this.contentFile(each)))) {
      const isLarge = ((await store.info(oid))?.size ?? 0) > largestCopied;
      if (isLarge && (await git.run(['cat-file', '-e', oid], { expect: [0, 1] })).code === 0) continue;
      writeDurably(this.contentFile(oid), await store.blob(oid));
    }
  }

  /** From now on the stored draft is treated as another window's. */
  disown(branch: string): void {
    this.seen.delete(branch);
  }

  /** Another window's draft stays. */
  discard(branch: string): void {
    if (!this.isAnothers(branch)) removeFile(this.file(branch));
    pruneDrafts(this.folder);
  }

  /** Stores bytes that the user supplied, and makes them a blob that a plan can name. */
  keepContent(bytes: Buffer): Oid {
    const oid = this.repository.store.write('blob', bytes);
    // Its date says when it was last wanted.
    if (existsSync(this.contentFile(oid))) utimesSync(this.contentFile(oid), new Date(), new Date());
    else writeDurably(this.contentFile(oid), bytes);
    return oid;
  }

  /** Makes content that was kept before a restart readable through the object store again. */
  restoreContent(oid: Oid): void {
    if (existsSync(this.contentFile(oid))) this.repository.store.write('blob', readFileSync(this.contentFile(oid)));
  }

  private async setAside(plan: Plan): Promise<string> {
    const file = join(this.folder, 'replaced', `${new Date().toISOString().replace(/[:.]/g, '-')}.json`);
    try {
      await savePlan(this.repository.store, plan, file);
    } catch (error) {
      if (!(error instanceof Refusal)) {
        this.disown(plan.scope.branch);
        throw error;
      }
      // Some of its content is gone. The rest is still worth having.
      writeStored(file, plan);
    }
    return file;
  }

  private isAnothers(branch: string): boolean {
    const stamp = stampOf(this.file(branch));
    return stamp !== '' && stamp !== this.seen.get(branch);
  }

  private file(branch: string): string {
    return join(this.folder, `${fileNameFor(branch)}.json`);
  }

  private contentFile(oid: Oid): string {
    return join(this.folder, 'content', oid);
  }
}
