import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { PathEdit } from '../../model/git/changes';
import { asOid, type Entry } from '../../model/git/oid';
import { joinRecords } from '../../system/text/raw';
import type { Repository } from '../repository/repository';
import { gitFailure } from '../run/failure';
import type { Git } from '../run/git';

export const indexFlags = ['--skip-worktree', '--assume-unchanged'] as const;
export type IndexFlag = (typeof indexFlags)[number];

export interface IndexEntry extends Entry {
  unmerged: boolean;
  flags: IndexFlag[];
}

export async function readIndex(git: Git): Promise<Map<string, IndexEntry>> {
  const entries = new Map<string, IndexEntry>();
  for (const record of await git.records(['ls-files', '--stage', '-v', '-z'])) {
    const tab = record.indexOf('\t');
    const [tag = '', mode = '', oid, stage] = record.slice(0, tab).split(' ');
    const flags = indexFlags.filter((flag) => (flag === '--skip-worktree' ? 'Ss' : 'hs').includes(tag));
    entries.set(record.slice(tab + 1), { mode, oid: asOid(oid), unmerged: stage !== '0', flags });
  }
  return entries;
}

const lastRead = new WeakMap<Repository, { bytes: Buffer; entries: ReadonlyMap<string, Entry> }>();
const bytesOf = (file: string): Buffer => (existsSync(file) ? readFileSync(file) : Buffer.alloc(0));
export const indexFileOf = ({ location }: Repository): string => join(location.gitDir, 'index');

/** The work tree's own index. */
export async function readOwnIndex(repository: Repository): Promise<Map<string, IndexEntry>> {
  const bytes = bytesOf(indexFileOf(repository));
  const entries = await readIndex(repository.git);
  if (bytes.equals(bytesOf(indexFileOf(repository)))) lastRead.set(repository, { bytes, entries });
  return entries;
}

/** What an index file holds now. Git is not asked again if it is, byte for byte, the one that was read last. */
export async function rereadIndex(repository: Repository, git: Git, file: string): Promise<ReadonlyMap<string, Entry>> {
  const last = lastRead.get(repository);
  return last?.bytes.equals(bytesOf(file)) ? last.entries : readIndex(git);
}

/** Sets and removes entries by their exact bytes. No file is looked at. */
export async function editIndex(repository: Repository, git: Git, edits: readonly PathEdit[]): Promise<void> {
  if (!edits.length) return;
  const none = `0 ${'0'.repeat(repository.store.emptyTree.length)}`;
  const removalsFirst = [...edits.filter(({ entry }) => !entry), ...edits.filter(({ entry }) => entry)];
  const args = ['update-index', '-z', '--index-info'];
  const { stderr } = await git.run(args, {
    config: { 'core.ignoreCase': 'false' },
    input: joinRecords(
      removalsFirst.map(({ path, entry }) => `${entry ? `${entry.mode} ${entry.oid}` : none}\t${path}`),
    ),
  });
  // For a name that it will not have, Git says this and still succeeds.
  if (stderr.includes('Ignoring path')) throw gitFailure(args, stderr);
}

/** A Git with an empty index of its own, which writes objects to the scratch folder. */
export async function withScratchIndex(repository: Repository): Promise<Git> {
  return (await repository.store.git()).with({
    env: { GIT_INDEX_FILE: repository.scratch.file('index') },
    config: {
      'core.ignoreCase': 'false',
      'core.safecrlf': 'false',
      'core.sparseCheckout': 'false',
      'core.splitIndex': 'false',
      'index.sparse': 'false',
    },
  });
}

/** What `git add` would store for these files, each given with its present index entry. Nothing is added. */
export async function hashFiles(repository: Repository, files: readonly PathEdit[]): Promise<Map<string, Entry>> {
  if (!files.length) return new Map();
  const git = await withScratchIndex(repository);
  // The present entry decides the mode where the disk has none, and whether CRLF is kept.
  await editIndex(repository, git, files);
  await git.run(['update-index', '--add', '--replace', '-z', '--stdin'], {
    input: joinRecords(files.map(({ path }) => path)),
  });
  return new Map(Array.from(await readIndex(git), ([path, { mode, oid }]) => [path, { mode, oid }]));
}
