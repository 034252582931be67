import { readHistory, type Tip, type WholeHistory } from '../../git/history/history';
import type { Repository } from '../../git/repository/repository';
import type { Oid } from '../../model/git/oid';
import { compose, imageOf, noRewrite, type Rewrite } from '../../model/git/rewrite';
import type { CallContext } from '../../model/host/call';
import type { Plan } from '../../model/plan/schema';
import { Refusal } from '../../model/refusals/refusal';
import type { Warning } from '../../model/refusals/warning';
import { rulesOf } from '../../model/rules/kinds';
import type { RuleOf } from '../../model/rules/schema';
import { requireWholeHistory } from '../plans/rescope';
import { moveTips } from '../rules/move-tips';
import { reparent, type Reshaping, rewriteOf } from '../rules/reparent';
import { importedPast, type Past, rootOf, splicedPast } from './past';

type Join = RuleOf<'splice' | 'import'>;

/** A history with older ones put beneath it. */
export interface Joined {
  rewrite: Rewrite;
  whole: WholeHistory;
  titles: string[];
  warnings: Warning[];
}

/** Puts each splice and import beneath the history in turn. */
export async function runJoins(
  repository: Repository,
  whole: WholeHistory,
  plan: Plan,
  call: CallContext,
): Promise<Joined> {
  let joined: Joined = { rewrite: noRewrite, whole, titles: [], warnings: [] };
  let { tip } = plan.scope;
  for (const join of [...rulesOf(plan.rules, 'splice'), ...rulesOf(plan.rules, 'import')]) {
    requireWholeHistory(repository);
    const root = tip && rootOf(joined.whole.history.commits, tip);
    const past = await pastOf(repository, joined.whole, join, root);
    const arriving = [...past.tags, ...(root ? [] : [{ name: plan.scope.branch, oid: past.tip, commit: past.tip }])];
    const keepsAll = !(join.kind === 'splice' && join.dropRepeat);
    const next = await putBeneath(repository, joined.whole, { root, past, arriving, keepsAll }, call);
    tip = tip ? imageOf(next.rewrite, tip) : past.tip;
    joined = {
      rewrite: compose(joined.rewrite, next.rewrite),
      whole: next.whole,
      titles: [...joined.titles, past.title],
      warnings: [...joined.warnings, ...next.warnings, ...past.warnings],
    };
  }
  return joined;
}

async function putBeneath(
  repository: Repository,
  { history, tips: oldTips, beyond: oldBeyond, refs }: WholeHistory,
  { root, past, arriving, keepsAll }: { root: Oid | null; past: Past; arriving: Tip[]; keepsAll: boolean },
  call: CallContext,
): Promise<Omit<Joined, 'titles'>> {
  const { store } = repository;
  const beneath = { oid: past.tip, tree: await store.treeOf(past.tip) };
  const reshaping: Reshaping = {
    revise: (_, commit) => commit,
    beneath: (oid) => (oid === root ? beneath : null),
    keepsAll,
  };
  const rebuilt = reparent(store, history, reshaping, []);
  const moved = await moveTips(store, oldTips, rebuilt);
  const image = (oid: Oid): Oid => rebuilt.placed.get(oid)?.oid ?? oid;

  const tips = [...moved.tips, ...arriving];
  const beyond = oldBeyond.map(image);
  const joined = await readHistory(repository, [...tips.map(({ commit }) => commit), ...beyond], call);
  const all = new Map([...refs.all, ...arriving.map((ref) => [ref.name, { ...ref, upstream: null }] as const)]);

  const own = rewriteOf(rebuilt);
  const images = new Set(own.commits.values());
  const older = [...joined.commits.keys()].flatMap((oid) => (images.has(oid) ? [] : [[oid, oid] as const]));
  const moves = [...moved.moves, ...arriving.map(({ name, oid }) => ({ name, from: null, to: oid }))];
  return {
    rewrite: { ...own, commits: new Map([...older, ...own.commits]), added: new Set(past.added), moves },
    whole: { history: joined, tips, beyond, refs: { ...refs, all, head: refs.head && image(refs.head) } },
    warnings: moved.unsigned,
  };
}

async function pastOf(repository: Repository, whole: WholeHistory, join: Join, root: Oid | null): Promise<Past> {
  const { store } = repository;
  if (join.kind === 'splice') {
    if (root) return splicedPast(repository, whole, join, await store.commit(root));
    throw new Refusal('no-commits', 'This repository has no commits to continue with.', 'Clone the older one instead.');
  }
  const first = root && (await store.commit(root));
  const again = join.copies.find(({ name, tree }) => first && first.tree === tree && first.message === `${name}\n`);
  if (!again) return importedPast(store, join);
  throw new Refusal('imported-already', `The history already starts with ${again.name}.`, 'Leave that copy out.');
}
