import * as z from 'zod';
import { readJournal, withDetails } from '../../engine/journal/journal';
import { effectsOf } from '../../engine/journal/schema';
import { planOfRange, requireTip } from '../../engine/plans/create';
import type { Session } from '../../engine/session';
import { amendedSince, describeAll, pairUp } from '../../git/history/twins';
import { inBatches } from '../../git/objects/batches';
import { isAncestor, walk } from '../../git/repository/ancestry';
import type { Repository } from '../../git/repository/repository';
import { ancestorsIn, type GraphNode } from '../../model/git/graph';
import type { Oid } from '../../model/git/oid';
import { isBranch, isOldHistory, isRemote, type Ref } from '../../model/git/refs';
import type { CallContext } from '../../model/host/call';
import { onCommit } from '../../model/plan/graph';
import type { Plan } from '../../model/plan/schema';
import { Refusal } from '../../model/refusals/refusal';
import { isCleanup } from '../../model/rules/kinds';
import { ruleSchema, type CleanupRule, type RuleOf } from '../../model/rules/schema';
import { shortRef } from '../../model/text/show';

/** A branch that is still attached to the history as it was before a rewrite. */
export interface Stranded {
  name: string;
  tip: Oid;
  /** Children first. */
  own: GraphNode[];
  /** The old commits that its own are built on, newest first, each with its place in the new history. */
  bases: [old: Oid, now: Oid][];
  /** How many of its commits the new history has in another form. */
  matched: number;
  leftOut: RuleOf<'graft'>['leftOut'];
  /** Respin's rewrites that it missed, oldest first. */
  missed: Rewrite[];
}

interface Rewrite {
  title: string;
  from: Oid;
  rules: CleanupRule[];
}

const storedRules = z.object({ rules: z.array(ruleSchema) });

function rewritesOf(repository: Repository, branch: string): Rewrite[] {
  return readJournal(repository).flatMap((operation) => {
    const { title, state, effects } = operation;
    const from = effectsOf(effects, 'ref').find(({ name }) => name === branch)?.from;
    if (state !== 'applied' || !from) return [];
    const rules = storedRules.safeParse(withDetails(repository, operation).plan).data?.rules.filter(isCleanup);
    return rules ? [{ title, from, rules }] : [];
  });
}

