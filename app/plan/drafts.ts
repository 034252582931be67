import { createHash } from 'node:crypto';
import { existsSync, readFileSync, renameSync, rmSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import type { Oid } from '../objects/oid';
import { Refusal } from '../refusal';
import type { Repository } from '../repository/repository';
import { homeFolder } from '../settings/home';
import { readStored, writeDurably, writeStored, type StoredFormat } from '../settings/stored';
import { fromRaw } from '../text/raw';
import { pruneDrafts } from './prune-drafts';
import { planContent, planSchema, planVersion, type Plan } from './schema';

const format: StoredFormat<Plan> = { what: 'draft', version: planVersion, schema: planSchema, cure: '' };

const largestCopied = 1 << 20;

/** A name that is safe on every file system, whatever its letter case or length. */
export const fileNameFor = (text: string): string =>
  createHash('sha256').update(fromRaw(text)).digest('hex').slice(0, 20);

/** The unapplied plans of one repository, one per branch, with the content that they need. */
export class Drafts {
  readonly folder: string;

  constructor(private readonly repository: Repository) {
    this.folder = join(homeFolder(), 'drafts', fileNameFor(repository.location.commonDir));
  }

  /** An unreadable draft is refused once, and moved aside so that the next one does not overwrite it. */
  load(branch: string): Plan | null {
    const file = this.file(branch);
    try {
      const plan = readStored(format, file);
      for (const oid of plan ? planContent(plan) : []) this.restoreContent(oid);
      return plan;
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      const kept = file.replace(/\.json$/, `.kept-${Date.now()}.json`);
      renameSync(file, kept);
      throw new Refusal(error.code, error.message, `It was kept as ${kept}, and a new plan was started.`);
    }
  }

  async save(plan: Plan): Promise<void> {
    await this.keepBlobs(planContent(plan));
    writeStored(this.file(plan.scope.branch), plan);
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

  discard(branch: string): void {
    rmSync(this.file(branch), { force: true });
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

  private file(branch: string): string {
    return join(this.folder, `${fileNameFor(branch)}.json`);
  }

  private contentFile(oid: Oid): string {
    return join(this.folder, 'content', oid);
  }
}
