import * as z from 'zod';
import { changedFiles } from '../../git/history/changed-files';
import { commitInfo, type CommitInfo } from '../../git/history/commit-info';
import { fileText } from '../../git/history/file-text';
import { lineEndingChanges } from '../../git/history/line-ending-changes';
import { searchHistory } from '../../git/history/search';
import { diffTrees } from '../../git/objects/tree-walk';
import { resolveCommit } from '../../git/repository/refs';
import { isOid } from '../../model/git/oid';
import { entrySchema, oidSchema } from '../../model/git/schema';
import { sure } from '../../model/refusals/refusal';
import type { RowLanes } from '../../model/rows/lanes';
import { route } from './route';

export interface GraphRow extends Pick<CommitInfo, 'oid' | 'subject' | 'author'> {
  row: number;
  lanes: RowLanes;
  isMerge: boolean;
}

/** A graph is named by its tips, which can be previewed commits, and by the commit drawn leftmost. Unless `whole`, it has only the newest commits. */
const graphSchema = z.object({
  tips: z.array(oidSchema),
  trunk: oidSchema.nullable(),
  whole: z.boolean().default(true),
});

export const historyRoutes = {
  'history.size': route(
    graphSchema,
    async ({ tips, trunk, whole }, { session }) => (await session.graphs.get(tips, trunk, whole)).nodes.length,
  ),

  /** Rows by number, 0 being the newest. */
  'history.rows': route(
    graphSchema.extend({ rows: z.array(z.int().min(0)).max(1000) }),
    async ({ tips, trunk, whole, rows }, { session }) => {
      const { nodes, lanes } = await session.graphs.get(tips, trunk, whole);
      const describe = async (row: number): Promise<GraphRow> => {
        const { oid, subject, author, parents } = await commitInfo(
          session.repository.store,
          sure(nodes[row], 'row').oid,
        );
        return { row, oid, subject, author, isMerge: parents.length > 1, lanes: sure(lanes.at(row), 'lanes') };
      };
      return Promise.all(rows.filter((row) => row < nodes.length).map(describe));
    },
  ),

  /** -1 where the graph lacks the commit. */
  'history.rowOf': route(graphSchema.extend({ oid: oidSchema }), async ({ tips, trunk, whole, oid }, { session }) =>
    (await session.graphs.get(tips, trunk, whole)).nodes.findIndex((node) => node.oid === oid),
  ),

  'history.search': route(
    graphSchema.extend({ text: z.string().min(1).max(500) }),
    async ({ tips, trunk, whole, text }, { session, signal }) =>
      searchHistory(session.repository, await session.graphs.get(tips, trunk, whole), tips, text, signal),
  ),

  'history.resolve': route(z.object({ revision: z.string() }), ({ revision }, { session }) =>
    resolveCommit(session.repository, revision),
  ),

  /** The commits that tags lead to, previewed tags too. */
  'history.peel': route(z.object({ oids: z.array(oidSchema) }), async ({ oids }, { session }) => {
    const input = oids.map((oid) => `${oid}^{commit}\n`).join('');
    const lines = await (
      await session.repository.store.git()
    ).lines(['cat-file', '--batch-check=%(objectname)'], { input });
    return lines.map((line) => (isOid(line) ? line : null));
  }),

  'history.commits': route(z.object({ oids: z.array(oidSchema) }), async ({ oids }, { session }) => {
    const isPublished = await session.previewer.walks.publishedTest((await session.snapshot()).refs);
    return Promise.all(
      oids.map(async (oid) => ({ ...(await commitInfo(session.repository.store, oid)), published: isPublished(oid) })),
    );
  }),

  /** How `to` differs from `from`, or without that, from its first parent. Given both, they can be trees. */
  'history.files': route(
    z.object({ to: oidSchema, from: oidSchema.nullable().optional() }),
    async ({ from, to }, { session, signal }) => {
      const { store } = session.repository;
      const before = from === undefined ? (await store.commit(to)).parents[0] : from;
      // The oldest commit of a shallow clone names a parent that is not there.
      const tree = await store.asTree(before && (await store.info(before)) ? before : null);
      return changedFiles(session.repository, tree, await store.asTree(to), signal);
    },
  ),

  /** The files that differ between two commits in nothing but line endings. */
  'history.lineEndingChanges': route(
    z.object({ from: oidSchema.nullable(), to: oidSchema }),
    async ({ from, to }, { session, signal }) => {
      const { store } = session.repository;
      return lineEndingChanges(store, await diffTrees(store, await store.treeOf(from), await store.treeOf(to)), signal);
    },
  ),

  /** Both sides of a changed file, decoded to be read. */
  'history.texts': route(
    z.object({ path: z.string(), from: entrySchema.nullable(), to: entrySchema.nullable() }),
    async ({ path, from, to }, { session: { repository } }) => ({
      path,
      from: from && (await fileText(repository.store, from)),
      to: to && (await fileText(repository.store, to)),
    }),
  ),
};
