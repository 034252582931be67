import * as z from 'zod';
import { unpack } from '../../engine/joins/packs';
import { createPlan, requireTip } from '../../engine/plans/create';
import { moveOnto } from '../../engine/plans/rescope';
import { diffTrees } from '../../git/objects/tree-walk';
import { walk } from '../../git/repository/ancestry';
import { requireTrust } from '../../git/repository/trust';
import { oidSchema, refNameSchema } from '../../model/git/schema';
import { planSchema } from '../../model/plan/schema';
import { type Copy, copySchema } from '../../model/rules/schema';
import { typedPath } from '../../system/folders';
import { readCopiesAmong, readCopy, withCopies } from '../../tasks/combine/copies';
import { findStranded, planGraft } from '../../tasks/combine/graft';
import { compare, mergeFacts, nearestRelease } from '../../tasks/combine/merge-facts';
import { isAddress, readOlder } from '../../tasks/combine/older';
import { suggestJoin } from '../../tasks/combine/suggest-join';
import { route } from './route';

const oids = z.array(oidSchema);

export const combineRoutes = {
  'splice.read': route(z.object({ source: z.string().min(1) }), ({ source: typed }, call) => {
    const source = typedPath(typed);
    if (isAddress(source)) requireTrust(call.session.repository);
    return readOlder(call.session, source, call);
  }),

  'splice.suggest': route(z.object({ pack: oidSchema, older: oidSchema, newer: oidSchema }), async (params, call) => {
    await unpack(call.session.repository.store, params.pack);
    return suggestJoin(call.session.repository, params.older, params.newer, call);
  }),

  'import.read': route(z.object({ sources: z.array(z.string()) }), async ({ sources }, call) => {
    // Files are stored through the repository's filters.
    requireTrust(call.session.repository);
    const copies: Copy[] = [];
    for (const source of sources) copies.push(await readCopy(call.session.repository, source, call));
    return copies;
  }),

  /** The same for all that a folder holds, where not everything need be a copy. `skipped` says why each is none. */
  'import.readAmong': route(z.object({ sources: z.array(z.string()) }), ({ sources }, call) => {
    requireTrust(call.session.repository);
    return readCopiesAmong(call.session.repository, sources, call);
  }),

  'import.plan': route(z.object({ plan: planSchema, copies: z.array(copySchema) }), ({ plan, copies }, { session }) =>
    withCopies(session, plan, copies),
  ),

  /** How each copy differs from the one before it. */
  'import.changes': route(
    z.object({ copies: z.array(copySchema.pick({ tree: true, pack: true })) }),
    async ({ copies }, { session }) => {
      const { store } = session.repository;
      for (const { pack } of copies) await unpack(store, pack);
      return Promise.all(
        copies.map(async ({ tree }, n) => {
          const changes = await diffTrees(store, copies[n - 1]?.tree ?? store.emptyTree, tree);
          const [added, removed] = [changes.filter(({ from }) => !from).length, changes.filter(({ to }) => !to).length];
          return { added, removed, changed: changes.length - added - removed };
        }),
      );
    },
  ),

  'graft.find': route(z.object({ target: refNameSchema }), async ({ target }, call) =>
    (await findStranded(call.session, target, call)).map(({ name, tip, own, missed, matched }) => ({
      name,
      matched,
      tip,
      commits: own.length,
      cleanUps: missed.flatMap(({ title, rules }) => (rules.length ? [title] : [])),
    })),
  ),

  'graft.plan': route(z.object({ target: refNameSchema, branch: refNameSchema }), ({ target, branch }, call) =>
    planGraft(call.session, target, branch, call),
  ),

  'merge.facts': route(
    z.object({ branch: refNameSchema, oid: oidSchema, name: refNameSchema.optional() }),
    ({ branch, oid, name }, call) => mergeFacts(call.session, branch, oid, name, call),
  ),

  /** The plan that puts a branch's own commits on top of a commit. */
  'merge.rebase': route(z.object({ branch: refNameSchema, onto: oidSchema }), async ({ branch, onto }, { session }) => {
    const tip = requireTip((await session.snapshot()).refs, branch);
    return moveOnto(session.repository, await createPlan(session.repository, branch, tip, onto), onto);
  }),

  'merge.release': route(z.object({ commit: oidSchema, tip: oidSchema }), ({ commit, tip }, { session }) =>
    nearestRelease(session, commit, tip),
  ),

  'combine.compare': route(z.object({ first: oidSchema, second: oidSchema }), ({ first, second }, call) =>
    compare(call.session.repository, first, second, call),
  ),

  /** The commits that `tips` reach and `not` do not. */
  'combine.only': route(z.object({ tips: oids, not: oids }), async ({ tips, not }, { session }) =>
    (await walk(session.repository, tips, not)).map(({ oid }) => oid),
  ),
};
