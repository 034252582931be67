// Calls a route in the test's own process, as the window does.
import type { Call } from '../../app/api/route';
import { routes, type ParamsOf, type ResultOf, type RouteName } from '../../app/api/routes';
import type { Session } from '../../app/api/session';

export function ask<Name extends RouteName>(
  session: Session,
  name: Name,
  params: ParamsOf<Name>,
  signal = new AbortController().signal,
): Promise<ResultOf<Name>> {
  const call = { session, signal, progress: () => undefined } as unknown as Call;
  return routes[name].run(params, call) as Promise<ResultOf<Name>>;
}
