import { useEffect, useRef, type ReactElement } from 'react';
import { editorOptions, languageOf, monaco } from '../../../parts/monaco';

interface TextEditorProps {
  path: string;
  /** Read once: from then on the text is the editor's. Give the component a new key to start again. */
  initial: string;
  onChange(text: string): void;
}

export default function TextEditor({ path, initial, onChange }: TextEditorProps): ReactElement {
  const container = useRef<HTMLDivElement>(null);
  const props = useRef({ path, initial, onChange });
  props.current.onChange = onChange;
  useEffect(() => {
    if (!container.current) return;
    const model = monaco.editor.createModel(props.current.initial, languageOf(props.current.path));
    const editor = monaco.editor.create(container.current, {
      ...editorOptions,
      model,
      ariaLabel: props.current.path,
      padding: { top: 6 },
    });
    editor.onDidChangeModelContent(() => props.current.onChange(model.getValue()));
    return () => {
      editor.dispose();
      model.dispose();
    };
  }, []);
  return <div ref={container} className="diff" />;
}
