// git-filter-repo's lists hold Python's expressions. These run on text with one character per byte, as those do.

const spaces = ' \\t-\\r';
const token = /\\[^]|\[\^?\]?(?:\\[^]|[^\]\\])*\]|\(\?P<|\(\?P=\w+\)|\{,\d+\}|[.^$]/g;

/** Throws a `SyntaxError` for what it cannot take. */
export function pythonRegex(expression: string): RegExp {
  const [lead = '', flags = ''] = /^\(\?([ims]+)\)/.exec(expression) ?? [];
  const [byLine, dotAll] = [flags.includes('m'), flags.includes('s')];
  const plain: Record<string, string> = {
    '.': dotAll ? '[^]' : '[^\\n]',
    '^': byLine ? '(?<![^\\n])' : '^',
    $: byLine ? '(?![^\\n])' : '(?=\\n?$)',
    '\\A': '^',
    '\\Z': '$',
    '\\s': `[${spaces}]`,
    '\\S': `[^${spaces}]`,
    '(?P<': '(?<',
  };
  const source = expression.slice(lead.length).replace(token, (part) => {
    if (part.startsWith('['))
      return part.replace(/\\[^]/g, (each) => (each === '\\s' ? spaces : escaped(each))).replace(/^(\[\^?)\]/, '$1\\]');
    if (part.startsWith('(?P=')) return `\\k<${part.slice(4, -1)}>`;
    return plain[part] ?? (part.startsWith('{') ? `{0${part.slice(1)}` : escaped(part));
  });
  return new RegExp(source, flags.includes('i') ? 'gi' : 'g');
}

function escaped(part: string): string {
  if (/^\\(?![bBdDfnrsStvwWx])[a-zA-Z]/.test(part)) throw new SyntaxError(`${part} is not a known escape`);
  return part;
}

/** As in git-filter-repo, a glob can match anywhere in a line. */
export function globRegex(glob: string): RegExp {
  const source = glob.replace(/\*+|\[!?\]?[^\]]*\]|[^\w]/g, (part) => {
    if (part.startsWith('*') || part === '?') return part === '?' ? '.' : '.*';
    return part.length > 1 ? part.replace(/\\|(?<=^\[)\^/g, '\\$&').replace(/^\[!/, '[^') : `\\${part}`;
  });
  return pythonRegex(source);
}

const controls: Record<string, string> = { n: '\n', r: '\r', t: '\t', '\\': '\\' };

/** What takes a match's place, with `\1` and `\g<name>` filled in. */
export function expand(template: string, match: RegExpMatchArray): string {
  return template.replace(/\\(?:(\d\d?)|g<(\w+)>|([nrt\\]))/g, (_, digits?: string, name?: string, letter = '') => {
    const group = digits ?? name;
    if (group === undefined) return controls[letter] ?? '';
    return (/^\d/.test(group) ? match[Number(group)] : match.groups?.[group]) ?? '';
  });
}

/** Why a template does not fit an expression, if it does not. */
export function templateFault(template: string, regex: RegExp): string | null {
  const empty = new RegExp(`${regex.source}|`).exec('');
  for (const [whole, digits, name] of template.matchAll(/\\(?:(\d\d?)|g<(\w+)>|\\)/g)) {
    const group = digits ?? name;
    if (group === undefined || !empty) continue;
    if (/^\d/.test(group) ? Number(group) >= empty.length : !(group in (empty.groups ?? {})))
      return `${whole} names a group that the expression does not have`;
  }
  return null;
}
