import type { Session } from '../../engine/session';
import { Remote } from '../../git/repository/remotes';
import { problemOf, Refusal } from '../../model/refusals/refusal';
import { describeLeftovers } from '../../model/share/leftovers';
import { noteForColleagues } from '../../model/share/note';
import { describeOutgoing, type Outgoing } from '../../model/share/outgoing';
import { listOf, shortRef } from '../../model/text/show';
import { findLeftovers } from '../../tasks/share/leftovers';
import { publish, wouldRestore } from '../../tasks/share/publish';
import { reviewPublish } from '../../tasks/share/review';
import type { CommonOptions } from './common';
import { refusedBy, type Report } from './report';
import { agrees } from './run-plan';

/** Sends what the window would have ticked. */
export async function publishTicked(
  session: Session,
  given: string | undefined,
  options: CommonOptions,
): Promise<Report> {
  const { config, refs } = await session.snapshot();
  const remote = given ?? Remote.usual(config, refs.current, 'push')?.name ?? 'origin';
  const rows = await reviewPublish(session, remote, {});
  const chosen = rows.filter(({ ticked }) => ticked);
  const left = rows.filter(({ ticked }) => !ticked);
  const describe = (row: Outgoing): string => `${shortRef(row.name)}: ${describeOutgoing(row)}`;
  const warnings = left.map((row) => ({ code: 'not-published', message: `Not sent. ${describe(row)}` }));
  const extra = { outgoing: rows };

  // A ref that would not be sent anyway, such as a forgotten branch, does not hold up the others.
  const restoring = left.filter(
    ({ name, kind, restores }) => restores === 'others' && (kind !== 'new' || name === refs.current),
  );
  if (restoring.length) return { ...refusedBy(wouldRestore(remote, restoring)), extra };
  const unclean = left.filter(({ name, kind, bringsBack }) => bringsBack && (kind !== 'new' || name === refs.current));
  if (unclean.length && !chosen.length) return { ...refusedBy(wouldBringBack(unclean)), warnings, extra };
  const withheld = left.filter(({ kind }) => kind !== 'new');
  if (withheld.length && !chosen.length) return { ...refusedBy(wouldRemoveWork(withheld)), warnings, extra };
  if (!chosen.length) return { status: 'unchanged', warnings, extra, lines: [`Nothing to send to ${remote}.`] };

  const moves = chosen.map(({ target: name, from, to }) => ({ name, from, to }));
  const lines = chosen.map((row) => `  ${describe(row)}`);
  if (options.dryRun)
    return { status: 'ready', refs: moves, warnings, extra, lines: [`Ready to publish to ${remote}.`, ...lines] };
  const replacing = chosen.filter(({ kind }) => kind === 'replaces');
  try {
    if (replacing.length && !options.yes && !(await agrees([...lines, `Replace that on ${remote}?`].join('\n')))) {
      const message = `This replaces ${listOf(replacing.map(({ target }) => shortRef(target)))} on ${remote}. Nothing was sent.`;
      throw new Refusal('needs-consent', message, 'To go on, add --yes.');
    }
    await publish(session, remote, chosen, {});
  } catch (error) {
    const report = refusedBy(error);
    const isOpen = ['partly-published', 'push-unknown', 'unrecorded'].includes(report.error?.code ?? '');
    return { ...report, ...(isOpen && { status: 'unfinished' }), warnings, extra };
  }

  const replaced = replacing.flatMap(({ before }) => before ?? []);
  const leftovers = await findLeftovers(session, remote, replaced, {}).catch((error: unknown) => {
    warnings.push({
      code: 'not-checked',
      message: `It is published, but the server could not be asked again. ${problemOf(error).message}`,
    });
    return [];
  });
  for (const text of describeLeftovers(leftovers))
    warnings.push({ code: 'old-history-on-server', message: `Still leading to the old history. ${text}` });
  const note = noteForColleagues(remote, chosen);
  return {
    status: 'applied',
    refs: moves,
    warnings,
    extra: { ...extra, leftovers, note },
    lines: [`Published to ${remote}.`, ...lines, ...(note ? ['', 'Tell your colleagues:', '', note] : [])],
  };
}

function wouldRemoveWork(rows: readonly Outgoing[]): Refusal {
  return new Refusal(
    'would-remove-work',
    `Publishing ${listOf(rows.map(({ name }) => shortRef(name)))} could undo someone’s work. Nothing was sent.`,
    'Fetch, and bring that work into your history. To replace it on purpose, tick it in the window.',
  );
}

function wouldBringBack(rows: readonly Outgoing[]): Refusal {
  return new Refusal(
    'would-bring-back',
    `Publishing ${listOf(rows.map(({ name }) => shortRef(name)))} would bring back what was cleaned away. Nothing was sent.`,
    'Run that clean-up again. To send it on purpose, tick it in the window.',
  );
}
