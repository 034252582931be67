import { emptyPlan, requireTip } from '../../engine/plans/create';
import { removedBy } from '../../engine/preview/ground';
import { isSought, reviseCommit } from '../../engine/rules/revise-message';
import type { Session } from '../../engine/session';
import type { Commit } from '../../git/objects/commit';
import { listFiles } from '../../git/objects/tree-walk';
import { requireNoOperation } from '../../git/repository/operation';
import type { Repository } from '../../git/repository/repository';
import type { Snapshot } from '../../git/repository/snapshot';
import { recommendedRules, yieldTo } from '../../model/cleanup/recommended';
import type { Diagnosis, EndingsReport, Secret } from '../../model/cleanup/types';
import type { Oid } from '../../model/git/oid';
import { isBranch, type Refs } from '../../model/git/refs';
import { droppedCommits, idPairs, type Rewrite } from '../../model/git/rewrite';
import type { Problem } from '../../model/refusals/refusal';
import { allBehaviours, behaviourOf, isCleanup, rulesOf } from '../../model/rules/kinds';
import type { Rule } from '../../model/rules/schema';
import { asIfCopied, withRemoteBranches } from '../../model/share/remote-branches';
import { Cleaner } from '../../tasks/cleanup/cleaner';
import { teamProfileOf } from '../../tasks/cleanup/corrections';
import { lineEndingsRule } from '../../tasks/cleanup/endings';
import { otherNamesStay } from '../../tasks/cleanup/other-names';
import { idsAreProvisional, saveIdMap } from '../../tasks/cleanup/save';
import { givenRules, type RuleOptions } from './cleanup-rules';
import { describeDiagnosis, describeSummary, diagnosisData } from './cleanup-text';
import { givenPath } from './common';
import { runCopy } from './copy-run';
import type { Report } from './report';
import { type Run, runPreviewed, withOptions } from './run-plan';

export interface CleanupOptions extends RuleOptions {
  auto?: boolean;
  eol?: boolean;
  idMap?: string;
  into?: string;
  remoteBranches?: boolean;
}

/** The rules to run, and what was found on the way to them. */
interface Chosen {
  rules: Rule[];
  isAuto: boolean;
  diagnosis: Diagnosis | null;
  endings: EndingsReport | null;
  /** Why the diagnosis has no findings, if the team's profile is to blame. */
  problem: Problem | null;
}

export async function cleanup(session: Session, options: CleanupOptions): Promise<Report> {
  const { repository } = session;
  await requireNoOperation(repository);
  const snapshot = await session.snapshot();
  const { refs } = snapshot;
  const branch = branchToClean(repository, refs);
  const tip = requireTip(refs, branch);
  const cleaner = Cleaner.of(session.previewer.rewriter);
  const examined = { ...snapshot, refs: asIfCopied(refs, () => Boolean(options.remoteBranches)) };
  const chosen = await chooseRules(session, examined, tip, options);
  const { rules, diagnosis, endings } = chosen;

  const local = withOptions({ ...emptyPlan(branch, tip), rules }, options);
  const plan = options.remoteBranches ? withRemoteBranches(local, [...refs.all.values()]) : local;
  // Git looks for renames in a process of its own meanwhile. With a diagnosis, the summary has them.
  const naming = diagnosis ? null : cleaner.otherNames(plan, examined.refs, {});
  naming?.catch(() => undefined);
  const outcome = await session.previewer.preview(plan, snapshot, { willApply: !options.dryRun && !options.into });
  const isSound = !outcome.ruled.blockers.length;
  const summary = diagnosis && isSound ? await cleaner.summary(plan, refs, outcome, {}) : null;
  // Written before Apply as well, so that a file that cannot be written stops it.
  const idMap = options.idMap && isSound ? givenPath(options, options.idMap) : null;
  if (idMap) await saveIdMap(idMap, idPairs(outcome.rewrite));
  const otherNames = (isSound && (summary?.otherNames ?? (await naming))) || [];
  const secrets = options.dryRun ? await (await cleaner.secretScan(examined.refs, [], {})).finish({}) : [];
  const { report, written }: Run = options.into
    ? { report: await runCopy(session, plan, options.into, options) }
    : await runPreviewed(session, plan, outcome, options);
  if (idMap && written) await saveIdMap(idMap, idPairs(written));

  const dropped = await describeDropped(repository, outcome.rewrite, rules, secrets);
  const succeeded = report.status === 'applied' || report.status === 'ready';
  return {
    ...report,
    warnings: [
      ...(report.warnings ?? []),
      ...(idMap && !written && !options.into ? idsAreProvisional(snapshot.config) : []),
      ...otherNamesStay(otherNames),
      ...adviceOn(chosen),
    ],
    lines: [
      ...(diagnosis && options.dryRun ? describeDiagnosis(diagnosis, endings, secrets) : []),
      ...(succeeded ? describeSummary(summary, outcome, dropped) : []),
      ...(report.lines ?? []),
    ],
    extra: {
      ...report.extra,
      removed: removedBy(outcome.ruled),
      dropped: dropped.map(({ oid }) => oid),
      before: summary?.before,
      after: summary?.after,
      diagnosis: diagnosis && options.dryRun ? diagnosisData(diagnosis, endings, secrets) : undefined,
    },
  };
}

