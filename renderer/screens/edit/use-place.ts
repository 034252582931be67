import { type RefObject, useEffectEvent, useLayoutEffect } from 'react';
import type { Rows } from '../../../app/model/rows/rows';
import { rowHeight } from '../../ui/rows';

/** Where the list stood. It outlives the screen, so that a look at another one loses nothing. */
let kept: { view: string; key: string | undefined; top: number } | undefined;
let revealed = '';

interface Shown {
  /** The branch and the order. A place means nothing in another view. */
  view: string;
  history: Rows | null;
  isFiltered: boolean;
  /** The row to start at. */
  home: number;
  cursor: number;
  height: number | undefined;
  positionOf(key: string): number;
  keyAt(position: number): string | undefined;
}

/** Scrolls no further than it takes to show a row that is near, and puts one that is far in the middle. */
export function reveal(scroller: HTMLElement, position: number): void {
  const { scrollTop, clientHeight } = scroller;
  const top = position * rowHeight;
  const nearest = Math.min(top, Math.max(scrollTop, top + rowHeight - clientHeight));
  scroller.scrollTop = Math.abs(nearest - scrollTop) > clientHeight ? top - clientHeight / 2 : nearest;
}

/** Keeps the list's place while its rows change, and goes to a newly selected row. Gives the handler for scrolling. */
export function usePlace(scroller: RefObject<HTMLElement | null>, shown: Shown): () => void {
  const { view, history, isFiltered, cursor, height } = shown;
  // The height counts, since a card that appears beneath the list must not cover the selected row.
  const selectedRow = `${shown.keyAt(cursor)} ${isFiltered}`;
  const selected = `${selectedRow} ${cursor} ${height}`;
  function remember(): void {
    const top = scroller.current?.scrollTop ?? 0;
    if (!isFiltered) kept = { view, top, key: shown.keyAt(Math.floor(top / rowHeight)) };
  }

  const restore = useEffectEvent((): void => {
    const element = scroller.current;
    if (!element || !history) return;
    if (isFiltered) element.scrollTop = 0;
    else if (kept?.view === view) {
      const position = kept.top && kept.key ? shown.positionOf(kept.key) : -1;
      element.scrollTop = position < 0 ? kept.top : position * rowHeight + (kept.top % rowHeight);
      // Rows that come or go around the selected one are no reason to go back to it.
      if (revealed.startsWith(selectedRow)) revealed = selected;
    } else {
      element.scrollTop = (shown.home + 4) * rowHeight > element.clientHeight ? (shown.home - 2) * rowHeight : 0;
      if (kept) revealed = selected;
    }
    remember();
  });
  useLayoutEffect(() => restore(), [view, history, isFiltered]);

  useLayoutEffect(() => {
    if (!scroller.current || !height || !history || selected === revealed) return;
    revealed = selected;
    if (cursor >= 0) reveal(scroller.current, cursor);
  }, [selected, history, cursor, height, scroller]);

  return remember;
}
