import { z } from 'zod';
import { overNetwork, unreachable, withoutSecrets } from '../../git/repository/network';
import { requireTrust } from '../../git/repository/trust';
import { valueOf } from '../../model/git/refs';
import { oidSchema, refNameSchema } from '../../model/git/schema';
import { publish, reviewPublish } from '../../tasks/share/publish';
import { route } from './route';

const named = z.object({ remote: z.string().min(1) });
const pushSchema = z.object({ name: refNameSchema, from: oidSchema.nullable(), to: oidSchema });

export const remoteRoutes = {
  'remote.list': route(z.object({}), async (_, { session }) =>
    (await session.snapshot()).config.settings.flatMap(({ key, value }) => {
      const name = /^remote\.(.+)\.url$/.exec(key)?.[1];
      return name ? [{ name, url: withoutSecrets(value) }] : [];
    }),
  ),

  /** Gives the names of the refs that changed. */
  'remote.fetch': route(named, async ({ remote }, call) => {
    const { session } = call;
    requireTrust(session.repository);
    const before = (await session.snapshot(true)).refs;
    // Git can be set to delete every local tag that the server lacks.
    const args = ['fetch', '--progress', '--no-prune', '--', remote];
    const { code, stderr } = await overNetwork(session.repository.git, args, `Fetching from ${remote}`, call);
    if (code) throw unreachable(stderr);
    const after = (await session.snapshot(true)).refs;
    return [...after.all.values()].flatMap(({ name, oid }) => (valueOf(before, name) === oid ? [] : [name]));
  }),

  'remote.review': route(named, ({ remote }, call) => {
    requireTrust(call.session.repository);
    return reviewPublish(call.session, remote, call);
  }),

  'remote.publish': route(named.extend({ pushes: z.array(pushSchema).min(1) }), ({ remote, pushes }, call) => {
    requireTrust(call.session.repository);
    return publish(call.session, remote, pushes, call);
  }),
};
