// A screen reader speaks a change only in a region that was there before it.
const region = Object.assign(document.createElement('div'), { className: 'visually-hidden', id: 'announcement' });
region.setAttribute('aria-live', 'assertive');
document.body.append(region);

/** Tells a screen reader what a sighted user sees happen, as in a drag. */
export function announce(text: string): void {
  region.textContent = text;
}

const silent = (): undefined => undefined;
/** For dnd-kit, whose own announcements would read out ids. */
export const silence = { onDragStart: silent, onDragOver: silent, onDragEnd: silent, onDragCancel: silent };
