import { createInterface } from 'node:readline/promises';
import type { Session } from '../api/session';
import { applyPlan, checkApply } from '../apply/apply';
import { refMovesOf } from '../journal/summary';
import { setScope } from '../plan/edit';
import { savePlan } from '../plan/saved';
import type { Plan } from '../plan/schema';
import { describeCause } from '../preview/describe';
import type { Preview, Warning } from '../preview/types';
import { Refusal } from '../refusal';
import { requireNoOperation } from '../repository/operation';
import { count, listOf, shortId } from '../text/show';
import { givenPath, type CommonOptions } from './common';
import { describeMove, refusedBy, tell, type Report } from './report';

/** Previews a plan and applies it, exactly as the window would. */
export async function runPlan(
  session: Session,
  given: Plan,
  options: CommonOptions,
  hookArguments?: string[],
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
  if (preview.status === 'unchanged')
    return { status: 'unchanged', warnings, lines: ['Nothing to do: the history is like that already.'] };
  try {
    const summary = [...preview.moves.map(describeMove), finalFiles(preview)];
    if (options.dryRun) {
      warnings.push(...(await checkApply(repository, snapshot, outcome)));
      return {
        status: 'ready',
        refs: preview.moves,
        warnings,
        lines: [`Ready to apply. ${preview.title}`, ...summary],
      };
    }
    if (!options.yes) await requireConsent(warnings.filter(({ harm }) => harm));
    const { operation, notices } = await applyPlan(repository, snapshot, plan, outcome, hookArguments);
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

async function requireConsent(harms: Warning[]): Promise<void> {
  if (!harms.length) return;
  if (process.stdin.isTTY && process.stderr.isTTY) {
    for (const { message } of harms) tell(message);
    const terminal = createInterface({ input: process.stdin, output: process.stderr });
    const answer = await terminal.question('Apply anyway? [y/N] ').finally(() => terminal.close());
    if (/^y(es)?$/i.test(answer.trim())) return;
  }
  throw new Refusal(
    'needs-consent',
    'Stopped at a warning of real harm. Nothing was changed.',
    'To go on anyway, add --yes.',
  );
}
