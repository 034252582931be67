import { z } from 'zod';
import type { Session } from '../../engine/session';
import { requireTrust } from '../../git/repository/trust';
import { answerSchema } from '../../model/conflict/schema';
import { entrySchema, oidSchema, pathSchema } from '../../model/git/schema';
import { Refusal, sure } from '../../model/refusals/refusal';
import { show } from '../../model/text/show';
import { act, requireUnderWay } from '../../tasks/under-way/act';
import { branchAt } from '../../tasks/under-way/rescue';
import { changedOnDisk, readFromDisk, resolveInIndex } from '../../tasks/under-way/resolve';
import { readUnderWay } from '../../tasks/under-way/state';
import { actions, type UnderWayConflict } from '../../tasks/under-way/types';
import { route } from './route';

async function conflictOf(session: Session, key: string): Promise<UnderWayConflict> {
  const { conflicts } = await requireUnderWay(session.previewer.mergerFor({}));
  const conflict = conflicts.find((listed) => listed.key === key);
  if (conflict) return conflict;
  throw new Refusal(
    'moved-on',
    'Git has moved on, and this conflict is gone.',
    'Go back, and look where it stands now.',
  );
}

export const underWayRoutes = {
  'underWay.read': route(z.object({}), (_, { session }) => readUnderWay(session.previewer.mergerFor({}))),

  'underWay.disk': route(z.object({ path: pathSchema, placed: entrySchema.nullable() }), (file, { session }) =>
    readFromDisk(session.repository, file),
  ),

  /** `disk` is the file as the user saw it. If another program has changed it since, nothing is written. */
  'underWay.resolve': route(
    z.object({ key: z.string(), answer: answerSchema, disk: oidSchema.nullable() }),
    async ({ key, answer, disk }, { session }) => {
      requireTrust(session.repository);
      const conflict = await conflictOf(session, key);
      const [file] = conflict.files;
      if (file && (await readFromDisk(session.repository, file)) !== disk) throw changedOnDisk(show(conflict.path));
      await resolveInIndex(session.repository, conflict, answer);
      return readUnderWay(session.previewer.mergerFor({}));
    },
  ),

  'underWay.act': route(z.object({ action: z.enum(actions) }), ({ action }, { session }) => {
    requireTrust(session.repository);
    return act(session.previewer.mergerFor({}), action);
  }),

  /** Names the commits made so far, and gives the name that was free. */
  'underWay.keep': route(z.object({ name: z.string().min(1) }), async ({ name }, { session }) => {
    const { head } = await requireUnderWay(session.previewer.mergerFor({}));
    return branchAt(session.repository, name, sure(head, 'commit so far').oid);
  }),
};
