import { existsSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { Merger } from '../../engine/merge/merger';
import { conflictsOfIndex } from '../../engine/merge/unmerged';
import { commitInfo } from '../../git/history/commit-info';
import { readable } from '../../git/objects/commit-text';
import { isSquashUnderWay, operationUnderWay } from '../../git/repository/operation';
import { findCommit } from '../../git/repository/refs';
import type { Repository } from '../../git/repository/repository';
import type { Conflict, MergeInput } from '../../model/conflict/conflict';
import { asOid, isOid, type Entry, type Oid } from '../../model/git/oid';
import type { GitOperation } from '../../model/refusals/under-way';
import { show, subjectOf } from '../../model/text/show';
import { toRaw } from '../../system/text/raw';
import type { Named, UnderWay, UnderWayConflict } from './types';

const stoppedAt: Record<GitOperation, string | null> = {
  rebase: 'REBASE_HEAD',
  am: null,
  merge: 'MERGE_HEAD',
  'cherry-pick': 'CHERRY_PICK_HEAD',
  revert: 'REVERT_HEAD',
  bisect: null,
};

/** A file of the rebase that is under way, in either of Git's two layouts. Empty where there is none. */
export function rebaseFile(repository: Repository, name: string): string {
  return gitFile(repository, 'rebase-merge', name) || gitFile(repository, 'rebase-apply', name);
}

export function gitFile({ location }: Repository, ...path: string[]): string {
  const file = join(location.gitDir, ...path);
  return existsSync(file) ? toRaw(readFileSync(file)).trim() : '';
}

export function commandLinesOf(todo: string): string[] {
  return todo.split(/\r?\n/).filter((line) => /^\s*[a-z]/.test(line));
}

export async function readUnderWay(merger: Merger): Promise<UnderWay | null> {
  const { repository } = merger;
  const proper = await operationUnderWay(repository);
  const isSquash = !proper && isSquashUnderWay(repository);
  const found = isSquash ? 'merge' : proper;
  if (!found) return null;
  const sequence = commandLinesOf(gitFile(repository, 'sequencer', 'todo'));
  const operation = found === 'cherry-pick' && sequence[0]?.startsWith('revert') ? 'revert' : found;
  const merging = operation === 'rebase' && gitFile(repository, 'MERGE_HEAD') !== '';
  const squashed = isSquash ? /^commit ([0-9a-f]{40,64})/m.exec(gitFile(repository, 'SQUASH_MSG'))?.[1] : undefined;
  const stop = merging ? 'MERGE_HEAD' : (squashed ?? stoppedAt[operation]);
  const [head, current, checkedOut] = await Promise.all([
    named(repository, 'HEAD'),
    stop ? named(repository, stop) : null,
    repository.git.text(['symbolic-ref', '-q', 'HEAD'], { expect: [0, 1] }),
  ]);
  const rebased = rebaseFile(repository, 'head-name');
  const branch = operation === 'rebase' ? (rebased.startsWith('refs/') ? rebased : null) : checkedOut || null;
  const left = operation === 'rebase' ? commandLinesOf(rebaseFile(repository, 'git-rebase-todo')) : sequence.slice(1);
  const step = await stepOf(repository, sequence);
  const abandoned = operation === 'rebase' && (checkedOut !== '' || (await movedOn(repository, branch)));
  const conflicts = await readConflicts(merger, merging ? 'merge' : operation, head?.oid, current?.oid);
  const reworded = rebaseFile(repository, 'amend') ? head : conflicts.length > 0 && current;
  const isReword = /^(r|reword) /.test(commandLinesOf(rebaseFile(repository, 'done')).at(-1) ?? '');
  return {
    operation,
    branch,
    step,
    head,
    current,
    left: [...left, ...patchesLeft(repository, step)].map((line) =>
      show(line.replace(/^pick \w+ (# )?/, '').replace(/^(\S+ (?:-[cC] )?)[0-9a-f]{7,} (# )?/, '$1')),
    ),
    conflicts,
    since: lastActive(repository),
    abandoned,
    isSquash,
    reword: isReword && reworded ? (await commitInfo(repository.store, reworded.oid)).message : null,
  };
}

async function named(repository: Repository, revision: string): Promise<Named | null> {
  const oid = await findCommit(repository, revision);
  const commit = oid && (await repository.store.commit(oid));
  return oid && commit && { oid, subject: subjectOf(readable(commit, commit.message)) };
}

async function movedOn(repository: Repository, branch: string | null): Promise<boolean> {
  return branch !== null && (await findCommit(repository, branch)) !== rebaseFile(repository, 'orig-head');
}

async function stepOf(repository: Repository, sequence: string[]): Promise<UnderWay['step']> {
  const number = Number(rebaseFile(repository, 'msgnum') || rebaseFile(repository, 'next'));
  if (number) return { number, of: Number(rebaseFile(repository, 'end') || rebaseFile(repository, 'last')) };
  const start = gitFile(repository, 'sequencer', 'head');
  if (!isOid(start)) return null;
  const done = Number(await repository.git.text(['rev-list', '--count', `${start}..HEAD`]));
  return { number: done + 1, of: done + sequence.length };
}

/** `git am`, and a rebase that works through it, keep their steps as numbered mails. */
function patchesLeft(repository: Repository, step: UnderWay['step']): string[] {
  const numbers = Array.from({ length: step ? step.of - step.number : 0 }, (_, n) => (step?.number ?? 0) + n + 1);
  return numbers.flatMap((n) => {
    const mail = gitFile(repository, 'rebase-apply', String(n).padStart(4, '0'));
    return /^Subject: (?:\[PATCH.*?\] )?(.*)/m.exec(mail)?.[1] ?? [];
  });
}

function lastActive({ location }: Repository): number {
  const marks = [
    'rebase-merge',
    'rebase-apply',
    'MERGE_HEAD',
    'SQUASH_MSG',
    'CHERRY_PICK_HEAD',
    'REVERT_HEAD',
    'sequencer',
    'BISECT_LOG',
  ];
  const times = marks.map((name) => statSync(join(location.gitDir, name), { throwIfNoEntry: false })?.mtimeMs);
  return Math.round(times.find(Boolean) ?? Date.now());
}

async function readConflicts(
  merger: Merger,
  operation: GitOperation,
  head: Oid | undefined,
  current: Oid | undefined,
): Promise<UnderWayConflict[]> {
  const { git } = merger.repository;
  const list = (option: string): Promise<string[]> => git.records(['ls-files', option, '-z']);
  const [open, undone] = await Promise.all([list('--unmerged'), current ? list('--resolve-undo') : []]);
  if (!open.length && !undone.length) return [];
  const known = head && current ? await mergeAgain(merger, operation, head, current) : [];
  const pathOf = (record: string): string => record.slice(record.indexOf('\t') + 1);
  const openPaths = new Set(open.map(pathOf));
  const staged = new Map<string, Entry>();
  for (const record of undone.length ? await list('--stage') : []) {
    const [mode = '', oid] = record.split(' ', 2);
    staged.set(pathOf(record), { mode, oid: asOid(oid) });
  }
  // The index remembers what was resolved, so that an answer can be changed.
  const records = [...open, ...undone.filter((record) => !openPaths.has(pathOf(record)))];
  return conflictsOfIndex(records, known).flatMap((conflict): UnderWayConflict[] => {
    const paths = conflict.files.map(({ path }) => path);
    if ([...paths, ...conflict.setAside].some((path) => openPaths.has(path))) return [{ ...conflict, answer: null }];
    // One left over from an earlier step is no conflict of this one.
    if (!known.some(({ key }) => key === conflict.key)) return [];
    return [
      {
        ...conflict,
        answer: { kind: 'files', files: paths.map((path) => ({ path, entry: staged.get(path) ?? null })) },
      },
    ];
  });
}

async function mergeAgain(merger: Merger, operation: GitOperation, head: Oid, current: Oid): Promise<Conflict[]> {
  const { store } = merger.repository;
  if (operation === 'merge') return (await merger.mergeCommits(head, current)).conflicts;
  const { tree, parents } = await store.commit(current);
  const [before, placed] = [await store.treeOf(parents[0]), await store.treeOf(head)];
  const input: MergeInput =
    operation === 'revert' ? { base: tree, placed, applied: before } : { base: before, placed, applied: tree };
  return (await merger.merge(input)).conflicts;
}
