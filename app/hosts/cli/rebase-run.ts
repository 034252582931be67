import { configuredMergeFlags, planOfRange } from '../../engine/plans/create';
import { requireWholeHistory } from '../../engine/plans/rescope';
import { requireComparable } from '../../engine/plans/upstream';
import type { Session } from '../../engine/session';
import { mergeBase, onlyFork } from '../../git/repository/ancestry';
import type { Config } from '../../git/repository/config';
import { requireNoOperation } from '../../git/repository/operation';
import type { Repository } from '../../git/repository/repository';
import type { Snapshot } from '../../git/repository/snapshot';
import { withCommands } from '../../model/build/plan-commands';
import { parseMergeOptions } from '../../model/conflict/merge-options';
import type { MergeOptions } from '../../model/conflict/schema';
import type { Oid } from '../../model/git/oid';
import { isBranch } from '../../model/git/refs';
import { setCommitOptions } from '../../model/plan/commit-options';
import { setScope } from '../../model/plan/edit';
import type { Plan } from '../../model/plan/schema';
import { Refusal } from '../../model/refusals/refusal';
import { advice, type Warning } from '../../model/refusals/warning';
import { count, listOf, shortId } from '../../model/text/show';
import type { RebaseOptions } from './rebase-options';
import { type RebaseRange, resolveRange } from './rebase-range';
import { requireCompatible, withSettings } from './rebase-settings';
import { defaultSteps, listedSteps, type Steps, withAutosquash } from './rebase-steps';
import { type Report, tell } from './report';
import { runPlan } from './run-plan';

/** Builds the plan that `git rebase` would carry out for these arguments, and runs it. */
export async function rebase(
  session: Session,
  first: string | undefined,
  second: string | undefined,
  flags: RebaseOptions,
): Promise<Report> {
  const { repository } = session;
  if (flags.root && second) {
    throw new Refusal('usage', 'Give either UPSTREAM or --root.', 'For example: respin rebase --root topic');
  }
  requireCompatible(flags);
  const names = flags.root ? { upstream: undefined, branch: first } : { upstream: first, branch: second };
  await requireNoOperation(repository);
  const snapshot = await session.snapshot();
  const options = withSettings(flags, snapshot.config, names.upstream !== undefined);
  const mergeOptions = mergeOptionsOf(options, snapshot.config);
  const range = await resolveRange(repository, snapshot, names, options);
  if (options.autostash === false) await requireNoChanges(repository);

  const steps = await stepsFor(session, snapshot, range, options);
  const asked = setCommitOptions(
    { ...withCommands(steps.plan, options.exec ?? []), mergeOptions },
    {
      force: options.forceRebase,
      signOff: options.signoff,
      resetAuthorDate: options.resetAuthorDate,
      committerDateIsAuthorDate: options.committerDateIsAuthorDate,
      keepEmptied: options.empty === 'keep',
    },
  );
  const { plan, warnings } = options.settle ? await settled(session, asked) : { plan: asked, warnings: [] };
  if (options.empty === 'stop' || options.empty === 'ask') await requireNoneEmptied(session, plan);

  const changes = options.stat && range.onto ? await upstreamChanges(repository, range.tip, range.onto) : [];
  if (options.json) changes.forEach(tell);
  const hookArguments = [range.upstream?.name ?? '--root', ...(names.branch ? [names.branch] : [])];
  const hook = options.verify === false ? 'skip' : hookArguments;
  const report = await runPlan(session, plan, { ...options, ownCommands: true }, hook);
  return {
    ...report,
    warnings: [...steps.warnings, ...warnings, ...(report.warnings ?? [])],
    lines: [...changes, ...(report.lines ?? [])],
  };
}

async function settled(session: Session, plan: Plan): Promise<{ plan: Plan; warnings: Warning[] }> {
  const { settleProjects } = await import('../../tasks/edit/conflicts/project-files');
  const resolutions = await settleProjects(session, plan, (bytes) => session.repository.store.write('blob', bytes));
  const paths = resolutions.flatMap(({ answer }) =>
    answer.kind === 'files' ? answer.files.map(({ path }) => path) : [],
  );
  const message = `Merged by their settings: ${count(resolutions.length, 'conflict')} in ${listOf([...new Set(paths)])}.`;
  return { plan: { ...plan, resolutions }, warnings: paths.length ? [advice('settled', message)] : [] };
}

