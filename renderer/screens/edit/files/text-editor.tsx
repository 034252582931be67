import { type ReactElement, useEffect, useRef } from 'react';
import { editorOptions, languageOf, monaco } from '../../../parts/monaco';

interface TextEditorProps {
  path: string;
  /** Read once: from then on the text is the editor's. Give the component a new key to start again. */
  initial: string;
  /** Where the caret goes, unless the user has moved it by the time that this is known. */
  line?: number | undefined;
  /** Without this, the text can only be read. */
  onChange?(text: string): void;
}

export default function TextEditor({ path, initial, line, onChange }: TextEditorProps): ReactElement {
  const container = useRef<HTMLDivElement>(null);
  const shown = useRef<monaco.editor.IStandaloneCodeEditor>(null);
  const props = useRef({ path, initial, onChange });
  props.current.onChange = onChange;
  useEffect(() => {
    if (!container.current) return;
    const model = monaco.editor.createModel(props.current.initial, languageOf(props.current.path));
    const editor = monaco.editor.create(container.current, {
      ...editorOptions,
      model,
      readOnly: !props.current.onChange,
      ariaLabel: props.current.path,
      padding: { top: 6 },
    });
    shown.current = editor;
    editor.onDidChangeModelContent(() => props.current.onChange?.(model.getValue()));
    return () => {
      editor.dispose();
      model.dispose();
    };
  }, []);
  useEffect(() => {
    if (!line || !shown.current?.getPosition()?.equals({ lineNumber: 1, column: 1 })) return;
    shown.current.setPosition({ lineNumber: line, column: 1 });
    shown.current.revealLineInCenter(line, monaco.editor.ScrollType.Immediate);
    const range = new monaco.Range(line, 1, line, 1);
    shown.current.createDecorationsCollection([{ range, options: { isWholeLine: true, className: 'opened-line' } }]);
  }, [line]);
  return <div ref={container} className="diff" />;
}
