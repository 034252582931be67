import type { Session } from '../../engine/session';
import { requireNoOperation } from '../../git/repository/operation';
import { Remote } from '../../git/repository/remotes';
import { isOid } from '../../model/git/oid';
import { Refusal } from '../../model/refusals/refusal';
import { describeRewrite, describeStranded, type Doubt } from '../../model/share/catch-up';
import { listOf, shortRef } from '../../model/text/show';
import { planCatchUp } from '../../tasks/share/catch-up';
import { fetchNews } from '../../tasks/share/fetch';
import type { CommonOptions } from './common';
import { type Report, tell } from './report';
import { runPlan } from './run-plan';

export interface CatchUpOptions extends CommonOptions {
  keep?: string[];
  stayPut?: boolean;
  formatter?: string;
}

export async function catchUpWith(
  session: Session,
  given: string | undefined,
  options: CatchUpOptions,
): Promise<Report> {
  await requireNoOperation(session.repository);
  const { config, refs } = await session.snapshot();
  const remote = given ?? Remote.usual(config, refs.current, 'fetch')?.name ?? 'origin';
  // Without the server's commits there is nothing to try, so a dry run fetches too.
  const { movedTags } = await fetchNews(session, remote, {});
  const formatter = options.formatter?.trim() || undefined;
  // To type it is to consent.
  if (formatter) session.previewer.rewriter.filters.allow(formatter);
  const request = {
    remote,
    branch: refs.current,
    choices: { kept: [], staysPut: Boolean(options.stayPut), formatter },
  };
  const usual = await planCatchUp(session, request, {});
  if (!usual) {
    const moved = {
      code: 'tags-moved',
      message: `${remote} has moved ${listOf(movedTags.map(shortRef))}. Yours stay as they are.`,
    };
    return {
      status: 'unchanged',
      warnings: movedTags.length ? [moved] : [],
      lines: [`Nothing here is on a history that ${remote} has replaced.`],
    };
  }
  const kept = (options.keep ?? []).map((name) => doubtNamed(usual.doubts, name));
  const { behind, inferred, doubts, asksFormatter, plan } =
    (kept.length && (await planCatchUp(session, { ...request, choices: { ...request.choices, kept } }, {}))) || usual;
  tell([describeRewrite(behind), ...inferred.map((line) => `  ${line}`), describeStranded(behind)].join('\n'));
  if (doubts.length > kept.length) tell('To keep a commit or file that is left out, name it with --keep.');
  if (asksFormatter && !formatter) tell('To format your own commits too, name the command with --formatter.');
  const report = await runPlan(session, plan, options);
  return { ...report, extra: { ...report.extra, inferred, doubts } };
}

function doubtNamed(doubts: readonly Doubt[], name: string): string {
  const [found, other] = doubts.filter(
    ({ key }) => key === name || (isOid(key) && name.length >= 4 && key.startsWith(name)),
  );
  if (found && !other) return found.key;
  throw new Refusal(
    'usage',
    `--keep ${name} does not name one of the commits or files that are in doubt. Nothing was changed.`,
    '"respin catch-up --dry-run" lists them.',
  );
}
