import { defaultRangeExtractor, useVirtualizer, type Virtualizer } from '@tanstack/react-virtual';
import { type RefObject, useCallback } from 'react';

/** As `--row` in the style sheets. */
export const rowHeight = 32;

/** A virtual list of equal rows. The `pinned` row is rendered even out of sight, so that it keeps the focus. */
export function useRows(
  scroller: RefObject<HTMLElement | null>,
  count: number,
  pinned = -1,
  height = rowHeight,
): Virtualizer<HTMLElement, Element> {
  return useVirtualizer({
    count,
    getScrollElement: () => scroller.current,
    estimateSize: () => height,
    overscan: 12,
    useFlushSync: false,
    rangeExtractor: useCallback<typeof defaultRangeExtractor>(
      (range) => {
        const rows = defaultRangeExtractor(range);
        return pinned < 0 || pinned >= range.count || rows.includes(pinned)
          ? rows
          : [...rows, pinned].sort((a, b) => a - b);
      },
      [pinned],
    ),
  });
}
