import type { ReactElement } from 'react';
import { isOid, type Oid } from '../../../../app/model/git/oid';
import type { StepId } from '../../../../app/model/plan/schema';
import { listOf } from '../../../../app/model/text/show';
import { Changes } from '../../../parts/commit/changes';
import { useQuery } from '../../../state/engine/use-query';
import { plannedRows } from '../../../state/history';
import { usePlan } from '../../../state/plan';
import { usePreviewStore } from '../../../state/preview';
import { Callout, ProblemCallout } from '../../../ui/callout';
import { Loading } from '../../../ui/working';

/** What several commits do together. */
export function CombinedChanges({ ids }: { ids: StepId[] }): ReactElement {
  const results = usePreviewStore((store) => store.results);
  const rows = plannedRows(usePlan());
  const changes = [...ids]
    .sort((a, b) => rows.indexOf(b) - rows.indexOf(a))
    .flatMap((id): { from?: Oid; to: Oid } | [] => results.get(id)?.change ?? (isOid(id) ? { to: id } : []));
  const { data, problem } = useQuery('browse.combined', changes.length ? { changes } : null);
  return (
    <>
      <div className="details-top">
        <p className="muted">What they change together:</p>
        {problem && <ProblemCallout problem={problem} />}
        {!!data?.mixed.length && (
          <Callout tone="amber">
            In {listOf(data.mixed)} they build on commits that are not selected, whose changes show too.
          </Callout>
        )}
      </div>
      {data ? (
        <Changes from={data.from} to={data.to} />
      ) : (
        changes.length > 0 && !problem && <Loading doing="Putting them together" />
      )}
    </>
  );
}
