import { existsSync, mkdtempSync, readdirSync, realpathSync, rmdirSync, statSync } from 'node:fs';
import { dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { bringLfsContent } from '../../engine/apply/lfs-content';
import { requireWholeHistory } from '../../engine/plans/rescope';
import type { Outcome } from '../../engine/preview/outcome';
import type { Session } from '../../engine/session';
import { followingTips } from '../../git/history/history';
import { walk } from '../../git/repository/ancestry';
import { copyLfsContent, lfsContentOf, lfsFile, lfsFolder } from '../../git/repository/lfs';
import type { Repository } from '../../git/repository/repository';
import type { Snapshot } from '../../git/repository/snapshot';
import { Git } from '../../git/run/git';
import type { Oid } from '../../model/git/oid';
import { isBranch, isTag, type RefMove } from '../../model/git/refs';
import type { CallContext } from '../../model/host/call';
import { setScope } from '../../model/plan/edit';
import type { Plan } from '../../model/plan/schema';
import { Refusal } from '../../model/refusals/refusal';
import { advice, type Warning } from '../../model/refusals/warning';
import { count } from '../../model/text/show';
import { removeFolder } from '../../system/remove';
import { renamePatiently } from '../../system/rename';

/** Writes the branches and tags as a plan leaves them into a new repository. This one stays as it is. */
export async function writeCopy(
  session: Session,
  plan: Plan,
  given: string,
  call: CallContext,
): Promise<{ folder: string; refs: RefMove[]; warnings: Warning[]; commits: number }> {
  const { repository } = session;
  const folder = requireFreeFolder(repository, given);
  const { snapshot, outcome, ends, commits } = await previewCopy(session, plan, call);
  const tips = ends.flatMap(({ to }) => to ?? []);

  // It takes its name only once it is whole.
  const partial = mkdtempSync(`${folder}-unfinished-`);
  try {
    call.progress?.({ doing: 'Writing the new repository' });
    const git = await Git.at(partial);
    const { signal } = call;
    const format = repository.store.emptyTree.length === 64 ? 'sha256' : 'sha1';
    await git.run(['init', '-q', `--object-format=${format}`]);
    const pack = [
      'pack-objects',
      '--revs',
      '--delta-base-offset',
      '-q',
      join(partial, '.git', 'objects', 'pack', 'pack'),
    ];
    await (await repository.store.git()).run(pack, { input: `${tips.join('\n')}\n`, signal });
    const branches = ends.map(({ name }) => name).filter(isBranch);
    await git.run([
      'symbolic-ref',
      'HEAD',
      branches.includes(plan.scope.branch) ? plan.scope.branch : (branches[0] ?? ''),
    ]);
    await git.run(['update-ref', '--stdin'], { input: ends.map(({ name, to }) => `create ${name} ${to}\n`).join('') });

    const lfs = join(partial, '.git', 'lfs', 'objects');
    const ids = await lfsContentOf(repository, tips, call);
    await copyLfsContent(lfsFolder(repository, snapshot.config), lfs, ids);
    await bringLfsContent(repository, plan, outcome, lfs);
    const lacking = ids.filter((id) => !existsSync(lfsFile(lfs, id))).length;
    // Where Git LFS is set up for this repository alone, the copy would otherwise check out pointers.
    for (const { scope, key, value } of snapshot.config.settings)
      if (scope === 'local' && key.startsWith('filter.lfs.')) await git.run(['config', '--', key, value]);
    await git.run(['reset', '-q', '--hard'], { signal, env: lacking ? { GIT_LFS_SKIP_SMUDGE: '1' } : {} });
    if (existsSync(folder)) rmdirSync(folder);
    renamePatiently(partial, folder);
    const message = `The content of ${count(lacking, 'file')} in Git LFS is not on this computer, and so not in the copy. Run "git lfs fetch --all" here, then write it again.`;
    const warnings = [...warningsOfCopy(outcome), ...(lacking ? [advice('lfs-not-copied', message)] : [])];
    return { folder, refs: ends, warnings, commits };
  } finally {
    removeFolder(partial);
  }
}

/** Those about its content. What would happen to this repository, or to other clones, does not. */
export function warningsOfCopy({ preview }: Outcome): Warning[] {
  return preview.warnings.filter(({ code }) =>
    ['text-in-binary', 'text-elsewhere', 'no-match', 'tag-signatures'].includes(code),
  );
}

export async function previewCopy(
  session: Session,
  plan: Plan,
  call: CallContext,
): Promise<{ snapshot: Snapshot; outcome: Outcome; ends: RefMove[]; commits: number }> {
  requireWholeHistory(session.repository);
  // No ref of this repository moves, so it does not matter where one is checked out.
  const snapshot = { ...(await session.snapshot(true)), busyElsewhere: new Map<string, string>() };
  const outcome = await session.previewer.preview(setScope(plan, { keepOld: false }), snapshot, call);
  const { blockers, status, moves } = outcome.preview;
  if (blockers[0]) throw new Refusal(blockers[0].code, blockers[0].message, blockers[0].cure);
  if (status === 'conflicts') throw new Refusal('conflicts', 'The plan has conflicts.', 'Resolve them first.');
  const ends = new Map<string, Oid | null>(
    followingTips(snapshot.refs, plan.scope.stay).map(({ name, oid }) => [name, oid]),
  );
  for (const { name, to } of moves) ends.set(name, to);
  const named = [...ends].flatMap(([name, to]) =>
    to && (isBranch(name) || isTag(name)) ? { name, from: null, to } : [],
  );
  if (!named.some(({ name }) => isBranch(name)))
    throw new Refusal('no-commits', 'There is no branch to write.', 'Make a branch, then try again.');
  const commits =
    outcome.commits?.size ??
    (
      await walk(
        session.repository,
        named.map(({ to }) => to),
      )
    ).length;
  return { snapshot, outcome, ends: named, commits };
}

export function requireFreeFolder({ location }: Repository, given: string): string {
  const folder = resolve(given);
  const refuse = (fault: string): Refusal =>
    new Refusal('bad-folder', `${folder} ${fault}.`, 'Name a new or an empty folder, outside this project.');
  const stats = statSync(folder, { throwIfNoEntry: false });
  if (stats && (!stats.isDirectory() || readdirSync(folder).length)) throw refuse('is not empty');
  if (!statSync(dirname(folder), { throwIfNoEntry: false })?.isDirectory())
    throw refuse('is in a folder that does not exist');
  const way = relative(location.workTree ?? location.commonDir, realpathSync.native(dirname(folder)));
  if (way.split(sep)[0] !== '..' && !isAbsolute(way)) throw refuse('is inside this repository');
  return folder;
}
