import { Tabs } from 'radix-ui';
import { useEffect, type ReactElement } from 'react';
import { ApplyDialog } from '../apply/apply-dialog';
import { ConflictScreen } from '../conflict/conflict-screen';
import { redoEdit, undoEdit } from '../stores/plan';
import { showScreen, useView } from '../stores/view';
import { isTyping } from '../ui/keys';
import { Footer } from './footer';
import { Header } from './header';
import { screens } from './screens';
import { TaskDialog } from './task-dialog';
import { TrustBanner } from './trust-banner';
import { UnderWayBanner } from './under-way-banner';

function onKey(event: KeyboardEvent): void {
  const isElsewhere = isTyping(event) || useView.getState().resolving || document.querySelector('[role=dialog]');
  if (!(event.ctrlKey || event.metaKey) || event.defaultPrevented || isElsewhere) return;
  const key = event.key.toLowerCase();
  if (key !== 'z' && key !== 'y') return;
  event.preventDefault();
  (key === 'y' || event.shiftKey ? redoEdit : undoEdit)();
}

/** The window while a repository is open: every screen over one plan, with one footer. */
export function Workspace(): ReactElement {
  const screen = useView((view) => view.screen);
  const resolving = useView((view) => view.resolving);
  const reviewing = useView((view) => view.reviewing);
  useEffect(() => {
    addEventListener('keydown', onKey);
    return () => removeEventListener('keydown', onKey);
  }, []);

  return (
    <Tabs.Root
      className="pane"
      value={screen}
      onValueChange={(value) => showScreen(screens.find(({ name }) => name === value)?.name ?? 'edit')}
    >
      <Header />
      <main className="pane grow">
        <TrustBanner />
        <UnderWayBanner />
        {screens.map(({ name, Screen }) => (
          <Tabs.Content key={name} value={name} className="screen" tabIndex={-1}>
            {resolving ? (
              <ConflictScreen stepId={resolving} onClose={() => useView.setState({ resolving: null })} />
            ) : (
              <Screen />
            )}
          </Tabs.Content>
        ))}
      </main>
      {!resolving && <Footer />}
      <TaskDialog />
      {reviewing && <ApplyDialog onClose={() => useView.setState({ reviewing: false })} />}
    </Tabs.Root>
  );
}
