import type { ReactElement, ReactNode } from 'react';
import type { Oid } from '../../../app/model/git/oid';
import type { Plan } from '../../../app/model/plan/schema';
import type { Preview } from '../../../app/model/preview/types';
import { count, listOf } from '../../../app/model/text/show';
import { discardPlan } from '../../state/edit-plan';
import { attempt } from '../../state/notices';
import { usePlan, usePlanPart } from '../../state/plan';
import { usePreviewStore } from '../../state/preview';
import { useCurrentPreview } from '../../state/verdicts';
import { resolveStep, useView } from '../../state/view';
import { Button } from '../../ui/button';
import { Callout, ProblemCallout } from '../../ui/callout';
import { HeldSpace } from '../../ui/held-space';
import { BeforeAfter, useLabels, useMoved, type Picture } from './before-after';
import { Warnings } from './guide';

const outline = ({ scope, rules, steps }: Plan): string =>
  JSON.stringify([scope.branch, scope.onto, rules.map(({ kind }) => kind), steps.at(-1)?.parents]);

/** The last graph stays in sight while a detail changes, but never stands for a different plan. */
function useFittingPreview(): Preview | null {
  const plan = usePlan();
  const { preview, previewed } = usePreviewStore();
  return previewed && outline(previewed) === outline(plan) ? preview : null;
}

interface PlanGraphsProps {
  /** Whether the plan holds this page's work. */
  active: boolean;
  waiting: string;
  /** Names that are no refs of this repository, for the graph before. */
  beside?: [name: string, at: Oid][];
  /** The same for the graph after. */
  result?: [name: string, at: Oid][];
  remote?: string | undefined;
  focus?: [before: Picture['focus'], after: Picture['focus']] | undefined;
  children?: ReactNode;
}

/** The history today, and as the plan leaves it. */
export function PlanGraphs({
  active,
  waiting,
  beside = [],
  result = [],
  remote,
  focus,
  children,
}: PlanGraphsProps): ReactElement {
  const trunk = usePlanPart('scope').branch;
  const preview = useFittingPreview();
  const labels = useLabels(remote);
  const moved = useMoved(labels, active && preview?.status !== 'refused' ? preview?.moves : undefined);
  return (
    <BeforeAfter
      before={{ labels: new Map([...labels, ...beside]), trunk, focus: focus?.[0] }}
      after={moved && { labels: new Map([...moved, ...result]), trunk, focus: focus?.[1] }}
      waiting={active && !preview ? 'The plan is being tried.' : waiting}
    >
      {children}
    </BeforeAfter>
  );
}

/** What the preview found: conflicts, obstacles and warnings, or else `success`. */
export function PlanVerdict({ success }: { success: ReactNode }): ReactNode {
  const preview = useCurrentPreview();
  return <HeldSpace waiting={!preview}>{preview && <Findings preview={preview} success={success} />}</HeldSpace>;
}

function Findings({ preview, success }: { preview: Preview; success: ReactNode }): ReactElement {
  const [blocker] = preview.blockers;
  const open = preview.steps.find(({ state }) => state === 'conflict');
  const paths = open?.conflicts.flatMap(({ answer, path }) => (answer ? [] : [path])) ?? [];
  const resolve = (): void => {
    if (open) resolveStep(open.id);
    // Closing the conflict editor then comes back here.
    useView.setState({ screen: 'combine' });
  };
  return (
    <>
      {blocker && <ProblemCallout problem={blocker} />}
      {open && (
        <Callout
          tone="red"
          title={`Conflict in ${count(paths.length, 'file')}`}
          actions={<Button onClick={resolve}>Open the conflict</Button>}
        >
          Both sides changed {listOf(paths, 8)}.
        </Callout>
      )}
      {!blocker && !open && success}
      <Warnings warnings={preview.warnings} />
    </>
  );
}

/** For a page that needs the plan to itself. */
export function PlanInUse(): ReactElement {
  return (
    <Callout
      tone="amber"
      title="The plan holds other changes"
      actions={<Button onClick={() => attempt(discardPlan())}>Discard them</Button>}
    >
      Apply or discard them first, so that they are not mixed into this.
    </Callout>
  );
}
