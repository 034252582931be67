import { Builder } from '../../build/builder';
import { commitInfo } from '../../history/commit-info';
import { isOid, type Oid } from '../../objects/oid';
import { isAncestor, mergeBase } from '../../repository/ancestry';
import type { Checker, CheckContext, Found } from './context';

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

export const published: Checker = async (context) =>
  sparing(context, 'published', await context.session.previewer.walks.publishedTest(context.refs));

export const otherAuthor: Checker = async (context) => {
  const { session } = context;
  const email = (await session.snapshot()).user?.email.toLowerCase();
  const isForeign = async (oid: Oid): Promise<boolean> =>
    (await commitInfo(session.repository.store, oid)).author.email.toLowerCase() !== email;
  return sparing(context, 'other-author', isForeign);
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
  const logged = await repository.git.lines(['rev-list', '--walk-reflogs', '-n20', plan.scope.branch, '--'], {
    expect: 'any',
  });
  for (const former of logged.filter(isOid)) {
    const formerBase = await mergeBase(repository, former, upstream.commit);
    if (formerBase === base) since.push(former);
    // Merging the upstream changes the base too, but moves no commit.
    else return (await isAncestor(repository, former, tip)) || formerBase === former ? null : since;
  }
  return null;
}
