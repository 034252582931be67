import { runHook } from '../../git/repository/hooks';
import type { Repository } from '../../git/repository/repository';
import type { Snapshot } from '../../git/repository/snapshot';
import type { RefMove } from '../../model/git/refs';
import type { Plan } from '../../model/plan/schema';
import type { Outcome } from '../../model/preview/types';
import { problemOf, Refusal } from '../../model/refusals/refusal';
import type { Effect } from '../journal/schema';
import { followNotes } from './notes';
import { signOutcome } from './sign-history';
import { checkChange, perform, type Change, type Done } from './transaction';

const refEffect = (move: RefMove): Effect => ({ kind: 'ref', ...move });

function changeOf({ config }: Snapshot, outcome: Outcome): Change {
  const { preview, leaveOnDisk } = outcome;
  const [blocker] = preview.blockers;
  if (blocker) throw new Refusal(blocker.code, blocker.message, blocker.cure);
  if (preview.status === 'conflicts') throw new Refusal('conflicts', 'The plan has conflicts.', 'Resolve them first.');
  const settings = Object.entries(outcome.config).map(([key, to]): Effect => {
    const own = config.settings.filter((setting) => setting.scope === 'local' && setting.key === key.toLowerCase());
    return { kind: 'config', key, from: own.at(-1)?.value ?? null, to };
  });
  return { effects: [...preview.moves.map(refEffect), ...settings], leaveOnDisk, config };
}

/** Refuses whatever Apply would refuse, short of running hooks. Gives the paths that it would write on disk. */
export async function checkApply(
  repository: Repository,
  snapshot: Snapshot,
  plan: Plan,
  outcome: Outcome,
): Promise<string[]> {
  const { checkout } = await checkChange(repository, { ...changeOf(snapshot, outcome), plan });
  return checkout?.disk.map(({ path }) => path) ?? [];
}

/** Makes a previewed plan real. `hookArguments` replaces the preview's where the user named the upstream, or skips the hook. */
export async function applyPlan(
  repository: Repository,
  snapshot: Snapshot,
  plan: Plan,
  outcome: Outcome,
  hookArguments?: string[] | 'skip',
): Promise<Done> {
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

  const { moves, rewritten } = await signOutcome(repository, snapshot, outcome);
  const notes = await followNotes(repository.store, snapshot, rewritten);
  change.effects = [...[...moves, ...notes].map(refEffect), ...change.effects.filter(({ kind }) => kind !== 'ref')];
  const done = await perform(repository, outcome.preview.title, change, plan);

  const pairs = rewritten.map(([from, to]) => `${from} ${to}\n`).join('');
  const after =
    pairs && (await runHook(repository, snapshot.config, 'post-rewrite', ['rebase'], pairs).catch(asFailure));
  if (after && after.code) {
    done.notices.push(`The change is applied, but the post-rewrite hook failed. ${after.stderr}`.trim());
  }
  return done;
}

/** Once the change is made, nothing may pass for a refusal. */
function asFailure(error: unknown): { code: number; stderr: string } {
  return { code: 1, stderr: problemOf(error).message };
}
