import { X } from 'lucide-react';
import { type ReactElement, type ReactNode, useEffect, useRef } from 'react';
import { create } from 'zustand';
import type { Preview } from '../../../app/model/preview/types';
import { usePreview } from '../../state/preview';
import { type ScreenName, showScreen, useView } from '../../state/view';
import { Button, IconButton } from '../../ui/button';

interface Scene {
  preview: Preview | null;
  screen: ScreenName;
}

interface Stop {
  title: string;
  text: ReactNode;
  /** Whether the user has done it. A stop without this waits for "Next". */
  isDone?(scene: Scene): boolean;
}

const stops: Stop[] = [
  {
    title: 'Drag a commit',
    text: (
      <>
        Drag <strong>adc: average eight samples</strong> to just below <strong>adc: scale reflected power</strong>. Its
        card tells you, before you let go, that they conflict.
      </>
    ),
    isDone: ({ preview }) => preview?.status === 'conflicts',
  },
  {
    title: 'Settle it, or step back',
    text: (
      <>
        <strong>Resolve…</strong> shows both versions side by side. <strong>Move it back</strong> is a fine answer too.
        Your repository has not changed.
      </>
    ),
    isDone: ({ preview }) => !!preview && preview.status !== 'conflicts',
  },
  {
    title: 'Tidy up',
    text: (
      <>
        Select <strong>wip</strong> and press <kbd>F</kbd>, or choose <strong>Fixup</strong> in its menu, to fold it
        into the commit before.
      </>
    ),
    isDone: ({ preview }) => !!preview && preview.commitsAfter < preview.commitsBefore,
  },
  {
    title: 'Apply',
    text: (
      <>
        <strong>Review and apply</strong> shows what will change, and then changes it in one step.
      </>
    ),
    isDone: ({ preview }) => preview?.status === 'unchanged',
  },
  {
    title: 'Change your mind',
    text: (
      <>
        The <strong>Timeline</strong> can undo anything that you applied, also next week.
      </>
    ),
    isDone: ({ screen }) => screen === 'timeline',
  },
  {
    title: 'Then the whole history',
    text: (
      <>
        <strong>Clean up</strong> takes the build output out of every commit of this project. <kbd>Ctrl K</kbd> finds
        any other command.
      </>
    ),
  },
];

const useTour = create<{ at: number | null }>(() => ({ at: null }));
const goTo = (at: number): void => useTour.setState({ at: at < stops.length ? at : null });

export function startTour(): void {
  showScreen('edit');
  goTo(0);
}

export function Tour(): ReactElement | null {
  const at = useTour((store) => store.at);
  const preview = usePreview();
  const screen = useView((view) => view.screen);
  const stop = at === null ? undefined : stops[at];
  const isDone = stop?.isDone?.({ preview, screen });
  // Doing what a stop asks moves on. One that is true on arrival waits, or "Next" would skip it.
  const seen = useRef({ at, isDone });
  useEffect(() => {
    if (at !== null && at === seen.current.at && isDone && !seen.current.isDone) goTo(at + 1);
    seen.current = { at, isDone };
  }, [isDone, at]);
  if (at === null || !stop) return null;
  return (
    <aside className="banner tone-blue cluster" aria-label="Tour">
      <span className="grow" aria-live="polite">
        <strong>
          {at + 1} of {stops.length}: {stop.title}
        </strong>
        {' — '}
        {stop.text}
      </span>
      <Button onClick={() => goTo(at + 1)}>{at + 1 < stops.length ? 'Next' : 'Finish'}</Button>
      <IconButton variant="quiet" icon={X} label="End the tour" onClick={() => goTo(stops.length)} />
    </aside>
  );
}
