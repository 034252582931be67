import type { Session } from '../../engine/session';
import { readRefs } from '../../git/repository/refs';
import { valueOf } from '../../model/git/refs';
import { Refusal } from '../../model/refusals/refusal';
import { underWay } from '../../model/refusals/under-way';
import { act, requirePossible, requireUnderWay } from '../../tasks/under-way/act';
import type { CommonOptions } from './common';
import type { Report } from './report';

const howToReword =
  'Write it in the window ("respin .") or with "git commit --amend", or leave it as it is, then continue.';

/** `--continue`, `--skip` and `--abort`, for a rebase that Git itself started. */
export async function resumeRebase(
  session: Session,
  action: 'continue' | 'skip' | 'abort',
  options: CommonOptions,
): Promise<Report> {
  if (options.savePlan || options.keepOld) {
    throw new Refusal('usage', `--${action} has no plan to save, and keeps no old history.`, 'Leave that option out.');
  }
  const merger = session.previewer.mergerFor({});
  const before = await requireUnderWay(merger);
  if (before.operation !== 'rebase') throw underWay(before.operation);
  const conflictsOf = (state: typeof before | null): NonNullable<Report['conflicts']> =>
    (state?.conflicts ?? []).flatMap(({ answer, path, kind }) =>
      answer ? [] : { commit: state?.current?.oid ?? null, path, kind },
    );
  const stopped = (conflicts: NonNullable<Report['conflicts']>): string[] => [
    ...conflicts.map(({ path, kind }) => `  ${path} (${kind})`),
    'Resolve them in the window ("respin ."), or by hand with "git add", then continue.',
  ];

  const open = conflictsOf(before);
  if (action === 'continue' && open.length && !before.abandoned) {
    return { status: 'conflicts', conflicts: open, lines: ['These files still have conflicts:', ...stopped(open)] };
  }
  requirePossible(before, action);
  if (options.dryRun) return { status: 'ready', lines: [`Would ${action} the rebase.`] };

  const old = await readRefs(session.repository);
  const { message, saved, now } = await act(merger, action);
  const fresh = await readRefs(session.repository);
  const moves = [...fresh.all.values()].map(({ name, oid }) => ({ name, from: valueOf(old, name), to: oid }));
  const conflicts = action === 'abort' ? [] : conflictsOf(now);
  return {
    status: conflicts.length ? 'conflicts' : 'applied',
    refs: moves.filter(({ name, from, to }) => from !== to && !name.startsWith('refs/rewritten/')),
    conflicts,
    extra: { saved, underWay: now !== null },
    lines: [message, ...(conflicts.length ? stopped(conflicts) : typeof now?.reword === 'string' ? [howToReword] : [])],
  };
}
