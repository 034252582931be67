import { type ReactElement, useEffect, useRef } from 'react';
import { classes } from '../../ui/classes';
import { editorOptions, languageOf, monaco } from '../monaco';
import { soughtInFiles } from '../../../app/model/search/query';
import { useView } from '../../state/view';
import { useDiffOptions } from './diff-options';

interface DiffEditorProps {
  path: string;
  before: string;
  after: string;
}

/** Marks what the search of the history looks for, and goes to the first change that has it. */
function showFound(diff: monaco.editor.IStandaloneDiffEditor): void {
  const sought = soughtInFiles(useView.getState().search);
  if (!sought) return;
  const [removed = [], added = []] = [diff.getOriginalEditor(), diff.getModifiedEditor()].map((side) => {
    const ranges =
      side
        .getModel()
        ?.findMatches(sought.text, false, sought.isPattern, true, null, false)
        .map(({ range }) => range) ?? [];
    side.createDecorationsCollection(ranges.map((range) => ({ range, options: { className: 'found-text' } })));
    return ranges.map(({ startLineNumber }) => startLineNumber);
  });
  for (const change of diff.getLineChanges() ?? []) {
    const line = added.find((n) => n >= change.modifiedStartLineNumber && n <= change.modifiedEndLineNumber);
    if (!line && !removed.some((n) => n >= change.originalStartLineNumber && n <= change.originalEndLineNumber))
      continue;
    return diff.revealLineInCenter(line ?? change.modifiedStartLineNumber, monaco.editor.ScrollType.Immediate);
  }
}

export default function DiffEditor({ path, before, after }: DiffEditorProps): ReactElement {
  const container = useRef<HTMLDivElement>(null);
  const editor = useRef<monaco.editor.IStandaloneDiffEditor>(null);

  useEffect(() => {
    if (!container.current) return;
    const created = monaco.editor.createDiffEditor(container.current, {
      ...editorOptions,
      readOnly: true,
      automaticLayout: true,
      renderSideBySideInlineBreakpoint: 900,
      renderOverviewRuler: false,
      renderGutterMenu: false,
      renderMarginRevertIcon: false,
      renderLineHighlight: 'none',
      ignoreTrimWhitespace: false,
      hideUnchangedRegions: { enabled: true, contextLineCount: 4 },
    });
    // The diff editor forgets these names whenever it passes any option on, as it does when its layout changes.
    for (const [side, ariaLabel] of [
      [created.getOriginalEditor(), 'Before'],
      [created.getModifiedEditor(), 'After'],
    ] as const) {
      const name = (): void => void (side.getRawOptions().ariaLabel === ariaLabel || side.updateOptions({ ariaLabel }));
      side.onDidChangeConfiguration(name);
      name();
    }
    editor.current = created;
    return () => {
      editor.current = null;
      created.setModel(null);
      created.dispose();
    };
  }, []);

  const { layout, wraps } = useDiffOptions();
  useEffect(() => {
    editor.current?.updateOptions({
      renderSideBySide: layout !== 'inline',
      useInlineViewWhenSpaceIsLimited: layout === 'auto',
      compactMode: layout !== 'side',
      diffWordWrap: wraps ? 'on' : 'off',
    });
  }, [layout, wraps]);

  useEffect(() => {
    const original = monaco.editor.createModel(before, languageOf(path));
    const modified = monaco.editor.createModel(after, languageOf(path));
    const view = editor.current?.createViewModel({ original, modified });
    let isShown = true;
    // Shown once the diff is known, so that the text does not jump as unchanged parts fold away.
    const ready = view?.waitForDiff().then(() => {
      if (!isShown || !editor.current) return;
      editor.current.setModel(view);
      showFound(editor.current);
    });
    return () => {
      isShown = false;
      if (editor.current?.getModel()?.modified === modified) editor.current.setModel(null);
      // Disposing of a model while its diff is being worked out makes Monaco throw.
      void Promise.resolve(ready).then(() => [view, original, modified].forEach((part) => part?.dispose()));
    };
  }, [path, before, after]);

  return <div ref={container} className={classes('diff', !before && 'only-added', !after && 'only-removed')} />;
}
