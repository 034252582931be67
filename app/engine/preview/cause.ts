import { readable } from '../../git/objects/commit-text';
import { entryAt } from '../../git/objects/tree-walk';
import { ancestorsIn, type GraphNode } from '../../model/git/graph';
import { isOid, sameEntry, type Oid } from '../../model/git/oid';
import { onStep, stepsById, stepsUnder } from '../../model/plan/graph';
import type { Cause, StepConflict, StepResult } from '../../model/preview/types';
import { subjectOf } from '../../model/text/show';
import type { MergeContext } from './apply-answers';

const mostSuspects = 40;

/** Names the commit that a conflict comes from: one that changed the same place, and is no longer where it was. */
export async function findCause(
  context: MergeContext,
  range: GraphNode[],
  result: StepResult,
  conflict: StepConflict,
): Promise<Cause | null> {
  const { plan, merger } = context;
  const { store } = merger.repository;
  const nodes = new Map(range.map((node) => [node.oid, node]));
  const byId = stepsById(plan.steps);
  const kept = plan.steps.filter(({ action, upstream }) => action !== 'drop' || upstream);
  const under = stepsUnder(byId, byId.has(result.id) ? onStep(result.id) : plan.head);
  const now = new Set(kept.flatMap(({ id, source }) => (source && under.has(id) ? [source] : [])));
  const then = result.source && nodes.has(result.source) ? ancestorsIn(nodes, result.source) : new Set(nodes.keys());

  const touching = async (commits: Oid[]): Promise<Oid[]> => {
    const found = await Promise.all(
      commits.map(async (oid) => ((await touches(context, oid, conflict.path)) ? [oid] : [])),
    );
    return found.flat().slice(0, mostSuspects);
  };
  const describe = async (kind: Cause['kind'], commit: Oid): Promise<Cause> => {
    const parsed = await store.commit(commit);
    return { kind, commit, subject: subjectOf(readable(parsed, parsed.message)) };
  };

  const missing = await touching(range.map(({ oid }) => oid).filter((oid) => then.has(oid) && !now.has(oid)));
  const needed = await narrow(context, missing, conflict, 'without');
  if (needed) return describe(kept.some(({ source }) => source === needed) ? 'comes-later' : 'dropped', needed);
  const gained = await touching([...now].filter((oid) => !then.has(oid) && oid !== result.source));
  const intruder = await narrow(context, gained, conflict, 'with');
  if (intruder) return describe('comes-earlier', intruder);

  const { base, onto } = plan.scope;
  // An argument cannot carry a path that is not UTF-8, and Git then simply finds nothing.
  if (!onto || onto === base || !conflict.path) return null;
  const args = ['--literal-pathspecs', 'rev-list', '-1', '--no-merges', onto, ...(base ? [`^${base}`] : [])];
  const latest = await (await store.git()).text([...args, '--', conflict.path], { signal: context.signal });
  return isOid(latest) ? describe('new-base', latest) : null;
}

async function touches({ merger }: MergeContext, oid: Oid, path: string): Promise<boolean> {
  const { store } = merger.repository;
  const { tree, parents } = await store.commit(oid);
  if (parents.length > 1) return false;
  return !sameEntry(await entryAt(store, tree, path), await entryAt(store, await store.treeOf(parents[0]), path));
}

/**
 * Firmware commits all touch the same few files, so the file alone does not tell. Go through the suspects, nearest
 * first, and take the first whose absence (or presence) makes the step conflict.
 */
async function narrow(
  { merger, signal }: MergeContext,
  suspects: Oid[],
  conflict: StepConflict,
  state: 'with' | 'without',
): Promise<Oid | undefined> {
  if (suspects.length < 2) return suspects[0];
  const { store } = merger.repository;
  const inputs = suspects.map(async (oid) => ({
    ...conflict.input,
    placed: await store.treeOf(state === 'with' ? oid : (await store.commit(oid)).parents[0]),
  }));
  const results = await merger.mergeAll(await Promise.all(inputs), signal);
  return suspects.find((_, n) => results[n]?.conflicts.some(({ path }) => path === conflict.path)) ?? suspects[0];
}
