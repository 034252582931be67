import { z } from 'zod';
import { route } from '../api/route';
import type { Session } from '../api/session';
import { answerSchema } from '../conflict/schema';
import { entrySchema, oidSchema, pathSchema } from '../objects/schema';
import { Refusal, sure } from '../refusal';
import { requireTrust } from '../settings/trust';
import { show } from '../text/show';
import { act, requireUnderWay } from './act';
import { branchAt } from './rescue';
import { changedOnDisk, readFromDisk, resolveInIndex } from './resolve';
import { readUnderWay } from './state';
import { actions, type UnderWayConflict } from './types';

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
