import type { CommitInfo } from '../../../git/history/commit-info';
import { mergeBase, walk } from '../../../git/repository/ancestry';
import type { Oid } from '../../../model/git/oid';
import { isRemote, isTag, nameOnRemote } from '../../../model/git/refs';
import type { Fix } from '../../../model/review/catalogue';
import { count, listOf, shortId, shortRef } from '../../../model/text/show';
import { fromRaw } from '../../../system/text/raw';
import { oldHistoryRefs } from '../../cleanup/holders';
import { editFor } from '../fix';
import type { CheckContext, Checker, Found } from './context';

const mergesOf = ({ commits }: CheckContext): CommitInfo[] => commits.filter(({ parents }) => parents.length > 1);

function tagsOn({ refs }: CheckContext, commit: Oid): Oid[] {
  return [...refs.all.values()].flatMap((ref) => (isTag(ref.name) && ref.commit === commit ? ref.oid : []));
}

/** The merges that bring in a commit from outside the series, which is to say from the upstream. */
function backMerges(context: CheckContext): { merge: Oid; merged: Oid }[] {
  const own = new Set(context.commits.map(({ oid }) => oid));
  return mergesOf(context).flatMap(({ oid, parents }) => {
    const merged = parents.slice(1).find((parent) => !own.has(parent));
    return merged && context.upstream ? { merge: oid, merged } : [];
  });
}

function oneLine(context: CheckContext, label: string): Fix {
  return { label, kind: 'rebase', onto: backMerges(context).length ? context.after : null, flatten: true };
}

export const mergeCommit: Checker = (context) => {
  const fix = oneLine(context, 'Make one line');
  return mergesOf(context).map(({ oid }) => ({ commit: oid, message: 'It is a merge.', fix }));
};

export const backMerge: Checker = (context) => {
  const name = shortRef(context.upstream?.name ?? '');
  const fix = { label: `Move onto ${name} instead`, kind: 'rebase', onto: context.after, flatten: true } as const;
  return backMerges(context).map(({ merge }) => ({
    commit: merge,
    message: `It merges ${name} into this branch.`,
    fix,
  }));
};

export const behindUpstream: Checker = async ({ session, refs, plan, tip, upstream, commits, call }) => {
  const { repository } = session;
  if (!tip || !upstream || !commits.length) return [];
  // A plan that rewrites the upstream's own commits means to replace them, not to catch up with them.
  if (plan.steps.some(({ source }) => source === upstream.commit)) return [];
  const missing = (await walk(repository, [upstream.commit], [tip])).length;
  if (!missing) return [];
  const name = shortRef(upstream.name);
  // Moving onto that would bring back all that was cleaned away.
  const isOwnCopy = isRemote(upstream.name) && nameOnRemote(upstream.name) === shortRef(plan.scope.branch);
  if (isOwnCopy && (await oldHistoryRefs(repository, refs)).includes(upstream.name))
    return [{ message: `${name} still has the history that you replaced. Publish, in Combine, puts yours there.` }];
  if (!(await mergeBase(repository, upstream.commit, tip)))
    return [{ message: `${name} has no commit in common with this branch. Choose another branch to send it to.` }];
  const fix = { label: `Move onto ${name}`, kind: 'rebase', onto: upstream.commit, flatten: false } as const;
  const moved = await editFor(session, plan, upstream, fix, call);
  const { steps } = (await session.preview(moved.plan, call)).preview;
  const paths = new Set(
    steps.flatMap(({ conflicts }) => conflicts.flatMap(({ path, answer }) => (answer ? [] : path))),
  );
  const outlook = paths.size ? `would conflict in ${listOf([...paths])}` : 'would apply cleanly';
  return [{ message: `${name} has ${count(missing, 'newer commit')}. Moving onto it ${outlook}.`, fix }];
};

export const untaggedBase: Checker = async (context) => {
  const { session, commits, upstream } = context;
  if (!upstream) return [];
  const { repository } = session;
  const own = new Set(commits.map(({ oid }) => oid));
  const seen = new Set<Oid>();
  const found: Found[] = [];
  for (const { oid: commit, parents } of commits) {
    for (const [n, parent] of parents.entries()) {
      if (own.has(parent) || seen.has(parent) || tagsOn(context, parent).length) continue;
      seen.add(parent);
      const git = await repository.store.git();
      const name = await git.text(['describe', '--tags', '--abbrev=0', upstream.commit], { expect: 'any' });
      const onto = context.refs.all.get(`refs/tags/${name}`)?.commit;
      const fix = onto && ({ label: `Move onto ${shortRef(name)}`, kind: 'rebase', onto, flatten: n > 0 } as const);
      const message = `It ${n ? 'merges' : 'is based on'} ${shortId(parent)} of ${shortRef(upstream.name)}, which has no tag.`;
      found.push({ commit, message, ...(fix && { fix }) });
    }
  }
  return found;
};

export const unsignedMerge: Checker = async (context) => {
  const { store } = context.session.repository;
  const isGood = async (command: string, oid: Oid): Promise<boolean> =>
    (await (await store.git()).run([command, oid], { expect: 'any', signal: context.call.signal })).code === 0;
  const found: Found[] = [];
  for (const { oid: commit, parents } of mergesOf(context)) {
    const { headers } = await store.commit(commit);
    for (const parent of parents.slice(1)) {
      // A merge keeps a copy of the signed tag that it merged.
      const kept = headers.flatMap(([name, value]) =>
        name === 'mergetag' && value.startsWith(`object ${parent}`) ? store.write('tag', fromRaw(`${value}\n`)) : [],
      );
      const tags = [...kept, ...tagsOn(context, parent)].map((tag) => isGood('verify-tag', tag));
      if ((await Promise.all([...tags, isGood('verify-commit', parent)])).includes(true)) continue;
      found.push({ commit, message: `What it merges, ${shortId(parent)}, has no good signature.` });
    }
  }
  // Only the sender can sign. Without that, the commits can be taken as patches are, but not at the cost of a good merge.
  if (new Set(found.map(({ commit }) => commit)).size < mergesOf(context).length) return found;
  return found.map((each) => ({ ...each, fix: oneLine(context, 'Take its commits one by one') }));
};
