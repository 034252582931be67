import * as z from 'zod';
import { saveKeptFiles } from '../../engine/apply/kept-files';
import { reverse } from '../../engine/apply/undo';
import { readJournal } from '../../engine/journal/journal';
import { summarize } from '../../engine/journal/summary';
import { requireTrust } from '../../git/repository/trust';
import { route } from './route';

export const journalRoutes = {
  /** Newest first. */
  'journal.list': route(z.object({}), (_, { session }) => readJournal(session.repository).map(summarize).reverse()),

  /** Gives the new folder, inside `folder`, that has the uncommitted files which an operation overwrote. */
  'journal.saveKept': route(z.object({ id: z.int(), folder: z.string() }), ({ id, folder }, { session }) =>
    saveKeptFiles(session.repository, id, folder),
  ),

  'journal.reverse': route(
    z.object({ id: z.int(), direction: z.enum(['undo', 'redo']) }),
    async ({ id, direction }, { session }) => {
      requireTrust(session.repository);
      const { operation, notices, isPublished } = await reverse(session.repository, id, direction);
      return { title: operation.title, notices, isPublished };
    },
  ),
};
