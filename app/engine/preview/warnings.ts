import { isDeepStrictEqual } from 'node:util';
import { isSigned } from '../../git/objects/commit';
import type { ObjectStore } from '../../git/objects/store';
import type { Snapshot } from '../../git/repository/snapshot';
import { signsCommits } from '../../git/signing/settings';
import { parseIdentity } from '../../model/git/identity';
import type { Oid } from '../../model/git/oid';
import { isRemote } from '../../model/git/refs';
import { folds, isCopy } from '../../model/plan/graph';
import type { Plan } from '../../model/plan/schema';
import type { Follower, StepResult } from '../../model/preview/types';
import type { Warning } from '../../model/refusals/warning';
import { count, listOf, shortRef, show } from '../../model/text/show';
import type { Walks } from './walks';

export interface Changes {
  plan: Plan;
  steps: StepResult[];
  followers: Follower[];
  /** Old commits that steps rewrite or drop. */
  bySteps: Oid[];
  /** Old commits that rules rewrite or drop. */
  byRules: Oid[];
  /** Commits of the range that no step mentions. */
  unlisted: Oid[];
}

const are = (n: number): string => (n === 1 ? 'is' : 'are');

/** What the user should know about the commits that a plan replaces. */
export async function warningsFor(
  store: ObjectStore,
  walks: Walks,
  snapshot: Snapshot,
  changes: Changes,
): Promise<Warning[]> {
  const { plan, steps, followers, bySteps, byRules, unlisted } = changes;
  const { refs, user } = snapshot;
  const warnings: Warning[] = [];
  const warn = (code: string, harm: boolean, commits: Oid[], message: (n: number) => string): void => {
    if (commits[0]) warnings.push({ code, harm, commit: commits[0], message: message(commits.length) });
  };
  const replaced = [...new Set([...bySteps, ...byRules])];
  const commits = new Map(await Promise.all(replaced.map(async (oid) => [oid, await store.commit(oid)] as const)));

  const remotes = listOf([...new Set([...refs.all.keys()].filter(isRemote).map((name) => name.split('/')[2] ?? ''))]);
  warn(
    'published',
    true,
    replaced.length ? replaced.filter(await walks.publishedTest(refs)) : [],
    (n) =>
      `${count(n, 'commit')} that this replaces ${are(n)} already on ${remotes}. Anyone with a copy will need to fetch the new history.`,
  );
  const dropped = new Set(steps.flatMap(({ source, commit }) => (commit ? [] : [source])));
  const signed = [...commits].flatMap(([oid, commit]) =>
    isSigned(commit) && !dropped.has(oid) && !signsCommits(snapshot.config) ? [oid] : [],
  );
  warn(
    'signatures-lost',
    true,
    signed,
    (n) => `${count(n, 'signed commit')} will no longer be signed: a signature fits the old commit only.`,
  );

  const authorOf = (oid: Oid): { name: string; email: string } => parseIdentity(commits.get(oid)?.author ?? '');
  const foreign = [...new Set(bySteps)].filter(
    (oid) => authorOf(oid).email.toLowerCase() !== user?.email.toLowerCase(),
  );
  const reattributed = reattributedBy(plan, (oid) => commits.get(oid)?.author ?? '');
  const changed = foreign.filter((oid) => reattributed.has(oid)).length;
  const names = listOf([...new Set(foreign.map((oid) => authorOf(oid).name))]);
  warn(
    'other-author',
    false,
    foreign,
    (n) =>
      `This changes ${count(n, 'commit')} by ${names}. ${changed ? `The plan gives ${changed} of them another author or date.` : 'Each keeps its author and date.'}`,
  );

  const inState = (wanted: string): Oid[] =>
    steps.flatMap(({ state, source }) => (source && state === wanted ? [source] : []));
  const subjects = (oids: Oid[]): string =>
    listOf(oids.map((oid) => `"${steps.find(({ source }) => source === oid)?.subject}"`));
  const ruled = new Set(byRules);
  const emptied = inState('empty').filter((oid) => !ruled.has(oid));
  warn(
    'becomes-empty',
    false,
    emptied,
    (n) => `${count(n, 'commit')} would change nothing any more, and ${are(n)} left out: ${subjects(emptied)}.`,
  );
  warn(
    'already-upstream',
    false,
    inState('upstream'),
    (n) => `${count(n, 'commit')} ${are(n)} in the new base already, and left out.`,
  );
  const made = new Set(steps.flatMap(({ id, commit }) => (commit ? id : [])));
  warn(
    'merge-edits-kept',
    false,
    plan.steps.flatMap(({ id, keptFrom }) => (keptFrom && made.has(id) ? keptFrom : [])),
    (n) => `${count(n, 'flattened merge')} had edits of ${n === 1 ? 'its' : 'their'} own. An added commit keeps them.`,
  );
  warn('not-listed', false, unlisted, (n) => `${count(n, 'commit')} ${are(n)} not in the list, and so dropped.`);

  const { branch } = plan.scope;
  // A graft leaves the old history behind on purpose, and warns of what matters itself.
  const isGraft = plan.rules.some(({ kind }) => kind === 'graft');
  const below = isGraft ? [] : await walks.leftBehind(plan.scope);
  warn(
    'left-behind',
    false,
    below.map(({ oid }) => oid),
    (n) =>
      `${shortRef(branch)} loses ${count(n, 'older commit')} that ${are(n)} neither in the plan nor in the new base.`,
  );

  for (const { ref, busyIn } of followers) {
    if (!busyIn || !plan.scope.follow.includes(ref)) continue;
    const message = `${shortRef(ref)} stays on the old history, because it is checked out in ${busyIn}.`;
    warnings.push({ code: 'checked-out-elsewhere', harm: false, message });
  }
  return warnings;
}

/** The commits whose author line really changes. A squashed commit takes that of the one it joins, whatever its own. */
function reattributedBy({ steps }: Plan, authorLineOf: (commit: Oid) => string): Set<Oid> {
  return new Set(
    steps.flatMap((step) => {
      const { source, author, action } = step;
      if (!source || !author || action === 'drop' || folds(action) || isCopy(step)) return [];
      const { name, email, time, zone } = parseIdentity(authorLineOf(source));
      const before = { name: show(name), email: show(email), time: `${time} ${zone}` };
      return isDeepStrictEqual({ ...before, ...author }, before) ? [] : source;
    }),
  );
}
