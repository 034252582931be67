import { matcher, type Matcher } from '../../model/git/patterns';
import { linesOf } from './extend';

/** How `git add` treats a file's line endings: converts them, converts them if it looks like text, or leaves them. */
export type Treatment = 'text' | 'auto' | 'none';

type State = readonly [name: string, value: string | boolean | null];

interface Line {
  matches: Matcher;
  states: State[];
}

/** The .gitattributes files that bear on one folder, as far as line endings go. */
export class Attributes {
  static readonly none = new Attributes('', [], new Map([['binary', [['text', false]]]]));

  private constructor(
    /** Equal for equal attributes. */
    readonly key: string,
    private readonly lines: readonly Line[],
    private readonly macros: ReadonlyMap<string, readonly State[]>,
  ) {}

  /** With one more file, which lies in `folder`. */
  with(folder: string, id: string, text: string): Attributes {
    const macros = new Map(this.macros);
    const lines = [...this.lines];
    for (const line of linesOf(text)) {
      const [, quoted, plain = '', rest = ''] = /^\s*(?:"((?:[^"\\]|\\.)*)"|(\S+))(.*)/.exec(line) ?? [];
      const pattern = quoted === undefined ? plain : unquote(quoted);
      const states = rest.split(/\s+/).filter(Boolean).map(parseState);
      if (pattern.startsWith('[attr]')) {
        if (!folder) macros.set(pattern.slice('[attr]'.length), states);
      } else if (!/^[#!]/.test(pattern)) {
        // Unlike in .gitignore, a pattern that matches a folder says nothing about what is in it.
        const matches = matcher([pattern, '!*/']);
        lines.push({ matches: (path) => matches(path.slice(folder.length)), states });
      }
    }
    return new Attributes(`${this.key}${id}${folder}\0`, lines, macros);
  }

  treatment(path: string): Treatment {
    const values = new Map<string, State[1]>();
    // The last word wins, so read backwards and take the first.
    const take = (states: readonly State[]): void => {
      for (const [name, value] of [...states].reverse()) {
        if (values.has(name)) continue;
        values.set(name, value);
        if (value === true) take(this.macros.get(name) ?? []);
      }
    };
    for (const { matches, states } of [...this.lines].reverse()) if (matches(path)) take(states);
    const stated = treatmentOf(values.get('text')) ?? treatmentOf(values.get('crlf'));
    return stated ?? (values.get('eol') === 'lf' || values.get('eol') === 'crlf' ? 'text' : 'none');
  }
}

function treatmentOf(value: State[1] | undefined): Treatment | null {
  if (value === true || value === 'input') return 'text';
  if (value === false) return 'none';
  return value === 'auto' ? 'auto' : null;
}

function parseState(word: string): State {
  if (word.startsWith('-')) return [word.slice(1), false];
  if (word.startsWith('!')) return [word.slice(1), null];
  const [name = '', value] = word.split('=');
  return [name, value ?? true];
}

function unquote(text: string): string {
  return text.replace(/((?:\\[0-3][0-7]{2})+)|\\(.)/g, (_, octal?: string, letter?: string) => {
    if (!octal) return letter === 't' ? '\t' : (letter ?? '');
    const digits = octal.split('\\').slice(1);
    return Buffer.from(digits.map((byte) => parseInt(byte, 8))).toString('utf8');
  });
}
