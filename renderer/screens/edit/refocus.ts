import { useMessageFocus } from './actions';

/** After a menu, the focus goes back to the plan, unless the user is about to write a message. */
export function refocusPlan(): void {
  if (
    useMessageFocus.getState().wanted ||
    document.querySelector('[role=dialog]') ||
    document.activeElement?.tagName === 'TEXTAREA'
  )
    return;
  document.querySelector<HTMLElement>('[data-plan-rows] > [tabindex="0"]')?.focus({ preventScroll: true });
}
