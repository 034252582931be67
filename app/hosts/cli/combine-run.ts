import { describeFolder } from '../../engine/joins/past';
import { emptyPlan, requireTip } from '../../engine/plans/create';
import type { Session } from '../../engine/session';
import type { Copy, Rule } from '../../model/rules/schema';
import { count } from '../../model/text/show';
import { readCopy, withCopies } from '../../tasks/combine/copies';
import { isAddress, readOlder } from '../../tasks/combine/older';
import { findMove, firstCommit } from '../../tasks/combine/suggest-join';
import { givenPath, type CommonOptions } from './common';
import type { Report } from './report';
import { runPlan } from './run-plan';

export interface SpliceOptions extends CommonOptions {
  at?: string;
  move?: boolean;
  dropRepeat?: boolean;
}

export async function splice(session: Session, given: string, options: SpliceOptions): Promise<Report> {
  const { repository } = session;
  const { store } = repository;
  const { refs } = await session.snapshot();
  const tip = requireTip(refs, refs.current);
  const { older, at } = await readOlder(session, isAddress(given) ? given : givenPath(options, given), {}, options.at);
  const found = await findMove(store, await store.treeOf(at), await store.treeOf(await firstCommit(repository, tip)));
  const move = options.move ? found : null;
  const rule: Rule = {
    kind: 'splice',
    older,
    branch: older.current,
    at,
    move,
    dropRepeat: Boolean(options.dropRepeat),
  };
  const report = await runPlan(session, { ...emptyPlan(refs.current, tip), rules: [rule] }, options);
  if (!found || move) return report;
  const message = `The project was in ${describeFolder(found.from)} and is now in ${describeFolder(found.to)}. With --move, that gets a commit of its own.`;
  return { ...report, warnings: [...(report.warnings ?? []), { code: 'project-moved', message }] };
}

export async function importCopies(session: Session, sources: string[], options: CommonOptions): Promise<Report> {
  const { refs } = await session.snapshot();
  const copies: Copy[] = [];
  for (const source of sources) copies.push(await readCopy(session.repository, givenPath(options, source), {}));
  const report = await runPlan(session, await withCopies(session, emptyPlan(refs.current, refs.head), copies), options);
  const listing = copies.flatMap(({ name, files, leftOut }) => [
    `${name}: ${count(files, 'file')}`,
    ...leftOut.map(({ path, why }) => `  left out ${path} (${why})`),
  ]);
  return {
    ...report,
    lines: report.lines && [...listing, ...report.lines],
    extra: { ...report.extra, copies: copies.map(({ name, files, leftOut }) => ({ name, files, leftOut })) },
  };
}