async function chooseRules(session: Session, examined: Snapshot, tip: Oid, options: CleanupOptions): Promise<Chosen> {
  const { repository } = session;
  const cleaner = Cleaner.of(session.previewer.rewriter);
  let rules = await givenRules(session, options);
  const isAuto = options.auto || (!rules.length && !options.eol);
  // The recommended rules need the profile, and a refusal should not wait for the files to be read.
  if (isAuto) await teamProfileOf(repository, examined.refs.head);
  // Explicit rules need no diagnosis, and reading every file's line endings is the slowest part of one.
  const wantsEndings = isAuto || (options.dryRun && options.eol);
  // First, so that threads read the files while the diagnosis is made.
  const endings = wantsEndings
    ? await cleaner.endings(examined, [], {}, rules.filter(isCleanup).map(behaviourOf))
    : null;
  const described = isAuto || options.dryRun ? await cleaner.describe(examined.refs, [], {}) : null;
  const diagnosis = described?.diagnosis ?? null;
  if (isAuto && diagnosis) {
    const removed = rulesOf(rules, 'remove').flatMap(({ patterns }) => patterns);
    rules = [...yieldTo(removed, recommendedRules(diagnosis, endings), diagnosis), ...rules];
    if (options.remove && !rules.includes(diagnosis.ignore)) rules.push(diagnosis.ignore);
  }
  if (options.eol && !rulesOf(rules, 'line-endings').length) {
    const { store } = repository;
    rules.push(await lineEndingsRule(repository, await listFiles(store, await store.treeOf(tip))));
  }
  return { rules, isAuto, diagnosis, endings, problem: described?.problem ?? null };
}

function adviceOn({ rules, isAuto, diagnosis, problem }: Chosen): { code: string; message: string }[] {
  const findings = isAuto ? (diagnosis?.findings.filter(({ recommended }) => recommended) ?? []) : [];
  const isIdle = rules.length > 0 && rules.every(({ kind }) => kind === 'keep');
  return [
    ...findings.flatMap(({ advice: message }) => (message ? [{ code: 'advice', message }] : [])),
    ...(problem
      ? [{ code: problem.code, message: `${problem.message} So no findings are listed. ${problem.cure}` }]
      : []),
    ...(isIdle ? [{ code: 'keep-alone', message: '--keep does nothing by itself. Add --auto or --remove.' }] : []),
  ];
}

function describeDropped(
  { store }: Repository,
  rewrite: Rewrite,
  rules: readonly Rule[],
  secrets: readonly Secret[],
): Promise<{ oid: Oid; commit: Commit }[]> {
  const behaviours = allBehaviours(rules);
  const telling = new Set(
    secrets.flatMap(({ places }) => places.flatMap(({ where, path }) => (where === 'message' ? path : []))),
  );
  return Promise.all(
    droppedCommits(rewrite).map(async (oid) => {
      const commit = reviseCommit(await store.commit(oid), behaviours);
      const isSecret = telling.has(oid) || isSought(commit.message, behaviours);
      return { oid, commit: isSecret ? { ...commit, message: '(not shown: it may hold a secret)' } : commit };
    }),
  );
}

/** A server's HEAD often names a branch that was never pushed, and rules cover every branch alike. */
function branchToClean({ location }: Repository, refs: Refs): string {
  return (!refs.head && !location.workTree && [...refs.all.keys()].find(isBranch)) || refs.current;
}
