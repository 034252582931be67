import type { editor } from 'monaco-editor/editor';

type Palette = Record<
  'text' | 'background' | 'muted' | 'keyword' | 'string' | 'number' | 'type' | 'added' | 'removed',
  string
>;

// Quiet colours, dark enough to read on the tints that mark changes.
function theme(base: editor.BuiltinTheme, palette: Palette): editor.IStandaloneThemeData {
  const tokens: [string[], string][] = [
    [['', 'delimiter', 'delimiter.xml'], palette.text],
    [['comment'], palette.muted],
    [['keyword', 'tag', 'metatag', 'tag.xml', 'metatag.xml'], palette.keyword],
    [['string', 'attribute.value', 'attribute.value.xml'], palette.string],
    [['number', 'number.hex', 'variable', 'attribute.name'], palette.number],
    [['type'], palette.type],
  ];
  return {
    base,
    inherit: true,
    rules: tokens.flatMap(([names, foreground]) => names.map((token) => ({ token, foreground }))),
    colors: {
      'editor.background': palette.background,
      'editorOverviewRuler.background': palette.background,
      'editor.foreground': palette.text,
      'editorLineNumber.foreground': palette.muted,
      'editorLineNumber.dimmedForeground': palette.muted,
      'editorLineNumber.activeForeground': palette.text,
      'diffEditor.insertedLineBackground': `${palette.added}1f`,
      'diffEditor.insertedTextBackground': `${palette.added}2e`,
      'diffEditor.removedLineBackground': `${palette.removed}1a`,
      'diffEditor.removedTextBackground': `${palette.removed}2e`,
      ...Object.fromEntries([1, 2, 3, 4, 5, 6].map((n) => [`editorBracketHighlight.foreground${n}`, palette.text])),
    },
  };
}

export const themes = {
  light: theme('vs', {
    text: '#1c2230',
    background: '#ffffff',
    muted: '#5a6478',
    keyword: '#1d4ab8',
    string: '#8f3a12',
    number: '#0b6352',
    type: '#6330b5',
    added: '#2da44e',
    removed: '#e5484d',
  }),
  dark: theme('vs-dark', {
    text: '#e2e6ee',
    background: '#16181d',
    muted: '#9aa4b6',
    keyword: '#8fb6ff',
    string: '#f0b38a',
    number: '#7fd6c0',
    type: '#c9adff',
    added: '#3fb950',
    removed: '#f85149',
  }),
};
