import { commitInfo, type CommitInfo } from '../../../git/history/commit-info';
import { describeAll, pairUp } from '../../../git/history/twins';
import { isAncestor, mergeBase } from '../../../git/repository/ancestry';
import { isOid, type Oid } from '../../../model/git/oid';
import { isRemote, nameOnRemote } from '../../../model/git/refs';
import { count, listOf, shortRef } from '../../../model/text/show';
import { Builder } from '../../build/builder';
import type { CheckContext, Checker, Found } from './context';

/** A warning of the preview as a finding. Its fix starts the plan after the newest commit that `isMeant`. */
async function sparing(
  { outcome, plan, session }: CheckContext,
  code: string,
  isMeant: (commit: Oid) => boolean | Promise<boolean>,
): Promise<Found[]> {
  const warning = outcome.preview.warnings.find((each) => each.code === code);
  if (!warning) return [];
  const found = { message: warning.message };
  // Rules, and a new base, rewrite those commits wherever the plan starts.
  if (plan.rules.length || plan.scope.onto !== plan.scope.base) return [found];
  for (const { oid: commit } of await session.previewer.walks.range(plan.scope.tip, plan.scope.start)) {
    if (await isMeant(commit)) {
      return [{ ...found, fix: { label: 'Leave those commits alone', kind: 'spare', commit } }];
    }
  }
  return [found];
}

/** The commits of `formerTips` that the series has in another form, because a rewrite was applied since. */
async function replacedSince({ session, tip, commits, call }: CheckContext, formerTips: Oid[]): Promise<CommitInfo[]> {
  const { store } = session.repository;
  const others = formerTips.filter((former) => former !== tip);
  if (!tip || !others.length || !commits.length) return [];
  const old = await describeAll(store, await session.previewer.walks.between(others, [tip]), call);
  const twins = await pairUp(store, old, commits);
  return old.filter(({ oid }) => twins.has(oid));
}

/** Where the branch has stood lately, newest first. */
async function loggedTips({ session, plan }: CheckContext): Promise<Oid[]> {
  const args = ['rev-list', '--walk-reflogs', '-n20', plan.scope.branch, '--'];
  return (await session.repository.git.lines(args, { expect: 'any' })).filter(isOid);
}

export const published: Checker = async (context) => {
  const { session, refs, plan } = context;
  const planned = await sparing(context, 'published', await session.previewer.walks.publishedTest(refs));
  if (planned.length) return planned;
  const { branch } = plan.scope;
  const copies = [...refs.all.values()].filter(({ name }) => isRemote(name) && nameOnRemote(name) === shortRef(branch));
  const found: Found[] = [];
  for (const { name, oid } of copies) {
    const replaced = await replacedSince(context, [oid]);
    const message = `This branch replaces ${count(replaced.length, 'commit')} of ${shortRef(name)}. Anyone with a copy will need to fetch the new history.`;
    if (replaced.length) found.push({ message });
  }
  return found;
};

export const otherAuthor: Checker = async (context) => {
  const { session } = context;
  const email = (await session.snapshot()).user?.email.toLowerCase();
  const isForeign = ({ author }: CommitInfo): boolean => author.email.toLowerCase() !== email;
  const planned = await sparing(context, 'other-author', async (oid) =>
    isForeign(await commitInfo(session.repository.store, oid)),
  );
  if (planned.length || !context.commits.some(isForeign)) return planned;
  const replaced = (await replacedSince(context, await loggedTips(context))).filter(isForeign);
  const names = listOf([...new Set(replaced.map(({ author }) => author.name))]);
  return replaced.length
    ? [{ message: `This branch has ${count(replaced.length, 'commit')} by ${names} in a rewritten form.` }]
    : [];
};

export const retest: Checker = async (context) => {
  const tips = context.commits.length ? await tipsSinceMove(context) : null;
  const builder = Builder.of(context.session.repository);
  if (!tips || (await Promise.all(tips.map((tip) => builder.hasPassed(tip)))).includes(true)) return [];
  const message = 'These commits moved to a new base, and no build of them has passed since.';
  return [{ message, fix: { label: 'Build', kind: 'build' } }];
};

/** The tips that the branch has had since the plan, or by its reflog anything else, moved it to another base. */
async function tipsSinceMove(context: CheckContext): Promise<Oid[] | null> {
  const { session, plan, tip, upstream } = context;
  const { repository } = session;
  if (!tip) return null;
  if (plan.scope.onto !== plan.scope.base) return [tip];
  // Under rules, the reflog's commits and the upstream's are of different histories.
  if (!upstream || plan.rules.length) return null;
  const base = await mergeBase(repository, tip, upstream.commit);
  const since = [tip];
  for (const former of await loggedTips(context)) {
    const formerBase = await mergeBase(repository, former, upstream.commit);
    if (formerBase === base) since.push(former);
    // Merging the upstream changes the base too, but moves no commit.
    else return (await isAncestor(repository, former, tip)) || formerBase === former ? null : since;
  }
  return null;
}
