import { applyPlan, checkApply } from '../../engine/apply/apply';
import { planOnDisk } from '../../engine/apply/plan-on-disk';
import { refMovesOf } from '../../engine/journal/summary';
import { savePlan } from '../../engine/plans/saved';
import type { Outcome } from '../../engine/preview/outcome';
import type { Session } from '../../engine/session';
import { closeFirst } from '../../firmware/close-first';
import { referenceWarnings } from '../../firmware/project-files/warnings';
import { requireNoOperation } from '../../git/repository/operation';
import { commandsIn, jobsOf } from '../../model/build/plan-commands';
import type { RefMove } from '../../model/git/refs';
import type { Rewrite } from '../../model/git/rewrite';
import { setScope } from '../../model/plan/edit';
import type { Plan } from '../../model/plan/schema';
import { describeCause } from '../../model/preview/describe';
import { noticesOf, requireNothingNew } from '../../model/preview/news';
import type { Preview } from '../../model/preview/types';
import { Refusal } from '../../model/refusals/refusal';
import type { Warning } from '../../model/refusals/warning';
import { commandsOf, savingCaveat } from '../../model/rules/kinds';
import { count, listOf, shortId } from '../../model/text/show';
import type { BuildOptions } from './build-options';
import { type CommonOptions, givenPath } from './common';
import { describeMove, refusedBy, type Report, tell } from './report';

export interface PlanOptions extends CommonOptions, BuildOptions {
  /** The plan's commands are from this very command line, so the user has seen them. */
  ownCommands?: boolean;
}

/** How a plan ended, and the rewrite that was written, if one was. */
export interface Run {
  report: Report;
  written?: Rewrite;
}

type HookArguments = string[] | 'skip';

/** Previews a plan and applies it, exactly as the window would. */
export async function runPlan(
  session: Session,
  plan: Plan,
  options: PlanOptions,
  hookArguments?: HookArguments,
): Promise<Report> {
  await requireNoOperation(session.repository);
  await allowFilters(session, plan, options);
  const kept = withOptions(plan, options);
  return (
    await runPreviewed(
      session,
      kept,
      await session.preview(kept, { willApply: !options.dryRun }),
      options,
      hookArguments,
    )
  ).report;
}

export function withOptions(plan: Plan, { keepOld }: PlanOptions): Plan {
  return keepOld ? setScope(plan, { keepOld: true }) : plan;
}

export async function runPreviewed(
  session: Session,
  plan: Plan,
  outcome: Outcome,
  options: PlanOptions,
  hookArguments?: HookArguments,
): Promise<Run> {
  const { repository } = session;
  const { preview } = outcome;
  const { warnings } = preview;
  if (options.savePlan) await savePlanFor(session, plan, options.savePlan, options);

  if (preview.status === 'refused') return { report: { status: 'refused', warnings, error: preview.blockers[0] } };
  if (preview.status === 'conflicts') return { report: conflictReport(preview) };
  try {
    const seen = { moves: preview.moves, notices: noticesOf(preview) };
    const snapshot = await session.snapshot();
    const hasCommands = commandsIn(plan).length > 0;
    if (preview.status === 'ready') warnings.push(...(await referenceWarnings(repository.store, plan, outcome)));
    if (preview.status === 'ready' && !options.dryRun) {
      if (!options.yes) await requireConsent(warnings.filter(({ harm }) => harm));
      // Whatever else would stop Apply should not wait for the builds, and a move has advice on uncommitted work.
      if (hasCommands || planOnDisk(plan).moves.some(({ updateReferences }) => updateReferences))
        warnings.push(...(await checkApply(repository, snapshot, plan, outcome)).warnings);
    }
    const failure = hasCommands && (await runCommands(session, plan, preview, options));
    if (failure) return { report: failure };
    if (preview.status === 'unchanged')
      return { report: { status: 'unchanged', warnings, lines: ['Nothing to do: the history is like that already.'] } };
    if (options.dryRun) {
      const checked = await checkApply(repository, snapshot, plan, outcome);
      warnings.push(...checked.warnings, ...(await closeFirst(checked.written)));
      const lines = [`Ready to apply. ${preview.title}`, ...summaryOf(preview, preview.moves)];
      return { report: { status: 'ready', refs: preview.moves, warnings, lines } };
    }

    // Builds, or a question, can have taken long.
    const now = await session.snapshot(hasCommands);
    if (now !== snapshot) requireNothingNew(seen, (await session.previewer.preview(plan, now)).preview);
    const { operation, notices, rewrite } = await applyPlan(repository, now, plan, outcome, hookArguments);
    notices.forEach(tell);
    const lines = [`Applied. ${preview.title}`, ...summaryOf(preview, rewrite.moves), 'To take it back: respin undo'];
    const refs = refMovesOf(operation.effects);
    return {
      report: { status: 'applied', refs, warnings, extra: { operation: operation.id }, lines },
      written: rewrite,
    };
  } catch (error) {
    return { report: { ...refusedBy(error), warnings } };
  }
}

