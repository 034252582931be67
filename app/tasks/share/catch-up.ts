import { configuredMergeFlags, emptyPlan } from '../../engine/plans/create';
import type { Session } from '../../engine/session';
import type { CommitInfo } from '../../git/history/commit-info';
import { Remote } from '../../git/repository/remotes';
import type { Repository } from '../../git/repository/repository';
import type { Snapshot } from '../../git/repository/snapshot';
import { Memo } from '../../model/collections/memo';
import type { FileChange } from '../../model/git/changes';
import { ancestorsIn } from '../../model/git/graph';
import { isOid, type Oid } from '../../model/git/oid';
import { matcher } from '../../model/git/patterns';
import { isTag, valueOf } from '../../model/git/refs';
import { isSafePath } from '../../model/git/safe-path';
import type { CallContext } from '../../model/host/call';
import { base, isMerge, onCommit, stepsById, stepsUnder } from '../../model/plan/graph';
import type { CatchUpChoices, Placement, Plan, Step, Target } from '../../model/plan/schema';
import { type Problem, sure } from '../../model/refusals/refusal';
import { advice, type Warning } from '../../model/refusals/warning';
import { movedPath } from '../../model/rules/paths';
import type { Behind, Doubt } from '../../model/share/catch-up';
import { listOf, shortId, shortRef, show } from '../../model/text/show';
import { describeBehind, findBehind, type Stranded } from './behind';
import { filesRepeating } from './infer/contents';
import { convertsEndings } from './infer/conversions';
import { changesMadeBy, linesAt } from './infer/difference';
import { describeInferred, type Inferred, inferRewrite } from './infer/infer';
import { NewPlaces } from './new-places';
import { type OwnFiles, patternsToIgnore, ruleOwnFiles, sharedIgnoreFile } from './own-files';

export interface CatchUp {
  behind: Behind;
  /** What the rewrite did, in words. */
  inferred: string[];
  doubts: Doubt[];
  /** Whether the rewrite formatted files that this clone's own commits change too. */
  asksFormatter: boolean;
  plan: Plan;
}

/** Comparing the two histories is most of the work, and the user's choices do not change it. */
const comparisons = new WeakMap<Session, Memo<Inferred>>();

/**
 * The one plan that moves every branch, tag and stash onto a server's rewritten history, as of the last fetch. It counts
 * as a plan of `branch`. Null where there is nothing to move.
 */
