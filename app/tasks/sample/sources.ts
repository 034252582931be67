// Each file in resources/sample/ holds all of its versions. Lines between `@if KEY` and `@else` or `@end` are there
// once the commit with that key is in the history. A file with no lines does not exist yet.
import iconv from 'iconv-lite';
import { commits, crlfSpells } from './story';

/** File contents by path. */
export type Files = Map<string, Buffer>;

const folder = '../../../resources/sample/';
const templates = import.meta.glob<string>('../../../resources/sample/**', {
  query: '?raw',
  import: 'default',
  eager: true,
});

function linesOf(template: string, history: Set<string>): string[] {
  const conditions: boolean[] = [];
  const lines: string[] = [];
  for (const line of template.trimEnd().split(/\r?\n/)) {
    if (line.startsWith('@if ')) {
      const key = line.slice('@if '.length);
      if (!commits.some((commit) => commit.key === key)) throw new Error(`The sample has no commit "${key}".`);
      conditions.push(history.has(key));
    } else if (line === '@else') conditions.push(!conditions.pop());
    else if (line === '@end') conditions.pop();
    else if (conditions.every(Boolean)) lines.push(line);
  }
  return lines;
}

/** The hand-written files, given the keys of a commit and all its ancestors. */
export function sourcesAt(history: Set<string>): Files {
  const files: Files = new Map();
  for (const [path, template] of Object.entries(templates)) {
    const file = path.slice(folder.length);
    const lines = linesOf(template, history);
    if (lines.length === 0) continue;
    const crlf = crlfSpells.some((it) => it.file === file && history.has(it.from) && !history.has(it.until ?? ''));
    const text = lines.map((line) => line + (crlf ? '\r\n' : '\n')).join('');
    const name = file === 'panel.c' ? `panel${history.has('version') ? '0862' : '0861'}.c` : file;
    files.set(name, iconv.encode(text, 'windows-1252'));
  }
  return files;
}
