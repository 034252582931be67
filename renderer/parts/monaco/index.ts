// Monaco is megabytes of code: reach this module only through a dynamic import, so that it loads after first paint.
import * as monaco from 'monaco-editor/editor';
import EditorWorker from 'monaco-editor/editor/editor.worker?worker';
import 'monaco-editor/features/bracketMatching/register';
import 'monaco-editor/features/clipboard/register';
import 'monaco-editor/features/codeEditor/register';
import 'monaco-editor/features/codicon/register';
import 'monaco-editor/features/comment/register';
import 'monaco-editor/features/contextmenu/register';
import 'monaco-editor/features/diffEditor/register';
import 'monaco-editor/features/find/register';
import 'monaco-editor/features/gotoLine/register';
import 'monaco-editor/features/linesOperations/register';
import 'monaco-editor/features/multicursor/register';
import 'monaco-editor/features/readOnlyMessage/register';
import 'monaco-editor/features/toggleTabFocusMode/register';
import 'monaco-editor/features/wordOperations/register';
import 'monaco-editor/languages/definitions/bat/register';
import 'monaco-editor/languages/definitions/cpp/register';
import 'monaco-editor/languages/definitions/csharp/register';
import 'monaco-editor/languages/definitions/ini/register';
import 'monaco-editor/languages/definitions/javascript/register';
import 'monaco-editor/languages/definitions/markdown/register';
import 'monaco-editor/languages/definitions/python/register';
import 'monaco-editor/languages/definitions/rust/register';
import 'monaco-editor/languages/definitions/shell/register';
import 'monaco-editor/languages/definitions/xml/register';
import 'monaco-editor/languages/definitions/yaml/register';
import { grammars } from './grammars';
import { themes } from './themes';

export { monaco };

self.MonacoEnvironment = { getWorker: () => new EditorWorker() };

for (const { id, lineComment, grammar } of grammars) {
  monaco.languages.register({ id });
  monaco.languages.setMonarchTokensProvider(id, grammar);
  monaco.languages.setLanguageConfiguration(id, { comments: { lineComment } });
}

monaco.editor.defineTheme('respin-light', themes.light);
monaco.editor.defineTheme('respin-dark', themes.dark);
const dark = matchMedia('(prefers-color-scheme: dark)');
const followSystem = (): void => monaco.editor.setTheme(dark.matches ? 'respin-dark' : 'respin-light');
dark.addEventListener('change', followSystem);
followSystem();

// Monaco measures characters once, and would keep the widths of a fallback font.
document.fonts.addEventListener('loadingdone', () => monaco.editor.remeasureFonts());

const otherNames: [RegExp, string][] = [
  [/\.(uvprojx?|uvoptx?|ew[pwd]|cproj|c?project|ccxml|mc3|svd)$/i, 'xml'],
  [/\.(ino|pde)$/i, 'cpp'],
  [/\.(mcp|mcw|ioc|conf)$/i, 'ini'],
  [/\.json$/i, 'javascript'],
];

export function languageOf(path: string): string {
  const name = path.slice(path.lastIndexOf('/') + 1).toLowerCase();
  return (
    grammars.find(({ files }) => files.test(name))?.id ??
    otherNames.find(([files]) => files.test(name))?.[1] ??
    monaco.languages.getLanguages().find(({ extensions }) => extensions?.some((end) => name.endsWith(end)))?.id ??
    'plaintext'
  );
}

/** Defaults for every editor. Nothing here may change a character that the user did not type. */
export const editorOptions = {
  automaticLayout: true,
  fontFamily: '"JetBrains Mono Variable", ui-monospace, Consolas, monospace',
  fontSize: 12.5,
  lineHeight: 20,
  fontLigatures: false,
  minimap: { enabled: false },
  scrollBeyondLastLine: false,
  scrollbar: { useShadows: false, verticalScrollbarSize: 12, horizontalScrollbarSize: 10 },
  overviewRulerBorder: false,
  renderLineHighlight: 'none',
  lineNumbersMinChars: 4,
  folding: false,
  guides: { indentation: false },
  stickyScroll: { enabled: false },
  bracketPairColorization: { enabled: false },
  unusualLineTerminators: 'off',
  trimAutoWhitespace: false,
  autoIndent: 'keep',
  autoClosingBrackets: 'never',
  autoClosingQuotes: 'never',
  fixedOverflowWidgets: true,
} satisfies monaco.editor.IStandaloneEditorConstructionOptions;
