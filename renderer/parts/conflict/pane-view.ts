import { editorOptions, monaco } from '../monaco';
import { decorationsOf } from './decorations';
import { lineHeight, type Pane, type Row } from './layout';

/** One Monaco editor, made to follow the rows of a layout. */
export class PaneView {
  readonly editor: monaco.editor.IStandaloneCodeEditor;
  readonly model: monaco.editor.ITextModel;
  private readonly decorations: monaco.editor.IEditorDecorationsCollection;
  private zones: string[] = [];
  private geometry = '';

  constructor(
    element: HTMLElement,
    readonly pane: Pane,
    shown: { text: string; language: string; label: string },
  ) {
    this.model = monaco.editor.createModel(shown.text, shown.language);
    this.model.setEOL(monaco.editor.EndOfLineSequence.LF);
    // Pairing brackets parses the whole file before the first paint.
    this.model.updateOptions({
      bracketColorizationOptions: { enabled: false, independentColorPoolPerBracketType: false },
    });
    const isResult = pane === 'result';
    this.editor = monaco.editor.create(element, {
      ...editorOptions,
      model: this.model,
      ariaLabel: shown.label,
      readOnly: !isResult,
      readOnlyMessage: { value: 'Type in the result. This side stays as it is.' },
      matchBrackets: 'never',
      guides: { ...editorOptions.guides, bracketPairs: false, bracketPairsHorizontal: false },
      lineDecorationsWidth: 12,
      overviewRulerLanes: isResult ? 1 : 0,
      hideCursorInOverviewRuler: true,
      padding: { bottom: lineHeight },
      scrollbar: {
        ...editorOptions.scrollbar,
        vertical: isResult ? 'visible' : 'hidden',
        // Every pane must be exactly as tall as the others.
        ignoreHorizontalScrollbarInContentHeight: true,
      },
    });
    this.decorations = this.editor.createDecorationsCollection();
  }

  show(rows: readonly Row[]): void {
    const { pane } = this;
    // Typing changes only the result's, and setting the others again would redraw every pane for each key.
    if (pane === 'result' || !this.decorations.length) this.decorations.set(decorationsOf(rows, pane));
    const gaps: { after: number; height: number; hatched: boolean }[] = [];
    const hidden: monaco.Range[] = [];
    for (const { kind, start, count, head, body } of rows) {
      const end = start[pane] + count[pane];
      const padding = body - count[pane] * lineHeight;
      if (head) gaps.push({ after: start[pane], height: head, hatched: false });
      if (kind === 'folded') hidden.push(new monaco.Range(start[pane] + 1, 1, end, 1));
      else if (padding) gaps.push({ after: end, height: padding, hatched: true });
    }
    const geometry = JSON.stringify([gaps, hidden]);
    if (geometry === this.geometry) return;
    this.geometry = geometry;
    const scrollTop = this.editor.getScrollTop();
    this.hide(hidden);
    this.editor.changeViewZones((zones) => {
      for (const id of this.zones) zones.removeZone(id);
      this.zones = gaps.map(({ after, height, hatched }, ordinal) => {
        const domNode = document.createElement('div');
        domNode.className = hatched ? 'merge-gap' : '';
        return zones.addZone({ afterLineNumber: after, heightInPx: height, domNode, ordinal, showInHiddenAreas: true });
      });
    });
    this.editor.setScrollTop(scrollTop);
  }

  /** Monaco moves gaps along when lines come or go, and not always to where the layout has them. */
  linesMoved(): void {
    this.geometry = '';
  }

  dispose(): void {
    this.editor.dispose();
    this.model.dispose();
  }

  // Monaco's diff editor folds with this method, but its typings leave it out. A journey checks that it works.
  private hide(ranges: monaco.Range[]): void {
    const { editor } = this;
    if ('setHiddenAreas' in editor && typeof editor.setHiddenAreas === 'function') editor.setHiddenAreas(ranges);
  }
}
