import { Lightbulb, X } from 'lucide-react';
import { Fragment, useDeferredValue, useMemo, useState, type ReactElement } from 'react';
import { create } from 'zustand';
import { foldMarker } from '../../../app/model/plan/autosquash';
import { count } from '../../../app/model/text/show';
import { useCommitStore } from '../../state/commits';
import { useQuery } from '../../state/engine/use-query';
import { usePlan } from '../../state/plan';
import { usePreview } from '../../state/preview';
import { useRepository } from '../../state/repository';
import { selectStep, showScreen } from '../../state/view';
import { IconButton } from '../../ui/button';
import { useDebounced } from '../../ui/use-debounced';
import { startTour } from './tour';
import './help.css';

const useFindings = create(() => ({ dismissed: false }));

/** A quiet line that says what Respin found in the repository, and leads there. */
export function Findings(): ReactElement | null {
  const { head } = useRepository();
  const { steps, rules } = useDeferredValue(usePlan());
  const commits = useCommitStore((store) => store.commits);
  const dismissed = useFindings((store) => store.dismissed);
  // The plan and the graph come first: nothing is asked until a moment after the first preview.
  const [isPreviewed, setPreviewed] = useState(false);
  if (usePreview() && !isPreviewed) setPreviewed(true);
  const isIdle = useDebounced(isPreviewed);
  const { latest: overview } = useQuery('overview.read', head && isIdle && !dismissed ? { tip: head } : null);
  const { data: isSample } = useQuery('overview.isSample', {});

  const fixups = useMemo(
    () =>
      steps.filter(
        ({ action, source }) => action === 'pick' && source && foldMarker.test(commits.get(source)?.subject ?? ''),
      ),
    [steps, commits],
  );
  const toCleanup = (): void => showScreen('cleanup');
  const found = [
    overview?.generatedFiles &&
      !rules.length && { text: count(overview.generatedFiles, 'generated file'), go: toCleanup },
    overview?.mixedLineEndings && !rules.length && { text: 'mixed line endings', go: toCleanup },
    fixups[0] && { text: count(fixups.length, 'fixup'), go: () => fixups[0] && selectStep(fixups[0].id) },
  ].flatMap((finding) => finding || []);
  if (dismissed || (!found.length && !isSample)) return null;

  // Beneath the panes, so that nothing moves under the pointer when it appears.
  return (
    <aside className="findings cluster muted" aria-label="What Respin found">
      {found.length > 0 && <Lightbulb />}
      <span className="grow clip">
        {found.length > 0 && 'Respin found '}
        {found.map(({ text, go }, n) => (
          <Fragment key={text}>
            {n > 0 && ', '}
            <button type="button" className="link" onClick={go}>
              {text}
            </button>
          </Fragment>
        ))}
      </span>
      {isSample && (
        <button type="button" className="link" onClick={startTour}>
          Take the tour of this sample
        </button>
      )}
      <IconButton
        variant="quiet"
        icon={X}
        label="Hide this line"
        onClick={() => useFindings.setState({ dismissed: true })}
      />
    </aside>
  );
}
