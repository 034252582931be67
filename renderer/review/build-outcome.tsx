import type { ReactElement } from 'react';
import { findRepairs } from '../../app/build/repair';
import { hasFailed, isFinished, type BuildResult } from '../../app/build/types';
import type { Oid } from '../../app/objects/oid';
import { setAction } from '../../app/plan/edit';
import type { Comparison } from '../../app/review/types';
import { count, fileName } from '../../app/text/show';
import { editPlan } from '../stores/plan';
import { usePreview } from '../stores/preview';
import { Button } from '../ui/button';
import { Callout } from '../ui/callout';
import { useBuilds } from './build-store';
import { select } from './choice';

/** What the builds so far add up to, and what to do about a failure. */
export function BuildOutcome({ comparison, output }: { comparison: Comparison; output: string }): ReactElement {
  const { after } = comparison;
  const { states, running } = useBuilds();
  const steps = usePreview()?.steps ?? [];
  const built = after.filter(({ oid }) => isFinished(states.get(oid)));
  const failed = built.filter(({ oid }) => hasFailed(states.get(oid)));
  const unbuilt = after.length - built.length;
  const [repair] = findRepairs(after, steps, (commit) => states.get(commit));
  const culprit = after.find(({ oid }) => oid === repair?.failing[0]) ?? failed.at(-1);
  const mender = after.find(({ oid }) => oid === repair?.mendedBy);
  const rest = unbuilt > 0 && !running && ` ${count(unbuilt, 'commit has', 'commits have')} not been built.`;

  return (
    <div className="stack" role="status" aria-label="Build results" aria-busy={!!running}>
      {running && (
        <label className="cluster muted">
          <progress className="grow" value={built.length} max={after.length} />
          {built.length} of {after.length} built
        </label>
      )}
      {!running && !built.length && (
        <p className="muted small">
          It runs on each commit of the new history, in a scratch folder. Your own files are not touched.
        </p>
      )}
      {culprit && (
        <Callout
          tone="red"
          title={`${count(failed.length, 'commit does', 'commits do')} not build`}
          actions={
            <>
              {repair && (
                <Button variant="primary" onClick={() => editPlan((plan) => setAction(plan, repair.steps, 'squash'))}>
                  Squash them
                </Button>
              )}
              <Button onClick={() => select('after', culprit.oid, 'log')}>Show the log</Button>
            </>
          }
        >
          <strong>{culprit.subject}</strong>
          {repair && repair.failing.length > 1
            ? ` and the next ${count(repair.failing.length - 1, 'commit')} fail`
            : ' fails'}
          {mender ? (
            <>
              , but the next, <strong>{mender.subject}</strong>, builds. As one commit they would build.
            </>
          ) : failed.length > 1 ? (
            ', and is the oldest found to.'
          ) : (
            '.'
          )}
          {rest}
        </Callout>
      )}
      {!culprit && !running && built.length > 0 && (
        <Callout
          tone={unbuilt ? 'grey' : 'green'}
          title={unbuilt ? `${built.length} of ${count(after.length, 'commit')} known to build` : 'Every commit builds'}
        >
          {rest}
        </Callout>
      )}
      {output && !running && <Image comparison={comparison} name={output} />}
    </div>
  );
}

/** Whether the old and the new tip build the same output file. */
function Image({
  comparison: { oldTip, newTip },
  name,
}: {
  comparison: Comparison;
  name: string;
}): ReactElement | null {
  const states = useBuilds((builds) => builds.states);
  const resultOf = (tip: Oid | null): BuildResult | null => {
    const state = tip && states.get(tip);
    return isFinished(state) && state.outputName === name ? state : null;
  };
  const [before, after] = [resultOf(oldTip), resultOf(newTip)];
  if (after?.status !== 'passed') return null;
  const file = fileName(name);
  if (!after.output) {
    return (
      <Callout tone="amber" title={`The command did not make ${file}`}>
        Check the output file’s path in the build options.
      </Callout>
    );
  }
  if (!before || oldTip === newTip) return null;
  if (!before.output) return <Callout tone="grey" title={`The old history builds no ${file} to compare with`} />;
  const size = count(after.output.size, 'byte');
  if (before.output.hash === after.output.hash) {
    return (
      <Callout tone="green" title="Old and new build the same image">
        {file}, {size}, byte for byte.
      </Callout>
    );
  }
  return (
    <Callout tone="amber" title="Old and new build different images">
      {before.output.size === after.output.size
        ? `${file} has ${size} in both. A build time or commit id inside it would also make it differ.`
        : `${file} goes from ${before.output.size.toLocaleString('en-US')} to ${size}.`}
    </Callout>
  );
}
