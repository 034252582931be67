import { recoveryOf } from '../../engine/apply/recover';
import { reverse, type Direction } from '../../engine/apply/undo';
import { nextToRedo, nextToUndo, readJournal } from '../../engine/journal/journal';
import { refMovesOf } from '../../engine/journal/summary';
import type { Session } from '../../engine/session';
import type { CommonOptions } from './common';
import { describeMove, tell, type Report } from './report';

export async function undoOrRedo(
  { repository }: Session,
  direction: Direction,
  options: CommonOptions,
): Promise<Report> {
  // What was asked for has just come about by itself. To go on would take back one operation more than was meant.
  const recovery = recoveryOf(repository);
  const standsApplied = recovery?.verb === 'undo' ? !recovery.finished : recovery?.finished;
  if (standsApplied === (direction === 'redo')) {
    return {
      status: 'unchanged',
      lines: [`That was the ${direction}. For one more, run "respin ${direction}" again.`],
    };
  }
  const operation = (direction === 'undo' ? nextToUndo : nextToRedo)(readJournal(repository));
  if (!operation) return { status: 'unchanged', lines: [`Nothing to ${direction}.`] };
  const { effects, notices } = await reverse(repository, operation.id, direction, options.dryRun);
  notices.forEach(tell);
  const refs = refMovesOf(effects);
  const heading = options.dryRun ? `Ready to ${direction}.` : direction === 'undo' ? 'Undone.' : 'Redone.';
  const lines = [`${heading} ${operation.title}`, ...refs.map(describeMove)];
  return { status: options.dryRun ? 'ready' : 'applied', refs, extra: { operation: operation.id }, lines };
}
