import { runHook } from '../../git/repository/hooks';
import { lfsFolder } from '../../git/repository/lfs';
import type { Repository } from '../../git/repository/repository';
import type { Snapshot } from '../../git/repository/snapshot';
import type { RefMove } from '../../model/git/refs';
import { compose, idPairs, replacedCommits, type Rewrite } from '../../model/git/rewrite';
import type { Plan } from '../../model/plan/schema';
import { problemOf, Refusal } from '../../model/refusals/refusal';
import type { Warning } from '../../model/refusals/warning';
import type { Effect } from '../journal/schema';
import type { Outcome } from '../preview/outcome';
import { proofProblems } from '../proof/prover';
import { signingFaults } from '../proof/signing';
import { bringLfsContent } from './lfs-content';
import { unfollowedWarning } from './local-references';
import { followNotes } from './notes';
import { signHistory } from './sign-history';
import { type Change, checkChange, type Done, perform } from './transaction';

const refEffect = (move: RefMove): Effect => ({ kind: 'ref', ...move });

function changeOf({ config }: Snapshot, outcome: Outcome): Change {
  const { preview, leaveOnDisk } = outcome;
  const [blocker] = preview.blockers;
  if (blocker) throw new Refusal(blocker.code, blocker.message, blocker.cure);
  if (preview.status === 'conflicts') throw new Refusal('conflicts', 'The plan has conflicts.', 'Resolve them first.');
  const settings = Object.entries(outcome.ruled.rules?.config ?? {}).map(([key, to]): Effect => {
    const own = config.settings.filter((setting) => setting.scope === 'local' && setting.key === key.toLowerCase());
    return { kind: 'config', key, from: own.at(-1)?.value ?? null, to };
  });
  return { effects: [...preview.moves.map(refEffect), ...settings, ...outcome.effects], leaveOnDisk, config };
}

/** Refuses whatever Apply would refuse, short of running hooks. Gives the paths that it would write on disk, and advice. */
export async function checkApply(
  repository: Repository,
  snapshot: Snapshot,
  plan: Plan,
  outcome: Outcome,
): Promise<{ written: string[]; warnings: Warning[] }> {
  const { checkout } = await checkChange(repository, { ...changeOf(snapshot, outcome), plan });
  const { disk = [], unfollowed = [] } = checkout ?? {};
  return { written: disk.map(({ path }) => path), warnings: unfollowed.length ? [unfollowedWarning(unfollowed)] : [] };
}

/** Makes a previewed plan real. `hookArguments` replaces the preview's where the user named the upstream, or skips the hook. */
export async function applyPlan(
  repository: Repository,
  snapshot: Snapshot,
  plan: Plan,
  outcome: Outcome,
  hookArguments?: string[] | 'skip',
): Promise<Done & { rewrite: Rewrite }> {
  const change = changeOf(snapshot, outcome);
  // A merge or a fast-forward rewrites nothing, so it is no business of this hook.
  const rewrites = hookArguments || plan.rules.length || plan.scope.start !== plan.scope.tip;
  const verdict =
    rewrites && hookArguments !== 'skip'
      ? await runHook(repository, snapshot.config, 'pre-rebase', hookArguments ?? outcome.hookArguments)
      : null;
  if (verdict?.code) {
    const said = `${verdict.stdout.toString()}${verdict.stderr}`.trim();
    throw new Refusal(
      'hook-refused',
      `This repository's pre-rebase hook refused the change${said ? `: ${said}` : '.'}`,
      'Nothing was changed. Do what the hook asks, or talk to whoever set it up.',
    );
  }

  // A hook can have changed the settings, so the checks read them again.
  if (verdict) delete change.config;

  const signing = await signHistory(repository, snapshot, outcome.rewrite, plan);
  const [fault] = proofProblems(await signingFaults(repository.store, signing));
  if (fault) throw new Refusal(fault.code, fault.message, fault.cure);
  const rewrite = compose(outcome.rewrite, signing);
  const rewritten = replacedCommits(rewrite);
  const notes = await followNotes(repository.store, snapshot, rewritten, plan.rules.length > 0);
  change.effects = [
    ...[...rewrite.moves, ...notes].map(refEffect),
    ...change.effects.filter(({ kind }) => kind !== 'ref'),
  ];
  await bringLfsContent(repository, plan, outcome, lfsFolder(repository, snapshot.config));
  const ids = idPairs(rewrite).filter(([old, now]) => old !== now);
  const done = await perform(repository, outcome.preview.title, change, { plan, ids });

  const pairs = rewritten.map(([from, to]) => `${from} ${to}\n`).join('');
  const after =
    pairs && (await runHook(repository, snapshot.config, 'post-rewrite', ['rebase'], pairs).catch(asFailure));
  if (after && after.code) {
    done.notices.push(`The change is applied, but the post-rewrite hook failed. ${after.stderr}`.trim());
  }
  return { ...done, rewrite };
}

/** Once the change is made, nothing may pass for a refusal. */
function asFailure(error: unknown): { code: number; stderr: string } {
  return { code: 1, stderr: problemOf(error).message };
}
