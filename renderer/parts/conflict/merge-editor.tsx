import { type KeyboardEvent, type ReactNode, useLayoutEffect, useMemo, useRef, useState } from 'react';
import { useStore } from 'zustand';
import type { ConflictFile } from '../../../app/model/conflict/conflict';
import { isUndecided } from '../../../app/model/conflict/document';
import type { Version } from '../../../app/model/conflict/region';
import type { Side } from '../../../app/model/conflict/schema';
import { sure } from '../../../app/model/refusals/refusal';
import { count } from '../../../app/model/text/show';
import { RefBadge } from '../../ui/badge';
import { undoOrRedo } from '../../ui/keys';
import type { Heading } from './conflict-source';
import { HunkBar } from './hunk-bar';
import { type Arrangement, layOut, type Pane } from './layout';
import { LinesDialog } from './lines-dialog';
import './merge-editor.css';
import type { MergeStore } from './merge-store';
import { MergeView } from './merge-view';
import { paneNames } from './wording';

interface Props {
  store: MergeStore;
  file: ConflictFile;
  headings: Record<Side, Heading>;
  inline: boolean;
  showBase: boolean;
  folded: boolean;
}

/** The panes. Monaco draws the text; the buttons lie in a layer above it, where assistive tools can reach them. */
export default function MergeEditor({ store, file, headings, inline, showBase, folded }: Props): ReactNode {
  const { path } = file;
  const root = useRef<HTMLDivElement>(null);
  const view = useRef<MergeView>(null);
  const [unfolded, setUnfolded] = useState<ReadonlySet<string>>(new Set());
  const [picking, setPicking] = useState<number | null>(null);
  const document = useStore(store, (state) => state.document);
  const current = useStore(store, (state) => state.current);

  const arrangement = useMemo((): Arrangement => {
    const base: Version[] = showBase && file.base ? ['base'] : [];
    return {
      panes: inline ? ['result'] : [...base, 'placed', 'result', 'applied'],
      inline: inline ? [...base, 'placed', 'applied'] : [],
      unfolded: folded ? unfolded : null,
    };
  }, [inline, showBase, file, folded, unfolded]);
  const rows = useMemo(() => layOut(document, arrangement), [document, arrangement]);

  useLayoutEffect(() => {
    const scrolled = (top: number): void => {
      for (const layer of root.current?.querySelectorAll<HTMLElement>('.merge-layer') ?? []) {
        layer.style.transform = `translateY(${-top}px)`;
      }
    };
    const made = (view.current = new MergeView(store, path, scrolled));
    return () => made.dispose();
  }, [store, path]);

  useLayoutEffect(() => {
    const elementOf = (pane: Pane): HTMLElement =>
      sure(root.current?.querySelector<HTMLElement>(`[data-pane=${pane}] .merge-text`), 'pane');
    view.current?.arrange(arrangement, elementOf);
  }, [store, path, arrangement]);

  // Before Monaco and the plan see the key: each has an undo of its own.
  function onKeyDown(event: KeyboardEvent): void {
    if (event.target instanceof Element && event.target.closest('.find-widget')) return;
    const direction = undoOrRedo(event);
    if (direction) {
      store.getState()[direction]();
      view.current?.revealCursor();
    } else if (event.key === 'Escape' && !root.current?.querySelector('.find-widget.visible')) {
      root.current?.querySelector<HTMLElement>('.merge-hunk[data-current=true] button')?.focus();
    } else return;
    event.preventDefault();
    event.stopPropagation();
  }

  const merged = document.blocks.filter(({ region }) => region.kind === 'merged').length;
  const open = document.blocks.filter(isUndecided).length;
  const progress = [
    merged > 0 && `${count(merged, 'change')} merged for you`,
    open ? `${open} to decide` : 'all decided',
  ];
  const titles: Record<Pane, Heading> = {
    ...headings,
    base: { title: 'before either change', note: 'what both sides started from' },
    result: { title: 'editable', note: progress.filter(Boolean).join(' · ') },
  };
  const numbers = new Map(rows.filter(({ kind }) => kind === 'conflict').map((row, n) => [row, n + 1]));

  const panes = (
    <div className="merge-editor" ref={root} tabIndex={-1} onKeyDownCapture={onKeyDown}>
      {arrangement.panes.map((pane) => (
        <section key={pane} className="merge-pane" data-pane={pane} aria-label={paneNames[pane]}>
          <header>
            <h3 title={titles[pane].title}>
              <span className="merge-role" data-role={pane}>
                {paneNames[pane]}
              </span>{' '}
              {titles[pane].title}
            </h3>
            <p>
              {titles[pane].branch && <RefBadge name={titles[pane].branch} />} {titles[pane].note}
            </p>
          </header>
          <div className="merge-body">
            <div className="merge-text" />
            <div className="merge-layer" onWheel={(event) => view.current?.scrollBy(event.deltaY)}>
              {rows.map((row) =>
                row.kind === 'folded' ? (
                  <button
                    key={row.key}
                    className="merge-fold"
                    style={{ top: row.top, height: row.head }}
                    tabIndex={-1}
                    onClick={() => setUnfolded(new Set(unfolded).add(row.key))}
                  >
                    Show {count(row.count.result, 'unchanged line')}
                  </button>
                ) : row.kind === 'conflict' ? (
                  <HunkBar
                    key={row.key}
                    {...{ store, file, pane, headings }}
                    block={row.block}
                    index={row.index}
                    number={numbers.get(row) ?? 0}
                    top={row.top}
                    inline={arrangement.inline}
                    isCurrent={row.index === current}
                    onPickLines={setPicking}
                  />
                ) : null,
              )}
            </div>
          </div>
        </section>
      ))}
    </div>
  );
  return (
    <>
      {panes}
      {picking !== null && (
        <LinesDialog store={store} index={picking} headings={headings} onClose={() => setPicking(null)} />
      )}
    </>
  );
}
