import * as z from 'zod';
import { rangeOf } from '../../engine/plans/create';
import { subjectAt } from '../../git/history/commit-info';
import { firstLook } from '../../git/history/graph';
import { oidSchema } from '../../model/git/schema';
import { blame } from '../../tasks/browse/blame';
import { combineChanges } from '../../tasks/browse/combined';
import { fileHistory } from '../../tasks/browse/file-history';
import { filesFound, findCommits } from '../../tasks/browse/find';
import { route } from './route';

const fileSchema = z.object({ commit: oidSchema, path: z.string().min(1) });

export const browseRoutes = {
  /** The commits under some tips, children first. Unless `whole`, only the newest. */
  'browse.graph': route(
    z.object({ tips: z.array(oidSchema), whole: z.boolean() }),
    async ({ tips, whole }, { session }) => {
      const { nodes } = await session.graphs.get(tips, null, whole);
      return { nodes, isWhole: whole || nodes.length < firstLook };
    },
  ),

  /** The commits that a plan replaces, children first. */
  'browse.range': route(z.object({ tip: oidSchema, start: oidSchema.nullable() }), ({ tip, start }, { session }) =>
    rangeOf(session.repository, tip, start),
  ),

  /** The subjects of the commits that these commits or tags lead to, previewed ones too. */
  'browse.subjects': route(z.object({ oids: z.array(oidSchema) }), ({ oids }, { session: { repository } }) =>
    Promise.all(oids.map((oid) => subjectAt(repository.store, oid))),
  ),

  'browse.find': route(
    z.object({ tips: z.array(oidSchema), text: z.string().min(1).max(500) }),
    ({ tips, text }, call) => findCommits(call.session.repository, tips, text, call),
  ),

  /** The files in which a commit's change meets a search. */
  'browse.foundIn': route(
    z.object({ commit: oidSchema, text: z.string().min(1).max(500) }),
    ({ commit, text }, { session, signal }) => filesFound(session.repository, commit, text, signal),
  ),

  /** What some changes, given oldest first, do together. */
  'browse.combined': route(
    z.object({ changes: z.array(z.object({ to: oidSchema, from: oidSchema.optional() })).min(1) }),
    ({ changes }, { session, signal }) => combineChanges(session.previewer.mergerFor({}), changes, signal),
  ),

  'browse.fileHistory': route(fileSchema, ({ commit, path }, { session, signal }) =>
    fileHistory(session.repository, commit, path, signal),
  ),

  'browse.blame': route(fileSchema, async ({ commit, path }, { session, signal }) =>
    blame(session.repository, await session.snapshot(), commit, path, signal),
  ),
};