/** Looks for the branches, here and on remotes, that a rewrite of `target` left behind. */
export async function findStranded(session: Session, target: string, call: CallContext): Promise<Stranded[]> {
  const { repository } = session;
  const { store } = repository;
  const { refs } = await session.snapshot();
  const tip = refs.all.get(target)?.commit ?? requireTip(refs, target);
  const branches = [...refs.all.values()].filter(
    ({ name }) => (isBranch(name) && !isOldHistory(name)) || isRemote(name),
  );
  const outside = await describeAll(
    store,
    await walk(
      repository,
      branches.map(({ oid }) => oid),
      [tip],
    ),
    call,
  );
  if (!outside.length) return [];
  const history = await describeAll(store, await walk(repository, [tip]), call);
  const age = new Map(history.map(({ oid }, n) => [oid, n]));
  const rewritten = new Map(history.map((commit) => [commit.oid, commit]));
  const nodes = new Map(outside.map((commit) => [commit.oid, commit]));
  const rewrites: (Rewrite & { replaced: Set<Oid> })[] = [];
  for (const rewrite of rewritesOf(repository, target)) {
    const replaced = (await store.info(rewrite.from)) ? await walk(repository, [rewrite.from], [tip]) : [];
    rewrites.push({ ...rewrite, replaced: new Set(replaced.map(({ oid }) => oid)) });
  }
  const isRecorded = (oid: Oid): boolean => rewrites.some(({ replaced }) => replaced.has(oid));

  const examine = async ({ name, oid: branchTip }: Ref): Promise<Stranded[]> => {
    const reached = ancestorsIn(nodes, branchTip);
    const side = outside.filter(({ oid }) => reached.has(oid));
    const forks = side.flatMap(({ parents }) => parents.filter((oid) => age.has(oid)));
    const shared = new Set(forks.flatMap((oid) => [...ancestorsIn(rewritten, oid)]));
    const twins = await pairUp(store, side, side.length ? history.filter(({ oid }) => !shared.has(oid)) : []);
    const old = new Set<Oid>();
    for (const { oid, parents } of side) {
      if (old.has(oid) || twins.has(oid) || isRecorded(oid))
        for (const each of [oid, ...parents]) if (nodes.has(each)) old.add(each);
    }
    const amended = await amendedSince(store, twins);
    const leftOut = side.flatMap(({ oid, subject }) =>
      old.has(oid) && (!twins.has(oid) || amended.has(oid)) ? [{ oid, subject, recorded: isRecorded(oid) }] : [],
    );
    const own = side.filter(({ oid }) => !old.has(oid)).map(({ oid, parents }) => ({ oid, parents }));
    // A few matches on top of unmatched commits are cherry-picks from this branch, and no rewrite beneath it.
    const isPicked = leftOut.filter(({ recorded }) => !recorded).length >= Math.max(1, twins.size);
    if (!old.size || isPicked || (isRemote(name) && !own.length)) return [];

    // The latest commit that has all of its past, since the rewrite may have reordered, squashed or dropped.
    const placeOf = (base: Oid): Oid | undefined =>
      [...ancestorsIn(nodes, base)]
        .flatMap((oid) => [twins.get(oid), ...(nodes.get(oid)?.parents ?? [])])
        .flatMap((oid) => (oid && age.has(oid) ? [oid] : []))
        .sort((a, b) => (age.get(a) ?? 0) - (age.get(b) ?? 0))[0];
    const carrying = new Set([branchTip, ...own.flatMap(({ parents }) => parents)]);
    const bases = [...old].filter((oid) => carrying.has(oid)).map((oid): [Oid, Oid] => [oid, placeOf(oid) ?? tip]);
    const first = rewrites.findIndex(({ replaced }) => [...old].some((oid) => replaced.has(oid)));
    const missed = (first < 0 ? [] : rewrites.slice(first)).map(({ title, from, rules }) => ({ title, from, rules }));
    return [{ name, tip: branchTip, own, bases, leftOut, missed, matched: twins.size }];
  };
  return (await inBatches(store, branches, call, 'Looking at branches', examine)).flat();
}

/** The plan, of the stranded branch itself, that moves its own commits across. */
export async function planGraft(session: Session, target: string, branch: string, call: CallContext): Promise<Plan> {
  const { repository } = session;
  const found = (await findStranded(session, target, call)).find(({ name }) => name === branch);
  if (!found) {
    const message = `${shortRef(branch)} is not attached to an old history of ${shortRef(target)}.`;
    throw new Refusal('not-stranded', message, 'To put it on another commit anyway, use "Built on" in Edit.');
  }
  const { tip, own, leftOut, missed } = found;
  const places = new Map(found.bases);
  const plan = planOfRange(branch, tip, found.bases[0]?.[0] ?? null, own);
  const steps = plan.steps.map((step) => ({
    ...step,
    parents: step.parents.map((to) => (to.kind === 'commit' ? onCommit(places.get(to.oid) ?? to.oid) : to)),
  }));
  const passes: CleanupRule[][] = [];
  for (const { rules } of missed) {
    const lasting = (await Promise.all(rules.map((rule) => ifLasting(repository, rule, tip)))).flat();
    if (lasting.length) passes.push(lasting);
  }
  const { base } = plan.scope;
  const scope = { ...plan.scope, onto: (base && places.get(base)) ?? base };
  return { ...plan, scope, steps, rules: [{ kind: 'graft', target, passes, leftOut }] };
}

/** The rule without its range, if that range would have covered the branch. */
async function ifLasting(repository: Repository, rule: CleanupRule, tip: Oid): Promise<CleanupRule[]> {
  const { store } = repository;
  if (rule.kind === 'inject' && !(await store.info(rule.content))) return [];
  if (!('range' in rule) || !rule.range) return [rule];
  const { from, to } = rule.range;
  const covers = !to && (!from || ((await store.info(from)) && (await isAncestor(repository, from, tip))));
  return covers ? [{ ...rule, range: undefined }] : [];
}
