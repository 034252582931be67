import { applyPlan, checkApply } from '../../engine/apply/apply';
import { refMovesOf } from '../../engine/journal/summary';
import { savePlan } from '../../engine/plans/saved';
import type { Session } from '../../engine/session';
import { closeFirst } from '../../firmware/close-first';
import { requireNoOperation } from '../../git/repository/operation';
import { commandsIn, jobsOf } from '../../model/build/plan-commands';
import { setScope } from '../../model/plan/edit';
import type { Plan } from '../../model/plan/schema';
import { describeCause } from '../../model/preview/describe';
import type { Preview } from '../../model/preview/types';
import { Refusal } from '../../model/refusals/refusal';
import type { Warning } from '../../model/refusals/warning';
import { count, listOf, shortId } from '../../model/text/show';
import type { BuildOptions } from './build-options';
import { givenPath, type CommonOptions } from './common';
import { describeMove, refusedBy, tell, type Report } from './report';

export interface PlanOptions extends CommonOptions, BuildOptions {
  /** The plan's commands are from this very command line, so the user has seen them. */
  ownCommands?: boolean;
}

/** Previews a plan and applies it, exactly as the window would. */
export async function runPlan(
  session: Session,
  given: Plan,
  options: PlanOptions,
  hookArguments?: string[] | 'skip',
): Promise<Report> {
  const { repository } = session;
  await requireNoOperation(repository);
  const plan = options.keepOld ? setScope(given, { keepOld: true }) : given;
  const snapshot = await session.snapshot();
  const outcome = await session.previewer.preview(plan, snapshot);
  const { preview } = outcome;
  const { warnings } = preview;
  if (options.savePlan) await savePlan(repository.store, plan, givenPath(options, options.savePlan));

  if (preview.status === 'refused') return { status: 'refused', warnings, error: preview.blockers[0] };
  if (preview.status === 'conflicts') return conflictReport(preview);
  try {
    const hasCommands = commandsIn(plan).length > 0;
    if (preview.status === 'ready' && !options.dryRun) {
      if (!options.yes) await requireConsent(warnings.filter(({ harm }) => harm));
      // Whatever else would stop Apply should not wait for the builds.
      if (hasCommands) await checkApply(repository, snapshot, plan, outcome);
    }
    const failure = hasCommands && (await runCommands(session, plan, preview, options));
    if (failure) return failure;
    if (preview.status === 'unchanged')
      return { status: 'unchanged', warnings, lines: ['Nothing to do: the history is like that already.'] };
    const summary = [...preview.moves.map(describeMove), finalFiles(preview)];
    if (options.dryRun) {
      warnings.push(...(await closeFirst(await checkApply(repository, snapshot, plan, outcome))));
      return {
        status: 'ready',
        refs: preview.moves,
        warnings,
        lines: [`Ready to apply. ${preview.title}`, ...summary],
      };
    }
    // Builds, or a question, can have taken long.
    const now = await session.snapshot(hasCommands);
    const { operation, notices } = await applyPlan(repository, now, plan, outcome, hookArguments);
    notices.forEach(tell);
    const lines = [`Applied. ${preview.title}`, ...summary, 'To take it back: respin undo'];
    return {
      status: 'applied',
      refs: refMovesOf(operation.effects),
      warnings,
      extra: { operation: operation.id },
      lines,
    };
  } catch (error) {
    return { ...refusedBy(error), warnings };
  }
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
async function agrees(question: string): Promise<boolean> {
  if (!process.stdin.isTTY || !process.stderr.isTTY) return false;
  tell(question);
  const { createInterface } = await import('node:readline/promises');
  const terminal = createInterface({ input: process.stdin, output: process.stderr });
  const answer = await terminal.question('[y/N] ').finally(() => terminal.close());
  return /^y(es)?$/i.test(answer.trim());
}

async function requireConsent(harms: Warning[]): Promise<void> {
  if (!harms.length) return;
  if (await agrees([...harms.map(({ message }) => message), 'Apply anyway?'].join('\n'))) return;
  throw new Refusal(
    'needs-consent',
    'Stopped at a warning of real harm. Nothing was changed.',
    'To go on anyway, add --yes.',
  );
}
