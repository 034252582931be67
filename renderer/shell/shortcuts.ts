import { focusSearch } from '../screens/edit/search-field';
import { redoEdit, undoEdit } from '../state/edit-plan';
import { showHelp } from '../state/help';
import { type ScreenName, showScreen, useView } from '../state/view';
import { focusNextPane, focusScreen } from '../ui/focus';
import { hasCommandKey, isTyping, undoOrRedo } from '../ui/keys';
import { reviewPlan } from './commands';
import { screens } from './screens';

/** The keys that work on every screen. */
export function onShortcut(event: KeyboardEvent): void {
  if (event.defaultPrevented || document.querySelector('[role=dialog]')) return;
  const command = commandFor(event);
  if (!command) return;
  event.preventDefault();
  command();
}

/** Shows a screen, and takes the keyboard along. */
function goToScreen(name: ScreenName): void {
  showScreen(name);
  requestAnimationFrame(() => setTimeout(focusScreen));
}

function commandFor(event: KeyboardEvent): (() => void) | undefined {
  const key = event.key.toLowerCase();
  const isCommand = hasCommandKey(event);
  const screen = screens[Number(key) - 1];
  if (isCommand && key === 'k') return () => showHelp('palette');
  if (isCommand && screen) return () => goToScreen(screen.name);
  if (key === 'f6') return () => focusNextPane(event.shiftKey ? -1 : 1);
  if (isCommand && key === 'enter' && !event.repeat && !useView.getState().resolving) return reviewPlan;
  if (isTyping(event)) return undefined;
  if (isCommand && key === 'f' && useView.getState().screen === 'edit' && !useView.getState().resolving)
    return focusSearch;
  if (key === '?') return () => showHelp('keys');
  // The conflict editor has its own undo.
  const direction = useView.getState().resolving ? null : undoOrRedo(event);
  return direction ? { undo: undoEdit, redo: redoEdit }[direction] : undefined;
}
