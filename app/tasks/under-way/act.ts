import type { Merger } from '../../engine/merge/merger';
import { operationUnderWay } from '../../git/repository/operation';
import type { Repository } from '../../git/repository/repository';
import type { GitResult } from '../../git/run/git';
import { readIndex } from '../../git/work-tree/index-file';
import { isOid } from '../../model/git/oid';
import { isSafePath } from '../../model/git/safe-path';
import { Refusal } from '../../model/refusals/refusal';
import { count, listOf, shortRef } from '../../model/text/show';
import { commitStoppedStep, messageToCommit, stoppingAtRewords, withoutEditor } from './messages';
import { branchAt, commitLocalWork, onDisk } from './rescue';
import { bringBack, setAside, unstagedPaths } from './set-aside';
import { commandLinesOf, readUnderWay, rebaseFile } from './state';
import type { ActionResult, UnderWay, UnderWayAction } from './types';

export async function requireUnderWay(merger: Merger): Promise<UnderWay> {
  const state = await readUnderWay(merger);
  if (state) return state;
  throw new Refusal(
    'nothing-under-way',
    'Git is not in the middle of anything in this repository.',
    'Respin’s own changes never stop half way. To take one back, use "respin undo".',
  );
}

/**
 * Has Git go on with its operation, or end it. Whatever that would throw away is put on a branch first.
 * `message` is for the commit that waits to be reworded.
 */
export async function act(merger: Merger, action: UnderWayAction, message?: string): Promise<ActionResult> {
  const { repository } = merger;
  const state = await requireUnderWay(merger);
  const { operation } = state;
  if (operation === 'bisect' && action === 'abort') {
    await repository.git.run(['bisect', 'reset']);
    return { message: 'The bisect has ended.', saved: null, needsCare: false, now: await readUnderWay(merger) };
  }
  requirePossible(state, action);
  if (action === 'clear' || (action === 'abort' && state.abandoned)) return clear(merger, state);

  if (operation === 'rebase' && action !== 'abort') await requireNothingInTheWay(repository);
  const saved = action === 'continue' ? null : await saveWork(repository, state, action);
  const aside =
    action === 'continue' && operation === 'rebase'
      ? await setAside(repository, await otherEdits(repository, state))
      : [];
  let unfitting: string[] = [];
  const ran = action === 'continue' ? goOn(repository, state, message) : giveUp(repository, state, action);
  const result = await ran.finally(async () => void (unfitting = await bringBack(repository, aside)));

  const now = await readUnderWay(merger);
  const clashing = now ? [] : await repository.git.records(['diff', '--name-only', '--diff-filter=U', '-z']);
  const care = [
    saved && `Your changes since it stopped are saved on the branch ${saved}.`,
    unfitting.length > 0 &&
      `Your edits to ${listOf(unfitting)} clash with what Git did next. The Timeline has your version.`,
    clashing.length > 0 &&
      `The uncommitted changes that Git had put aside clash in ${listOf(clashing)}, where there are conflict markers now. The changes are still in the stash too.`,
  ].filter(Boolean);
  const open = now?.conflicts.filter(({ answer }) => !answer).length ?? 0;
  if (result?.code && (!open || action === 'abort')) throw gitStopped(result, care.join(' '));
  const kept = aside.flatMap(({ path }) => (unfitting.includes(path) ? [] : path));
  const said = [
    action === 'abort'
      ? `The ${operation} was aborted, and everything is as it was before it.`
      : progress(operation, now, open),
    ...(kept.length ? [`Your edits to ${listOf(kept)} are still uncommitted.`] : []),
    ...care,
  ];
  return { message: said.join(' '), saved, needsCare: care.length > 0, now };
}

function progress(operation: UnderWay['operation'], now: UnderWay | null, open: number): string {
  if (!now) return `The ${operation} is finished.`;
  if (open) return `Git went on, and stopped at conflicts in ${count(open, 'file')}.`;
  if (now.reword === null) return 'Git went on, and paused where its list says so.';
  return `Git went on, and waits for a new message for "${now.head?.subject}".`;
}

function gitStopped({ stdout, stderr }: GitResult, more: string): Refusal {
  // A lone CR ends a line of progress. A hook on Windows ends every line with CRLF.
  const output = `${stderr}\n${stdout.toString()}`.replaceAll('\r\n', '\n');
  const said = output.replace(/^hint:.*\n|^(fatal|error): |^.*\r/gm, '').trim();
  const empty = /is now empty|No changes - did you/.test(said);
  return new Refusal(
    'git-stopped',
    `${empty ? 'With these answers the commit changes nothing.' : `Git stopped: ${said}`} ${more}`.trim(),
    empty ? 'Skip it.' : 'Correct what Git reports, then try again.',
  );
}

function runGit(repository: Repository, args: string[], input?: Buffer): Promise<GitResult> {
  const options = { env: withoutEditor, expect: 'any' as const, ...(input && { input }) };
  return stoppingAtRewords(repository, () => repository.git.run(args, options));
}

/** Null where there was nothing left for Git to do. */
async function goOn(repository: Repository, state: UnderWay, message: string | undefined): Promise<GitResult | null> {
  const { operation, reword } = state;
  if (operation === 'rebase') {
    const wasCommitted = rebaseFile(repository, 'amend') !== '';
    await commitStoppedStep(repository, state, message);
    // Nobody has been asked for the new message yet.
    if (reword !== null && message === undefined && !wasCommitted && rebaseFile(repository, 'amend')) return null;
  }
  const prepared = await messageToCommit(repository, state);
  if (prepared) {
    const committed = await runGit(repository, ['commit', '-q', '--cleanup=whitespace', '-F', '-'], prepared);
    if (committed.code || !(await operationUnderWay(repository))) return committed;
  }
  return runGit(repository, [operation, '--continue']);
}

