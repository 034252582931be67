import { Tabs } from 'radix-ui';
import { type ReactElement, useEffect } from 'react';
import { ApplyDialog } from '../screens/apply/apply-dialog';
import { useEditDialog } from '../state/edit-dialog';
import { useHelp } from '../state/help';
import { showScreen, useView } from '../state/view';
import { loadedLater } from '../ui/loaded-later';
import { Loading } from '../ui/working';
import { BehindBanner } from './behind-banner';
import { DetachedBanner } from './detached-banner';
import { Footer } from './footer';
import { Header } from './header';
import { About } from './help/about';
import { Findings } from './help/findings';
import { KeySheet, WordSheet } from './help/sheets';
import { Tour } from './help/tour';
import { LostEditsDialog } from './lost-edits-dialog';
import { Palette } from './palette';
import { screens } from './screens';
import { onShortcut } from './shortcuts';
import { TrustBanner } from './trust-banner';
import { UnderWayBanner } from './under-way-banner';

const ConflictScreen = loadedLater(
  async () => (await import('../screens/conflict/conflict-screen')).ConflictScreen,
  <Loading doing="Opening" />,
);
const EditDialog = loadedLater(async () => (await import('../screens/edit/edit-dialog')).EditDialog);
const helpPages = { palette: Palette, keys: KeySheet, words: WordSheet, about: About };

/** The window while a repository is open: every screen over one plan, with one footer. */
export function Workspace(): ReactElement {
  const screen = useView((view) => view.screen);
  const resolving = useView((view) => view.resolving);
  const reviewing = useView((view) => view.reviewing);
  const hasEditDialog = useEditDialog(({ request }) => Boolean(request));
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
        <BehindBanner />
        {screens.map(({ name, Screen }) => (
          <Tabs.Content key={name} value={name} className="screen" tabIndex={-1}>
            {resolving ? (
              <ConflictScreen stepId={resolving} onClose={() => useView.setState({ resolving: null })} />
            ) : (
              <Screen />
            )}
          </Tabs.Content>
        ))}
        {screen === 'edit' && !resolving && <Findings />}
      </main>
      {!resolving && <Footer />}
      {hasEditDialog && <EditDialog />}
      <LostEditsDialog />
      {Help && <Help />}
      {reviewing && <ApplyDialog onClose={() => useView.setState({ reviewing: false })} />}
    </Tabs.Root>
  );
}
