import * as z from 'zod';
import { withoutSecrets } from '../../git/repository/network';
import { Remote } from '../../git/repository/remotes';
import { requireTrust } from '../../git/repository/trust';
import { oidSchema, refNameSchema } from '../../model/git/schema';
import { catchUpChoicesSchema } from '../../model/plan/schema';
import { behindAnyServer } from '../../tasks/share/behind';
import { planCatchUp } from '../../tasks/share/catch-up';
import { fetchNews } from '../../tasks/share/fetch';
import { findLeftovers } from '../../tasks/share/leftovers';
import { publish } from '../../tasks/share/publish';
import { reviewPublish } from '../../tasks/share/review';
import { route } from './route';

const named = z.object({ remote: z.string().min(1) });
const pushSchema = z.object({
  name: refNameSchema,
  target: refNameSchema.optional(),
  addresses: z.array(z.string()).optional(),
  from: oidSchema.nullable(),
  to: oidSchema,
});

export const remoteRoutes = {
  /** `isUsual` marks the one that a plain `git push` goes to. */
  'remote.list': route(z.object({}), async (_, { session }) => {
    const { config, refs } = await session.snapshot();
    const remotes = Remote.all(config);
    const usual = Remote.usual(config, refs.current, 'push')?.name;
    return remotes.map(({ name }) => ({
      name,
      url: withoutSecrets(config.all(`remote.${name}.url`)[0] ?? ''),
      isUsual: name === usual,
    }));
  }),

  /** Gives the names of the refs that changed. */
  'remote.fetch': route(named, async ({ remote }, call) => {
    requireTrust(call.session.repository);
    return (await fetchNews(call.session, remote, call)).changed;
  }),

  /** The same, with the tags that the server has moved. */
  'remote.fetchNews': route(named, ({ remote }, call) => {
    requireTrust(call.session.repository);
    return fetchNews(call.session, remote, call);
  }),

  'remote.leftovers': route(named.extend({ replaced: z.array(oidSchema) }), ({ remote, replaced }, call) => {
    requireTrust(call.session.repository);
    return findLeftovers(call.session, remote, replaced, call);
  }),

  /** What stands on a history that a server has replaced, as of the last fetch. */
  'remote.behind': route(z.object({}), (_, call) => behindAnyServer(call.session, call)),

  'remote.planCatchUp': route(named.extend({ branch: refNameSchema, choices: catchUpChoicesSchema }), (request, call) =>
    planCatchUp(call.session, request, call),
  ),

  'remote.review': route(named, ({ remote }, call) => {
    requireTrust(call.session.repository);
    return reviewPublish(call.session, remote, call);
  }),

  'remote.publish': route(named.extend({ pushes: z.array(pushSchema).min(1) }), ({ remote, pushes }, call) => {
    requireTrust(call.session.repository);
    return publish(call.session, remote, pushes, call);
  }),
};
