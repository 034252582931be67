import { existsSync, mkdirSync, readdirSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import * as z from 'zod';
import type { Session } from '../../../engine/session';
import { listFiles } from '../../../git/objects/tree-walk';
import { fileNameFor } from '../../../git/repository/repository-folder';
import { withScratchIndex } from '../../../git/work-tree/index-file';
import type { FileChange } from '../../../model/git/changes';
import { type Entry, modes, type Oid, sameEntry } from '../../../model/git/oid';
import { entrySchema, pathSchema } from '../../../model/git/schema';
import type { Plan, StepId } from '../../../model/plan/schema';
import { Refusal } from '../../../model/refusals/refusal';
import type { Warning } from '../../../model/refusals/warning';
import { homeFolder } from '../../../system/home';
import { removeFolder } from '../../../system/remove';
import { readStored, type StoredFormat, writeStored } from '../../../system/stored';
import { repositoryId } from '../../browse/moved-repository';
import { type FolderContent, readFolder } from './read-folder';

/** What a folder held when it was written, or when its changes were last taken back. */
const recordSchema = z.object({
  version: z.literal(1),
  files: z.array(z.tuple([pathSchema, entrySchema])),
});
const format: StoredFormat<z.infer<typeof recordSchema>> = {
  what: 'record of a commit that is open in an IDE',
  version: 1,
  schema: recordSchema,
  cure: 'Copy your work out of the folder beside it, then delete both.',
};

/**
 * A commit laid out in a folder, for the user's own tools. It holds their work, so it lives beside the drafts rather
 * than among temporary files, and goes only when they say so.
 */
export class Workspace {
  readonly folder: string;
  private readonly record: string;

  constructor(
    private readonly session: Session,
    branch: string,
    id: StepId,
    project = repositoryId(session.repository.location),
  ) {
    const home = join(homeFolder(), 'ide', fileNameFor(`${project} ${branch} ${id}`).slice(0, 8));
    this.record = join(home, 'record.json');
    // An IDE names a project after its folder, which keeps its name if the repository has been renamed since.
    const name = basename(session.repository.path);
    const isRenamed = this.exists && !existsSync(join(home, name));
    const former = isRenamed
      ? readdirSync(home, { withFileTypes: true }).find((each) => each.isDirectory())
      : undefined;
    this.folder = join(home, former?.name ?? name);
  }

  get exists(): boolean {
    return existsSync(this.record);
  }

  async write(commit: Oid): Promise<void> {
    const { repository, drafts } = this.session;
    const { store, location } = repository;
    if (this.exists) return;
    mkdirSync(this.folder, { recursive: true });
    const git = (await withScratchIndex(repository)).with({
      cwd: this.folder,
      env: { GIT_DIR: location.gitDir, GIT_WORK_TREE: this.folder },
    });
    await git.run(['read-tree', commit]);
    await git.run(['checkout-index', '--all', '--force']);
    const files = [...(await listFiles(store, await store.treeOf(commit)))].filter(
      ([, { mode }]) => mode !== modes.submodule,
    );
    await drafts.keepBlobs(files.map(([, { oid }]) => oid));
    this.remember(files);
  }

  /** What the user changed there. Build output, and new files that the project's own .gitignore names, are left out. */
  async changes(): Promise<{ files: FileChange[]; leftOut: FolderContent['leftOut'] }> {
    const { repository, drafts } = this.session;
    const before = this.recorded();
    const { files, leftOut } = await readFolder(repository, this.folder, before);
    const now = new Map(files.map(({ path, entry }) => [path, entry]));
    const skipped = new Set(leftOut.map(({ path }) => path));
    const changed = [...new Set([...before.keys(), ...now.keys()])]
      .map((path) => ({ path, from: before.get(path) ?? null, to: now.get(path) ?? null }))
      .filter(({ path, from, to }) => !sameEntry(from, to) && !skipped.has(path));
    for (const { from } of changed) if (from) drafts.restoreContent(from.oid);
    return { files: changed, leftOut };
  }

  /** From now on these changes count as taken back. */
  async taken(changes: FileChange[]): Promise<void> {
    const files = this.recorded();
    for (const { path, to } of changes) {
      if (to) files.set(path, to);
      else files.delete(path);
    }
    await this.session.drafts.keepBlobs(changes.flatMap(({ to }) => to?.oid ?? []));
    this.remember([...files]);
  }

  remove(): void {
    removeFolder(dirname(this.folder));
  }

  private recorded(): Map<string, Entry> {
    const record = readStored(format, this.record);
    if (!record)
      throw new Refusal('no-workspace', `The folder ${this.folder} is gone.`, 'Open the commit in your IDE again.');
    return new Map(record.files);
  }

  private remember(files: [string, Entry][]): void {
    const record = { version: 1, files };
    writeStored(this.record, record);
  }
}

/** After Apply a step has another id, and nothing leads to its folder any more. */
export function openWorkspaces(session: Session, { scope, steps }: Plan): Warning[] {
  if (!existsSync(join(homeFolder(), 'ide'))) return [];
  const project = repositoryId(session.repository.location);
  const open = steps.map(({ id }) => new Workspace(session, scope.branch, id, project)).filter(({ exists }) => exists);
  return open.map(({ folder }) => ({
    code: 'open-in-ide',
    harm: false,
    message: `A commit is still open for your IDE. Changes that you have not taken back are not applied, and stay in ${folder}.`,
  }));
}
