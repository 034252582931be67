import type { Merger } from '../../engine/merge/merger';
import type { Repository } from '../../git/repository/repository';
import { readIndex } from '../../git/work-tree/index-file';
import { isOid } from '../../model/git/oid';
import { isSafePath } from '../../model/git/safe-path';
import { Refusal } from '../../model/refusals/refusal';
import { count, listOf, shortRef } from '../../model/text/show';
import { branchAt, commitLocalWork, onDisk } from './rescue';
import { commandsOf, readUnderWay, rebaseFile } from './state';
import type { ActionResult, UnderWay, UnderWayAction } from './types';

// Git must never wait for an editor that nobody can see.
const env = { GIT_EDITOR: ':' };

export async function requireUnderWay(merger: Merger): Promise<UnderWay> {
  const state = await readUnderWay(merger);
  if (state) return state;
  throw new Refusal(
    'nothing-under-way',
    'Git is not in the middle of anything in this repository.',
    'Respin’s own changes never stop half way. To take one back, use "respin undo".',
  );
}

/** Has Git go on with its operation, or end it. Whatever that would throw away is put on a branch first. */
export async function act(merger: Merger, action: UnderWayAction): Promise<ActionResult> {
  const { repository } = merger;
  const state = await requireUnderWay(merger);
  const { operation } = state;
  if (operation === 'bisect' && action === 'abort') {
    await repository.git.run(['bisect', 'reset']);
    return { message: 'The bisect has ended.', saved: null, now: await readUnderWay(merger) };
  }
  requirePossible(state, action);
  if (action === 'clear' || (action === 'abort' && state.abandoned)) return clear(merger, state);

  if (operation === 'rebase' && action !== 'abort') await requireNothingInTheWay(repository);
  const saved = action === 'continue' ? null : await saveWork(repository, state, action);
  if (action === 'continue' && operation === 'rebase') await requireAllStaged(repository);
  if (action === 'continue') await commitVerbatim(repository, state);
  const { code, stderr, stdout } = await repository.git.run([operation, `--${action}`], { env, expect: 'any' });
  const now = await readUnderWay(merger);
  const where = saved ? ` Your changes since it stopped are saved on the branch ${saved}.` : '';
  const open = now?.conflicts.filter(({ answer }) => !answer).length ?? 0;
  if (code !== 0 && (!open || action === 'abort')) {
    // A lone CR ends a line of progress. A hook on Windows ends every line with CRLF.
    const output = `${stderr}\n${stdout.toString()}`.replaceAll('\r\n', '\n');
    const said = output.replace(/^hint:.*\n|^(fatal|error): |^.*\r/gm, '').trim();
    const empty = /is now empty|No changes - did you/.test(said);
    throw new Refusal(
      'git-stopped',
      (empty ? 'With these answers the commit changes nothing.' : `Git stopped: ${said}`) + where,
      empty ? 'Skip it.' : 'Correct what Git reports, then try again.',
    );
  }
  const message =
    action === 'abort'
      ? `The ${operation} was aborted, and everything is as it was before it.`
      : !now
        ? `The ${operation} is finished.`
        : open
          ? `Git went on, and stopped at conflicts in ${count(open, 'file')}.`
          : 'Git went on, and paused where its list says so.';
  return { message: message + where, saved, now };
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

// Git refuses this too, but blames conflicts that are long resolved.
async function requireAllStaged({ git }: Repository): Promise<void> {
  const edited = await git.records(['diff', '--name-only', '--no-ext-diff', '--ignore-submodules', '-z']);
  if (!edited.length) return;
  throw new Refusal(
    'unstaged-changes',
    `Git cannot go on while there are edits to ${listOf(edited)} that are not part of this commit.`,
    'Put them into it with "git add", or aside with "git stash --keep-index", then continue.',
  );
}

// When a later commit adds a file that is on disk and ignored, Git overwrites it without a word.
async function requireNothingInTheWay(repository: Repository): Promise<void> {
  const todo = commandsOf(rebaseFile(repository, 'git-rebase-todo'));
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

// After a conflict Git tidies the message as if it had been edited, which deletes lines such as "#12 is fixed".
async function commitVerbatim(repository: Repository, { operation, current, conflicts }: UnderWay): Promise<void> {
  const picking = operation === 'rebase' && /^(p|pick) /.test(commandsOf(rebaseFile(repository, 'done')).at(-1) ?? '');
  if (!picking || !current || !conflicts.length) return;
  const { message } = await repository.store.commit(current.oid);
  const settings = (await repository.config()).settings;
  const mark = settings.findLast(({ key }) => /^core\.comment(char|string)$/.test(key))?.value ?? '#';
  if (!`\n${message}`.includes(`\n${mark === 'auto' ? '#' : mark}`)) return;
  const { git } = repository;
  if ((await git.run(['diff-index', '--cached', '--quiet', 'HEAD'], { expect: [0, 1] })).code === 0) return;
  await git.run(['commit', '-q', '--no-verify', '--cleanup=verbatim', '-C', current.oid], { env });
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
  return { message: message.filter(Boolean).join(' '), saved, now: await readUnderWay(merger) };
}