export async function savePlanFor(session: Session, plan: Plan, file: string, options: CommonOptions): Promise<void> {
  await savePlan(session.repository.store, plan, givenPath(options, file));
  const caveat = savingCaveat(plan.rules);
  if (caveat) tell(caveat);
}

/** A plan from a file runs a program on the project's files only once the user has seen which. */
async function allowFilters(session: Session, { rules }: Plan, options: PlanOptions): Promise<void> {
  const { filters } = session.previewer.rewriter;
  const commands = commandsOf(rules).filter((command) => filters.lackingConsent([command]));
  if (!commands.length) return;
  tell(['This plan runs commands on this computer:', ...commands.map((command) => `  ${command}`)].join('\n'));
  if (!options.yes && !(await agrees('Run them?')))
    throw new Refusal(
      'needs-consent',
      'The plan’s commands were not run. Nothing was changed.',
      'If you trust them, add --yes.',
    );
  for (const command of commands) filters.allow(command);
}

function summaryOf(preview: Preview, moves: readonly RefMove[]): string[] {
  return [...moves.map(describeMove), finalFiles(preview)];
}

/** Runs the commands of the plan's steps on the previewed commits. Gives a report if one fails. */
async function runCommands(
  session: Session,
  plan: Plan,
  preview: Preview,
  options: PlanOptions,
): Promise<Report | null> {
  if (!options.ownCommands) {
    tell(
      ['This plan runs commands on this computer:', ...commandsIn(plan).map((command) => `  ${command}`)].join('\n'),
    );
    if (!options.yes && options.dryRun) {
      const message = 'The plan’s commands were not run. To run them, add --yes.';
      preview.warnings.push({ code: 'commands-not-run', harm: false, message });
      return null;
    }
    if (!options.yes && !(await agrees('Run them?'))) {
      throw new Refusal(
        'needs-consent',
        'The plan’s commands were not run. Nothing was changed.',
        'If you trust them, add --yes.',
      );
    }
  }
  const [{ Builder }, { building, buildReport }] = await Promise.all([
    import('../../tasks/build/builder'),
    import('./building'),
  ]);
  const jobs = jobsOf(plan, preview);
  await building(session, options, (run) => Builder.of(session.repository).run(jobs, { ...run, stopAtFailure: true }));
  const sources = new Map([...preview.steps].reverse().map(({ commit, source }) => [commit, source]));
  const { builds, failures } = await buildReport(session, jobs, (commit) => sources.get(commit) ?? commit);
  if (!failures.length) return null;
  const lines = ['A command failed. Nothing was changed.'];
  return { status: 'failed', warnings: [...preview.warnings, ...failures], extra: { builds }, lines };
}

function finalFiles({ finalChanges }: Preview): string {
  if (!finalChanges.length) return 'The final files are identical.';
  return `The final files differ in ${count(finalChanges.length, 'file')}: ${listOf(finalChanges.map(({ path }) => path))}.`;
}

function conflictReport({ steps, warnings }: Preview): Report {
  const open = steps.flatMap((step) =>
    step.conflicts.flatMap((conflict) => (conflict.answer ? [] : { step, conflict })),
  );
  for (const { step, conflict } of open) {
    tell(`Conflict (${conflict.kind}) in ${conflict.path}: ${shortId(step.source ?? '')} ${step.subject}`);
    if (conflict.cause) tell(`  ${describeCause(conflict.cause).join('"')}`);
  }
  tell('Nothing was changed. To settle conflicts, add --save-plan FILE, run "respin" and choose "Open a saved plan".');
  const conflicts = open.map(({ step, conflict }) => ({
    commit: step.source,
    path: conflict.path,
    kind: conflict.kind,
  }));
  return { status: 'conflicts', conflicts, warnings };
}

/** False where there is no terminal to ask in. */
export async function agrees(question: string): Promise<boolean> {
  // Respin.exe is a window program: it can write to a console, but what is typed there does not reach it.
  const isDeaf = process.platform === 'win32' && process.versions.electron;
  if (isDeaf || !process.stdin.isTTY || !process.stderr.isTTY) return false;
  tell(question);
  const { createInterface } = await import('node:readline/promises');
  const terminal = createInterface({ input: process.stdin, output: process.stderr });
  const answer = await terminal.question('[y/N] ').finally(() => terminal.close());
  return /^y(es)?$/i.test(answer.trim());
}

export async function requireConsent(harms: Warning[]): Promise<void> {
  if (!harms.length) return;
  if (await agrees([...harms.map(({ message }) => message), 'Apply anyway?'].join('\n'))) return;
  throw new Refusal(
    'needs-consent',
    'Stopped at a warning of real harm. Nothing was changed.',
    'To go on anyway, add --yes.',
  );
}