export async function planCatchUp(
  session: Session,
  { remote, branch, choices }: { remote: string; branch: string; choices: CatchUpChoices },
  call: CallContext,
): Promise<CatchUp | null> {
  const { repository } = session;
  const { store } = repository;
  const snapshot = await session.snapshot();
  const { refs, config } = snapshot;
  const stranded = await findBehind(session, Remote.named(config, remote), call);
  const behind = describeBehind(stranded);
  if (!behind) return null;
  const { ranges, graph } = stranded.replaced;
  const { tip: newTip, branch: rewritten, old } = sure(ranges[0], 'rewritten branch');
  const memo = comparisons.get(session) ?? new Memo<Inferred>(1);
  comparisons.set(session, memo);
  const key = ranges.map((range) => [range.tip, range.old[0], range.old.length]).join();
  const inferred = await memo.share(key, call.signal, () => inferRewrite(repository, ranges, call));

  const held = ancestorsIn(graph, ...stranded.tips.map(({ commit }) => commit));
  const missing = inferred.missing.filter(({ oid }) => held.has(oid));
  const kept = missing.flatMap(({ oid }) => (choices.kept.includes(oid) ? oid : [])).reverse();
  const places = new NewPlaces(stranded, inferred.difference, kept);
  const { placements, tags, warnings } = placeRefs(snapshot, stranded, places, choices);
  const stashes = await Promise.all(
    stranded.stashes.map(async (oid) => ({ oid, to: places.beneath((await store.commit(oid)).parents[0] ?? oid) })),
  );

  const changesIn = async (commits: Oid[]): Promise<FileChange[]> =>
    (await Promise.all(commits.map((oid) => changesMadeBy(store, oid)))).flat();
  const sources = places.steps.flatMap((step) =>
    step.source && !isMerge(step) && !kept.includes(step.source) ? step.source : [],
  );
  const changes = await changesIn([...sources, ...stranded.stashes]);
  const keptPaths = (await changesIn(kept)).flatMap(({ path }) => (inferred.removals.isCertain(path) ? [] : path));
  const files = await ruleOwnFiles(store, inferred, changes, {
    ...choices,
    kept: [...choices.kept.filter((each) => !isOid(each) && isSafePath(each)), ...keptPaths],
  });
  const rules = [...files.rules, ...(await sharedIgnoreFile(store, changes, newTip))];
  const doubts = doubtsAbout(
    missing,
    files.doubtful.filter((path) => !keptPaths.includes(path)),
  );

  const staying = changes.filter(({ path }) => !files.goes(path));
  const repeating = await filesRepeating(store, staying, inferred.unsureReplacements);
  if (repeating.length) warnings.push(repeatsReplacedText(repeating));

  if (inferred.profileProblem) warnings.push(profilePassedOver(inferred.profileProblem));

  const isFormatted = matcher(inferred.formatted);
  const unformatted = [
    ...new Set(staying.flatMap(({ path, to }) => (to && isFormatted(movedPath(path, inferred.moves)) ? path : []))),
  ];
  if (unformatted.length && !choices.formatter) warnings.push(needsFormatter(unformatted));

  const checkedOut = placements.find(({ ref }) => ref === refs.current);
  const newHead = checkedOut && repository.location.workTree ? commitBeneath(places.steps, checkedOut.to) : null;
  const ignored = refs.head && newHead ? await patternsToIgnore(store, inferred, files, refs.head, newHead) : [];
  const staged = refs.head && newHead ? await stagedPaths(repository, refs.head) : [];
  if (staged.some(files.goes)) warnings.push(stagesRemovedFiles(staged.filter(files.goes)));
  const [before, after] = await Promise.all(
    [old[0], newTip].map(async (oid) => (await linesAt(store, oid, '.gitattributes')).filter(convertsEndings).join()),
  );
  const flags = new Set([...configuredMergeFlags(config), ...(after && after !== before ? ['renormalize'] : [])]);

  const plan: Plan = {
    ...planOfBranch(branch, valueOf(refs, branch), places, placements),
    rules: [
      {
        kind: 'graft',
        target: stranded.server.remote.fetchedAs(rewritten) ?? rewritten,
        passes: rules.length ? [rules] : [],
        leftOut: [],
      },
    ],
    mergeOptions: flags.size ? { flags: [...flags] } : {},
    catchUp: {
      remote,
      choices,
      tags,
      stashes,
      normalizes: Boolean(after),
      ignored,
      warnings: [
        ...warnings,
        ...warningsAbout(
          stranded,
          doubts.filter((doubt) => !choices.kept.includes(doubt.key)),
          files,
          ignored,
        ),
      ],
    },
  };
  return { behind, inferred: describeInferred(inferred), doubts, asksFormatter: unformatted.length > 0, plan };
}

type Details = NonNullable<Plan['catchUp']>;

function placeRefs(
  { refs, busyElsewhere }: Snapshot,
  { server, replaced, tips, own }: Stranded,
  places: NewPlaces,
  { staysPut }: CatchUpChoices,
): { placements: Placement[]; tags: Details['tags']; warnings: Warning[] } {
  const warnings: Warning[] = [];
  const branches = tips.filter(({ name }) => {
    const folder = busyElsewhere.get(name);
    const message = `${shortRef(name)} stays on the old history, because it is checked out in ${folder}. Catch up there too.`;
    if (folder) warnings.push(advice('stays-behind', message));
    return !isTag(name) && !folder;
  });
  const isOld = (oid: Oid): boolean => own.has(oid) || replaced.commits.has(oid);
  const ends = new Map<string, Oid>();
  for (const range of staysPut ? [] : replaced.ranges) {
    for (const { name, commit } of branches) {
      if (server.remote.destinationOf(name, refs.current) !== range.branch || isOld(range.tip)) continue;
      ends.set(name, range.tip);
      places.follow(commit, range.tip);
    }
  }
  const placements = branches.map(({ name, oid }) => ({ ref: name, from: oid, to: places.of(oid, ends.get(name)) }));
  const tags = tips
    .filter(({ name }) => isTag(name))
    .map(({ name, oid: from, commit }) => {
      const theirs = server.tags.get(name);
      if (!theirs || isOld(theirs.peeled)) return { name, from, object: from, to: places.of(commit) };
      return { name, from, object: theirs.oid, to: onCommit(theirs.peeled) };
    });
  return { placements, tags, warnings };
}

