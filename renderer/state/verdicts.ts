// A verdict is anything that the window says about a plan: "identical", "no conflicts", "ready". Each is shown only
// while the question that it answers is still the one being asked, so every screen takes its verdicts from here.
import type { ParamsOf, ResultOf, RouteName } from '../../app/api/contract';
import type { Plan } from '../../app/model/plan/schema';
import type { Preview } from '../../app/model/preview/types';
import { useQuery, type Query } from './engine/use-query';
import { usePlanStore } from './plan';
import { usePreviewStore } from './preview';
import { useRevision } from './repository';
import { differOnlyInMessages } from './same-question';

/** The preview of the plan and the repository as they are now; null while that is being worked out. */
export function useCurrentPreview(): Preview | null {
  const plan = usePlanStore((store) => store.plan);
  const revision = useRevision();
  return usePreviewStore((store) => (store.previewed === plan && store.revision === revision ? store.preview : null));
}

/** Whether the latest preview says truly how each step applies. It does while the user only types a message. */
export function useAreStepsCurrent(): boolean {
  const plan = usePlanStore((store) => store.plan);
  const previewed = usePreviewStore((store) => store.previewed);
  return !!plan && !!previewed && differOnlyInMessages(plan, previewed);
}

/** Asks about the plan once it has been previewed. There is no `data` from the moment that the plan changes. */
export function usePlanQuery<Name extends RouteName>(
  route: Name,
  paramsFor: (plan: Plan) => ParamsOf<Name> | null,
  /** Whatever else the answer depends on. */
  circumstances = '',
): Query<ResultOf<Name>> {
  const isCurrent = useCurrentPreview() !== null;
  const previewed = usePreviewStore((store) => store.previewed);
  const revision = usePreviewStore((store) => store.revision);
  const query = useQuery(route, previewed && paramsFor(previewed), `${revision} ${circumstances}`);
  return isCurrent ? query : { ...query, data: undefined, problem: null, loading: true };
}
