import { type ReactElement, useState } from 'react';
import type { Resolution } from '../../../app/model/conflict/schema';
import { namePart } from '../../../app/model/git/paths';
import { settleableFile } from '../../../app/model/projects/settings';
import { listOf } from '../../../app/model/text/show';
import { call } from '../../state/engine/client';
import { useQuery } from '../../state/engine/use-query';
import { attempt } from '../../state/notices';
import { currentPlan, usePlan } from '../../state/plan';
import { useCurrentPreview } from '../../state/verdicts';
import { Button } from '../../ui/button';
import { Callout } from '../../ui/callout';
import { Working } from '../../ui/working';
import '../project/project.css';
import { recordAnswers } from './record';

/** Offers to accept, in one click, every conflict of the plan that a project file's settings answer. */
export function SettleOffer(): ReactElement | null {
  const preview = useCurrentPreview();
  const { reopened } = usePlan();
  const files = (preview?.steps ?? []).flatMap(({ conflicts }) =>
    conflicts.flatMap((conflict) =>
      conflict.answer || reopened?.includes(conflict.key) ? [] : (settleableFile(conflict) ?? []),
    ),
  );
  const paths = useQuery('project.settleable', files.length ? { files } : null).data;
  const [working, setWorking] = useState<AbortController | null>(null);
  if (!paths?.length) return null;

  async function acceptAll(): Promise<void> {
    const controller = new AbortController();
    setWorking(controller);
    try {
      const answers = await call('project.settleAll', { plan: currentPlan() }, { signal: controller.signal });
      const isOpen = ({ key }: Resolution): boolean => currentPlan().resolutions.every((given) => given.key !== key);
      recordAnswers(...answers.filter(isOpen));
    } catch (error) {
      if (!controller.signal.aborted) throw error;
    } finally {
      setWorking(null);
    }
  }

  const actions = working ? (
    <>
      <Working doing="Merging" />
      <Button onClick={() => working.abort()}>Cancel</Button>
    </>
  ) : (
    <Button onClick={() => attempt(acceptAll())}>Accept all</Button>
  );
  return (
    <div className="settle-offer">
      <Callout tone="blue" actions={actions}>
        Respin can merge {listOf([...new Set(paths.map(namePart))])} by {paths.length > 1 ? 'their' : 'its'} settings,
        here and in later commits. Each answer stays open to change.
      </Callout>
    </div>
  );
}