/** The steps and placements as a plan of one branch, which moves from its old base onto its new one. */
function planOfBranch(branch: string, tip: Oid | null, places: NewPlaces, all: Placement[]): Plan {
  const plan = { ...emptyPlan(branch, tip), steps: places.steps, placements: all.filter(({ ref }) => ref !== branch) };
  const head = all.find(({ ref }) => ref === branch)?.to;
  if (!tip || !head) return plan;
  const [start, onto] = [places.firstParents(tip).at(-1) ?? tip, commitBeneath(places.steps, head)];
  const own = stepsUnder(stepsById(places.steps), head);
  const rebased = (target: Target): Target => (target.kind === 'commit' && target.oid === onto ? base : target);
  return {
    ...plan,
    scope: { ...plan.scope, start, base: start, onto },
    steps: places.steps.map((step) => (own.has(step.id) ? { ...step, parents: step.parents.map(rebased) } : step)),
    head: rebased(head),
  };
}

/** The commit of the new history that a place is built on. */
function commitBeneath(steps: readonly Step[], place: Target): Oid | null {
  const byId = stepsById(steps);
  let target: Target | undefined = place;
  while (target?.kind === 'step') target = byId.get(target.id)?.parents[0];
  return target?.kind === 'commit' ? target.oid : null;
}

function doubtsAbout(commits: readonly CommitInfo[], paths: readonly string[]): Doubt[] {
  return [
    ...commits.map(({ oid, subject, author }) => ({
      key: oid,
      title: `“${subject}” (${shortId(oid)})`,
      why: `This commit by ${author.name} was on the server, and is not in the new history.`,
    })),
    ...paths.map((path) => ({
      key: path,
      title: show(path),
      why: 'You changed this file, and it looks like those that were removed.',
    })),
  ];
}

function warningsAbout(
  {
    server: {
      remote: { name: remote },
    },
    replaced,
  }: Stranded,
  open: readonly Doubt[],
  { dropped, doubtful }: OwnFiles,
  ignored: readonly string[],
): Warning[] {
  const warnings: Warning[] = [];
  if ([...replaced.commits.values()].includes('unsure')) {
    const message = `Some of your commits were never on ${remote} in this form, and give way to its version of them. Any rewrite of those that you made here is taken back. If yours are the right ones, publish them instead.`;
    warnings.push({ code: 'rewrite-unsure', message, harm: true });
  }
  if (open.length) {
    const message = `Left out, since the new history seems to have done away with ${open.length > 1 ? 'them' : 'it'}: ${listOf(
      open.map(({ title }) => title),
      8,
    )}.`;
    warnings.push({ code: 'catch-up-leaves-out', message, harm: true });
  }
  const certain = dropped.filter((path) => !doubtful.includes(path));
  if (certain.length)
    warnings.push(advice('changes-removed', `Your changes to removed files are left out: ${listOf(certain, 6)}.`));
  if (ignored.length)
    warnings.push(
      advice('ignored-here', `Removed files stay on disk, and this clone ignores them: ${listOf(ignored, 6)}.`),
    );
  return warnings;
}

function repeatsReplacedText(paths: readonly string[]): Warning {
  const message = `The rewrite changed a text that your own work adds again, in ${listOf(paths.map(show), 6)}. It stays there. If it is a secret, take it out with Replace text before you publish.`;
  return { code: 'repeats-replaced-text', message, harm: true };
}

function profilePassedOver({ code, message, cure }: Problem): Warning {
  return advice(code, `${message} So its patterns do not count for your own files. ${cure}`);
}

function needsFormatter(paths: readonly string[]): Warning {
  const message = `The rewrite formatted the files, and your changes to ${listOf(paths.map(show), 4)} are not, so they can conflict. Name the same formatter to have them follow.`;
  return advice('needs-formatter', message);
}

function stagedPaths({ git }: Repository, head: Oid): Promise<string[]> {
  return git.records(['diff-index', '--cached', '--name-only', '--no-renames', '--diff-filter=AMT', '-z', head]);
}

function stagesRemovedFiles(paths: readonly string[]): Warning {
  const message = `Your next commit would bring back what the rewrite removed, because you have staged ${listOf(paths.map(show), 6)}. Unstage that first, with "git restore --staged FILE": your edits stay on disk.`;
  return { code: 'removed-file-staged', message, harm: true };
}
