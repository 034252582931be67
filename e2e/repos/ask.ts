// Calls a route in the test's own process, as the window does.
import type { ParamsOf, ResultOf, RouteName } from '../../app/api/contract';
import { routes } from '../../app/api/routes/all';
import type { Call } from '../../app/api/routes/route';
import type { Session } from '../../app/engine/session';

export function ask<Name extends RouteName>(
  session: Session,
  name: Name,
  params: ParamsOf<Name>,
  signal = new AbortController().signal,
): Promise<ResultOf<Name>> {
  const call = { session, signal, progress: () => undefined } as unknown as Call;
  return routes[name].run(params, call) as Promise<ResultOf<Name>>;
}
