import { Tabs } from 'radix-ui';
import { Suspense, useEffect, type ReactElement } from 'react';
import { ApplyDialog } from '../apply/apply-dialog';
import { DetachedBanner } from '../combine/detached-banner';
import { ConflictScreen } from '../conflict/conflict-screen';
import { About } from '../help/about';
import { Findings } from '../help/findings';
import { useHelp } from '../help/help';
import { KeySheet, WordSheet } from '../help/sheets';
import { Tour } from '../help/tour';
import { showScreen, useView } from '../stores/view';
import { Loading } from '../ui/working';
import { Footer } from './footer';
import { Header } from './header';
import { Palette } from './palette';
import { screens } from './screens';
import { onShortcut } from './shortcuts';
import { TaskDialog } from './task-dialog';
import { TrustBanner } from './trust-banner';
import { UnderWayBanner } from './under-way-banner';

const helpPages = { palette: Palette, keys: KeySheet, words: WordSheet, about: About };

/** The window while a repository is open: every screen over one plan, with one footer. */
export function Workspace(): ReactElement {
  const screen = useView((view) => view.screen);
  const resolving = useView((view) => view.resolving);
  const reviewing = useView((view) => view.reviewing);
  const Help = useHelp(({ page }) => page && helpPages[page]);
  useEffect(() => {
    addEventListener('keydown', onShortcut);
    return () => removeEventListener('keydown', onShortcut);
  }, []);

  return (
    <Tabs.Root
      className="pane"
      value={screen}
      onValueChange={(value) => showScreen(screens.find(({ name }) => name === value)?.name ?? 'edit')}
    >
      <Header />
      <main className="pane grow">
        <Tour />
        <TrustBanner />
        <UnderWayBanner />
        <DetachedBanner />
        {screens.map(({ name, Screen }) => (
          <Tabs.Content key={name} value={name} className="screen" tabIndex={-1}>
            {resolving ? (
              <ConflictScreen stepId={resolving} onClose={() => useView.setState({ resolving: null })} />
            ) : (
              <Suspense fallback={<Loading doing="Opening" />}>
                <Screen />
              </Suspense>
            )}
          </Tabs.Content>
        ))}
        {screen === 'edit' && !resolving && <Findings />}
      </main>
      {!resolving && <Footer />}
      <TaskDialog />
      {Help && <Help />}
      {reviewing && <ApplyDialog onClose={() => useView.setState({ reviewing: false })} />}
    </Tabs.Root>
  );
}