function giveUp(
  repository: Repository,
  { operation, isSquash }: UnderWay,
  action: 'skip' | 'abort',
): Promise<GitResult> {
  return runGit(repository, isSquash ? ['reset', '-q', '--merge'] : [operation, `--${action}`]);
}

export function requirePossible({ operation, conflicts, abandoned, branch }: UnderWay, action: UnderWayAction): void {
  if (
    operation === 'bisect' ||
    (operation === 'merge' && action === 'skip') ||
    (operation !== 'rebase' && action === 'clear')
  ) {
    throw new Refusal('not-possible', `A ${operation} has no "${action}".`, 'Finish it or abort it.');
  }
  if (abandoned && (action === 'continue' || action === 'skip')) {
    throw new Refusal(
      'abandoned-rebase',
      `Other work was done since this rebase${branch ? ` of ${shortRef(branch)}` : ''} stopped, so it cannot go on.`,
      'Clear it with "respin rebase --abort", which keeps that work.',
    );
  }
  const open = conflicts.filter(({ answer }) => !answer).map(({ path }) => path);
  if (action === 'continue' && open.length) {
    throw new Refusal(
      'unresolved',
      `There are still conflicts in ${listOf(open)}.`,
      'Resolve them first: run "respin".',
    );
  }
}

/** Unstaged edits that have nothing to do with the conflicts. One to a resolved file is likely meant for the commit. */
async function otherEdits(repository: Repository, { conflicts }: UnderWay): Promise<string[]> {
  const edited = await unstagedPaths(repository);
  const resolved = edited.filter((path) => conflicts.some(({ files }) => files.some((file) => file.path === path)));
  if (!resolved.length) return edited;
  throw new Refusal(
    'unstaged-changes',
    `${listOf(resolved)} changed on disk after the conflict was resolved.`,
    'Look at it under "Change answers…" and mark it resolved again, or use "git add". Then continue.',
  );
}

// When a later commit adds a file that is on disk and ignored, Git overwrites it without a word.
async function requireNothingInTheWay(repository: Repository): Promise<void> {
  const todo = commandLinesOf(rebaseFile(repository, 'git-rebase-todo'));
  const commits = todo.flatMap((line) => /^[presf]\w* +(?:-[cC] +)?([0-9a-f]{40,64})\b/.exec(line)?.[1] ?? []);
  const args = ['diff-tree', '--stdin', '-r', '--root', '--no-commit-id', '--name-only', '--diff-filter=A', '-z'];
  const added = new Set(await repository.git.records(args, { input: commits.map((oid) => `${oid}\n`).join('') }));
  const present = [...added].filter((path) => isSafePath(path) && onDisk(repository, path)?.isDirectory() === false);
  const index = present.length ? await readIndex(repository.git) : null;
  const atRisk = present.filter((path) => !index?.has(path));
  if (!atRisk.length) return;
  throw new Refusal(
    'local-work',
    `The commits still to come would overwrite files that are in no commit: ${listOf(atRisk, 20)}. Nothing was changed.`,
    'Move them out of the way, then try again.',
  );
}

async function saveWork(repository: Repository, state: UnderWay, action: 'skip' | 'abort'): Promise<string | null> {
  if (!state.head) return null;
  const head = state.head.oid;
  const original = rebaseFile(repository, 'orig-head');
  const target = action === 'abort' && isOid(original) ? original : head;
  const work = await commitLocalWork(repository, head, target, `before "git ${state.operation} --${action}"`);
  const commit = work ?? (action === 'abort' && (await committedByHand(repository, state)) ? head : null);
  return commit && branchAt(repository, `saved-from-${state.operation}`, commit);
}

/** Whether the rebase holds commits that a person made or resolved, which only the reflog would keep. */
async function committedByHand(repository: Repository, { operation }: UnderWay): Promise<boolean> {
  if (operation !== 'rebase') return false;
  const log = await repository.git.lines(['reflog', 'show', '--format=%gs', '-n', '5000', 'HEAD', '--'], {
    expect: 'any',
  });
  const start = log.findIndex((entry) => /\(start\): /.test(entry));
  return start < 0 || log.slice(0, start).some((entry) => !/^(rebase|pull)(?!.*\(continue\))/.test(entry));
}

/** Forgets a rebase, and leaves branches and files as they are now. */
async function clear(merger: Merger, { head }: UnderWay): Promise<ActionResult> {
  const { repository } = merger;
  const { git } = repository;
  const detached = (await git.run(['symbolic-ref', '-q', 'HEAD'], { expect: [0, 1] })).code !== 0;
  const saved = detached && head ? await branchAt(repository, 'saved-from-rebase', head.oid) : null;
  const stashed = rebaseFile(repository, 'autostash') !== '';
  await git.run(['rebase', '--quit']);
  if (saved) await git.run(['symbolic-ref', '-m', 'respin: clear the rebase', 'HEAD', `refs/heads/${saved}`]);
  const message = [
    'The rebase was cleared. Your branches and files are as they were.',
    saved && `The commits that were on no branch are on ${saved}, which is now checked out.`,
    stashed && 'The changes that it had put aside are in the stash.',
  ];
  return { message: message.filter(Boolean).join(' '), saved, needsCare: !!saved, now: await readUnderWay(merger) };
}
