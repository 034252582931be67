import * as z from 'zod';
import { oidSchema } from '../../model/git/schema';
import { overviewOf } from '../../tasks/browse/overview';
import { tag } from '../../tasks/sample/story';
import { route } from './route';

export const overviewRoutes = {
  'overview.read': route(z.object({ tip: oidSchema }), ({ tip }, { session, signal }) =>
    overviewOf(session.repository, tip, signal),
  ),

  /** Whether this is the sample project, which has a tour. */
  'overview.isSample': route(z.object({}), async (_, { session }) => {
    const release = (await session.snapshot()).refs.all.get(`refs/tags/${tag.name}`);
    if (!release || release.oid === release.commit) return false;
    return (await session.repository.store.read(release.oid, 'tag')).includes(tag.message);
  }),
};
