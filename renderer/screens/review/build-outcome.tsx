import type { ReactElement } from 'react';
import { findRepairs } from '../../../app/model/build/repair';
import { hasFailed, isFinished, type BuildResult, type BuildState } from '../../../app/model/build/types';
import type { Oid } from '../../../app/model/git/oid';
import { setAction } from '../../../app/model/plan/edit';
import type { Comparison } from '../../../app/model/review/types';
import { count, fileName, grouped } from '../../../app/model/text/show';
import { useBuilds } from '../../state/builds';
import { editPlan } from '../../state/edit-plan';
import { usePreview } from '../../state/preview';
import { select } from '../../state/review-choice';
import { Button } from '../../ui/button';
import { Callout } from '../../ui/callout';

const mostRepairs = 3;

/** What the builds so far add up to, and what to do about a failure. */
export function BuildOutcome({ comparison, output }: { comparison: Comparison; output: string }): ReactElement {
  const { after } = comparison;
  const { states, running } = useBuilds();
  const steps = usePreview()?.steps ?? [];
  const built = after.filter(({ oid }) => isFinished(states.get(oid)));
  const failed = built.filter(({ oid }) => hasFailed(states.get(oid)));
  const isNotFound = (state: BuildState | null | undefined): boolean => isFinished(state) && !!state.notFound;
  const neverRan = built.length > 0 && built.every(({ oid }) => isNotFound(states.get(oid)));
  const unbuilt = after.length - built.length;
  const repairs = findRepairs(after, steps, (commit) => states.get(commit));
  const mended = new Set(repairs.flatMap(({ failing }) => failing));
  const unmended = failed.findLast(({ oid }) => !mended.has(oid));
  const subjectOf = (commit: Oid | undefined): string => after.find(({ oid }) => oid === commit)?.subject ?? '';
  const logButton = (commit: Oid | undefined): ReactElement => (
    <Button onClick={() => commit && select('after', commit, 'log')}>Show the log</Button>
  );
  const rest = unbuilt > 0 && !running && ` ${count(unbuilt, 'commit has', 'commits have')} not been built.`;

  return (
    <div className="stack" role="status" aria-label="Build results" aria-busy={!!running}>
      {running && (
        <label className="cluster muted">
          <progress className="grow" value={built.length} max={after.length} />
          {built.length} of {after.length} tried
        </label>
      )}
      {!running && !built.length && (
        <p className="muted small">
          It runs on each commit of the new history, in a scratch folder. Your own files are not touched.
        </p>
      )}
      {neverRan && (
        <Callout tone="amber" title="The command was not found" actions={logButton(failed[0]?.oid)}>
          That says nothing about the commits. Put the program on PATH, or choose another command under Suggest.
        </Callout>
      )}
      {failed.length > 0 && !neverRan && (
        <Callout tone="red" title={`${count(failed.length, 'commit does', 'commits do')} not build`}>
          <ul className="stack">
            {repairs
              .slice(-mostRepairs)
              .reverse()
              .map(({ failing, mendedBy, steps: squashed }) => (
                <li key={mendedBy}>
                  <strong>{subjectOf(failing[0])}</strong>
                  {failing.length > 1 ? ` and ${count(failing.length - 1, 'commit')} after it fail` : ' fails'}, but the
                  next, <strong>{subjectOf(mendedBy)}</strong>, builds.
                  <div className="cluster actions">
                    <Button onClick={() => editPlan((plan) => setAction(plan, squashed, 'squash'))}>Squash them</Button>
                    {logButton(failing[0])}
                  </div>
                </li>
              ))}
            {unmended && (
              <li>
                <strong>{unmended.subject}</strong>{' '}
                {failed.length - mended.size > 1 ? 'is the oldest found to fail.' : 'fails.'}
                <div className="cluster actions">{logButton(unmended.oid)}</div>
              </li>
            )}
            {rest && <li className="muted">{rest}</li>}
          </ul>
        </Callout>
      )}
      {!failed.length && !running && built.length > 0 && (
        <Callout
          tone={unbuilt ? 'grey' : 'green'}
          title={unbuilt ? `${built.length} of ${count(after.length, 'commit')} known to build` : 'Every commit builds'}
        >
          {rest || `The command passed on the ${count(after.length, 'commit')} of the new history.`}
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
        : `${file} goes from ${grouped(before.output.size)} to ${size}.`}
    </Callout>
  );
}
