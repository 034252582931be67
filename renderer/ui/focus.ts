// The keyboard's place in the window: kept when a control goes away, and moved from pane to pane.

const shownScreen = '.under-way-conflicts, .screen:not([hidden])';
const planCursor = '[data-plan-rows] > [tabindex="0"]';
const tabStop = ':is(button, input, select, textarea, summary, [tabindex]):not(:disabled, [tabindex="-1"])';
const panes =
  '.header, .banner, nav, .pane, .merge-pane, .conflict-toolbar, .conflict-note, .conflict-footer, .findings, .footer, .notice';
/** Dialogs, menus and the palette hand the focus on themselves, a moment after they close. */
const othersFirstMs = 40;

const isUsable = (element: HTMLElement): boolean => element.isConnected && !element.matches(':disabled');

/** Puts the focus where the work on this screen is done. */
export function focusScreen(): void {
  const screen = document.querySelector<HTMLElement>(shownScreen);
  if (!screen || document.querySelector('[role=dialog]')) return;
  screen.tabIndex = -1;
  const find = (selector: string): HTMLElement | null => screen.querySelector<HTMLElement>(selector);
  (find('[data-home], .merge-editor') ?? find(planCursor) ?? screen).focus({ preventScroll: true });
}

/** A menu or a panel gives the focus back a moment after it closes. A dialog that has opened meanwhile keeps it. */
export function leaveFocusInDialog(closing: Event): void {
  if (document.activeElement?.parentElement?.closest('.dialog')) closing.preventDefault();
}

export function focusNextPane(direction: 1 | -1): void {
  const active = document.activeElement;
  const all = [...document.querySelectorAll(panes)];
  const stops = all.flatMap((pane) => {
    const own = [...pane.querySelectorAll<HTMLElement>(tabStop)].filter(
      (stop) => stop.closest(panes) === pane && stop.offsetParent,
    );
    return own.find((stop) => stop.matches(`${planCursor}, .primary, .merge-hunk button`)) ?? own[0] ?? [];
  });
  const side = direction > 0 ? Node.DOCUMENT_POSITION_FOLLOWING : Node.DOCUMENT_POSITION_PRECEDING;
  if (direction < 0) stops.reverse();
  const isAhead = (stop: HTMLElement): boolean =>
    !!active && stop.closest(panes) !== active.closest(panes) && Boolean(active.compareDocumentPosition(stop) & side);
  (stops.find(isAhead) ?? stops[0])?.focus();
}

/**
 * Many buttons vanish or turn grey once they have done their job, and the browser then drops the focus. This leaves it
 * on what is around them, where a second Enter does nothing and Tab goes on, and gives it back if they return.
 */
export function keepFocus(): () => void {
  /** The control that had the focus last, and all that it lies in. */
  let trail: HTMLElement[] = [];
  let standIn: HTMLElement | undefined;
  let byKeyboard = false;
  let timer: number | undefined;

  function rescue(): void {
    timer = undefined;
    const [control, ...around] = trail;
    const active = document.activeElement;
    if (active?.matches(shownScreen)) return focusScreen();
    if (!control || !(active === document.body || active === control || active === standIn)) return;
    if (isUsable(control)) return control.focus({ preventScroll: true });
    if (active === standIn) return;
    const nearest = around.find((element) => element.isConnected);
    if (!nearest?.parentElement?.closest('.screen, .header, [role=dialog]')) return focusScreen();
    standIn = nearest;
    if (!nearest.hasAttribute('tabindex')) {
      nearest.tabIndex = -1;
      nearest.toggleAttribute('data-stand-in');
      const release = (): void => ['tabindex', 'data-stand-in'].forEach((name) => nearest.removeAttribute(name));
      nearest.addEventListener('focusout', release, { once: true });
    }
    nearest.focus({ preventScroll: true });
  }

  const observer = new MutationObserver(() => {
    // A screen has the focus itself only until its editor or its rows have come.
    if (byKeyboard && trail[0] && (standIn || !isUsable(trail[0]) || trail[0].matches(shownScreen)))
      timer ??= window.setTimeout(rescue, othersFirstMs);
  });
  observer.observe(document.body, { childList: true, subtree: true, attributeFilter: ['disabled'] });
  const listening = new AbortController();
  const options = { capture: true, signal: listening.signal };
  addEventListener('keydown', () => (byKeyboard = true), options);
  addEventListener('pointerdown', () => (byKeyboard = false), options);
  addEventListener(
    'focusin',
    (event) => {
      if (event.target === standIn) return;
      standIn = undefined;
      trail = event.composedPath().filter((target) => target instanceof HTMLElement);
    },
    options,
  );
  return () => {
    observer.disconnect();
    listening.abort();
  };
}