async function stepsFor(
  { repository, previewer }: Session,
  snapshot: Snapshot,
  { branch, tip, upstream, start, onto }: RebaseRange,
  options: RebaseOptions,
): Promise<Steps> {
  if (!start) requireWholeHistory(repository);
  const compared = upstream?.commit ?? start;
  const [range] = await Promise.all([
    previewer.walks.range(tip, start),
    // It counts only if the upstream turns out to have moved, and `markCopies` then reports it.
    compared && !options.todo && requireComparable(repository, compared).catch(() => undefined),
  ]);
  const fork = start && (onlyFork(repository, range) ?? (await mergeBase(repository, start, tip)));
  if (!fork) requireWholeHistory(repository);
  const whole = setScope(planOfRange(branch, tip, start, range, fork ?? undefined), { onto });

  const commits = range.map(({ oid }) => oid).reverse();
  const usual = (): Promise<Steps> =>
    defaultSteps(repository, whole, commits, compared === fork ? null : compared, options);
  const steps = await (options.todo ? listedSteps(repository, snapshot, whole, options.todo, options, usual) : usual());
  const plan = options.autosquash ? await withAutosquash(repository, steps.plan) : steps.plan;
  // A list with update-ref lines has said which branches move.
  if (!options.updateRefs || plan.placements.length) return { ...steps, plan };
  const inRange = new Set(commits);
  const follow = [...snapshot.refs.all.values()].flatMap(({ name, oid }) =>
    isBranch(name) && inRange.has(oid) ? name : [],
  );
  return { ...steps, plan: setScope(plan, { follow }) };
}

function mergeOptionsOf(
  { strategy = [], strategyOption = [], ignoreWhitespace }: RebaseOptions,
  config: Config,
): MergeOptions {
  const given = parseMergeOptions(strategy, [...strategyOption, ...(ignoreWhitespace ? ['ignore-space-change'] : [])]);
  // The last flag wins, so a setting goes first. The strategy `resolve` takes none.
  const flags = [...(given.strategy === 'resolve' ? [] : configuredMergeFlags(config)), ...(given.flags ?? [])];
  return flags.length ? { ...given, flags } : given;
}

async function requireNoChanges({ git, location }: Repository): Promise<void> {
  const args = ['status', '--porcelain', '--untracked-files=no', '--ignore-submodules'];
  if (!location.workTree || !(await git.text(args))) return;
  throw new Refusal(
    'uncommitted-changes',
    'There are uncommitted changes, and --no-autostash was given.',
    'Commit them, or leave that flag out: Respin then carries them along.',
  );
}

/** Where Git would stop to ask. Conflicts come first, as they may decide what becomes empty. */
async function requireNoneEmptied(session: Session, plan: Plan): Promise<void> {
  const { status, steps } = (await session.preview(plan)).preview;
  const merges = new Set(plan.steps.flatMap(({ id, parents }) => (parents.length > 1 ? id : [])));
  const emptied = steps.filter(({ id, source, state }) => state === 'empty' && source && !merges.has(id));
  if (status === 'conflicts' || !emptied.length) return;
  throw new Refusal(
    'becomes-empty',
    `${count(emptied.length, 'commit')} would become empty: ${listOf(emptied.map(({ subject }) => `"${subject}"`))}.`,
    'Nothing was changed. Choose with --empty=drop or --empty=keep.',
  );
}

async function upstreamChanges(repository: Repository, tip: Oid, onto: Oid): Promise<string[]> {
  const fork = await mergeBase(repository, tip, onto);
  const args = ['diff-tree', '-r', '-M', '--stat', '--summary', fork ?? repository.store.emptyTree, onto];
  return [`Changes ${fork ? `from ${shortId(fork)} ` : ''}to ${shortId(onto)}:`, ...(await repository.git.lines(args))];
}
