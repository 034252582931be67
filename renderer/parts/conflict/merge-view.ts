import { applyEdit, resultLines, type MergeDocument } from '../../../app/model/conflict/document';
import { textsOf } from '../../../app/model/text/lines';
import { languageOf, monaco } from '../monaco';
import { layOut, type Arrangement, type Pane, type Row } from './layout';
import { lineReplacement } from './line-replacement';
import type { MergeStore } from './merge-store';
import { PaneView } from './pane-view';
import { wordMarks } from './word-marks';
import { paneNames } from './wording';

/** Keeps the Monaco panes of one file in step with its store, and with each other. */
export class MergeView {
  private readonly views = new Map<Pane, PaneView>();
  private readonly unsubscribe: () => void;
  private shown: MergeDocument;
  private rows: Row[] = [];
  private arrangement: Arrangement = { panes: [], inline: [], unfolded: null };
  private syncing = false;

  constructor(
    private readonly store: MergeStore,
    private readonly path: string,
    private readonly scrolled: (top: number) => void,
  ) {
    this.shown = store.getState().document;
    this.unsubscribe = store.subscribe((state, before) => {
      if (state.document !== before.document) this.follow(state.document);
      if (state.reveals !== before.reveals) this.revealCurrent();
    });
  }

  arrange(arrangement: Arrangement, elementOf: (pane: Pane) => HTMLElement): void {
    const anchor = this.currentRow();
    const offset = anchor && anchor.top - (this.result?.editor.getScrollTop() ?? 0);
    const opened =
      arrangement.unfolded && this.arrangement.unfolded && arrangement.unfolded !== this.arrangement.unfolded;
    this.arrangement = arrangement;
    for (const [pane, view] of this.views) {
      if (arrangement.panes.includes(pane)) continue;
      view.dispose();
      this.views.delete(pane);
    }
    for (const pane of arrangement.panes) if (!this.views.has(pane)) this.add(pane, elementOf(pane));
    this.draw();
    if (offset === undefined) this.revealCurrent();
    else if (!opened) this.scrollTo((this.currentRow()?.top ?? 0) - offset);
  }

  scrollBy(distance: number): void {
    this.scrollTo((this.result?.editor.getScrollTop() ?? 0) + distance);
  }

  dispose(): void {
    this.unsubscribe();
    for (const view of this.views.values()) view.dispose();
  }

  private get result(): PaneView | undefined {
    return this.views.get('result');
  }

  private currentRow(): Row | undefined {
    return this.rows.find((row) => row.index === this.store.getState().current);
  }

  private add(pane: Pane, element: HTMLElement): void {
    const lines = pane === 'result' ? resultLines(this.shown) : this.shown.blocks.flatMap(({ sides }) => sides[pane]);
    const shown = { text: textsOf(lines).join('\n'), language: languageOf(this.path), label: paneNames[pane] };
    const view = new PaneView(element, pane, shown);
    this.views.set(pane, view);
    view.editor.onDidScrollChange(({ scrollTop, scrollLeft, scrollTopChanged, scrollLeftChanged }) => {
      if (this.syncing) return;
      if (scrollTopChanged) this.scrollTo(scrollTop);
      if (scrollLeftChanged) this.quietly(() => this.views.forEach(({ editor }) => editor.setScrollLeft(scrollLeft)));
    });
    view.editor.onDidChangeCursorPosition(({ position, source }) => {
      if (source !== 'mouse' && source !== 'keyboard') return;
      const row = this.rows.findLast(({ start }) => start[pane] < position.lineNumber);
      if (row?.kind === 'conflict') this.store.setState({ current: row.index });
    });
    if (pane === 'result') view.model.onDidChangeContent(({ changes }) => this.syncing || this.typed(changes));
  }

  // Monaco lists changes from the end of the text to its start, so each range is still true when its turn comes.
  private typed(changes: readonly monaco.editor.IModelContentChange[]): void {
    for (const { range, text } of changes) {
      if (range.startLineNumber !== range.endLineNumber || text.includes('\n')) this.result?.linesMoved();
      this.shown = applyEdit(this.shown, {
        startLine: range.startLineNumber - 1,
        startColumn: range.startColumn - 1,
        endLine: range.endLineNumber - 1,
        endColumn: range.endColumn - 1,
        text,
      });
    }
    this.store.getState().typed(this.shown);
  }

  private follow(document: MergeDocument): void {
    const { result, shown } = this;
    this.shown = document;
    const lines =
      document !== shown && result && lineReplacement(result.model.getLinesContent(), textsOf(resultLines(document)));
    if (lines) {
      const { first, last, text } = lines;
      const edit = { range: new monaco.Range(first, 1, last, result.model.getLineMaxColumn(last)), text };
      const top = result.editor.getScrollTop();
      this.quietly(() => result.model.applyEdits([edit]));
      result.linesMoved();
      this.draw();
      this.scrollTo(top);
      result.editor.setPosition(edit.range.getStartPosition());
    } else this.draw();
  }

  /** After an undo, the place that changed may be out of sight. */
  revealCursor(): void {
    const position = this.result?.editor.getPosition();
    if (position) this.result?.editor.revealPositionInCenterIfOutsideViewport(position);
  }

  private draw(): void {
    this.rows = layOut(this.shown, this.arrangement);
    this.quietly(() => this.views.forEach((view) => view.show(this.rows)));
    this.scrollBy(0);
  }

  private revealCurrent(): void {
    const [row, editor] = [this.currentRow(), this.result?.editor];
    if (!row || !editor) return;
    const [top, { height }] = [editor.getScrollTop(), editor.getLayoutInfo()];
    const size = row.head + row.body;
    editor.setPosition({ lineNumber: row.start.result + 1, column: 1 });
    if (row.top < top || row.top + size > top + height) this.scrollTo(row.top - Math.max(0, (height - size) / 3));
    this.revealDifference(row);
  }

  /** In long lines, what differs can lie far to the right. */
  private revealDifference({ block, start }: Row): void {
    for (const side of ['placed', 'applied'] as const) {
      const [mark, view] = [wordMarks(block, side)[0], this.views.get(side)];
      if (!view || mark?.line !== 0) continue;
      const range = new monaco.Range(
        start[side] + 1,
        mark.from + 1,
        start[side] + 1,
        Math.min(mark.to, mark.from + 20) + 1,
      );
      return view.editor.revealRange(range, monaco.editor.ScrollType.Immediate);
    }
    this.views.forEach(({ editor }) => editor.setScrollLeft(0));
  }

  private scrollTo(top: number): void {
    this.quietly(() => this.views.forEach(({ editor }) => editor.setScrollTop(top)));
    this.scrolled(this.result?.editor.getScrollTop() ?? 0);
  }

  private quietly(change: () => void): void {
    const before = this.syncing;
    this.syncing = true;
    try {
      change();
    } finally {
      this.syncing = before;
    }
  }
}
