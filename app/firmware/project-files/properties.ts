import type { Syntax } from './format';
import { noLayout, Unreadable, type Item } from './item';

/** Java's `name=value` lines. Those whose names agree up to the first dot form a section. */
export const properties: Syntax = {
  read,
  write(file) {
    const lines = file.children.flatMap((section) => section.children);
    const text = lines.map(({ name, value, layout }) => (name === '#note' ? '' : `${name}=`) + value + layout.after);
    return text.join('').replace(/\r?\n$/, file.layout.after);
  },
  unescape: (value) => value.replace(/\\(.)/g, '$1'),
};

function read(text: string): Item {
  // Any line may come to stand last or not, so each has an ending, and the file remembers how it really ends.
  const after = /\r?\n$/.exec(text.slice(-2))?.[0] ?? '';
  const whole = after ? text : text + (text.includes('\r\n') || text.endsWith('\r') ? '\r\n' : '\n');
  const sections: Item[] = [];
  for (const [n, line] of whole.split('\n').slice(0, -1).entries()) {
    const item = readLine(line, n + 1);
    const name = item.name.split('.')[0] ?? '';
    const last = sections.at(-1);
    if (last && (last.name === name || item.name === '#note')) last.children.push(item);
    else sections.push({ name, value: '', children: [item], layout: noLayout, role: {} });
  }
  return { name: '#file', value: '', children: sections, layout: { ...noLayout, after }, role: {} };
}

function readLine(line: string, number: number): Item {
  const text = line.replace(/\r$/, '');
  const item = { children: [], layout: { ...noLayout, after: `${line.slice(text.length)}\n` }, role: {} };
  if (/^\s*(#|$)/.test(text)) return { ...item, name: '#note', value: text };
  const equals = text.search(/(?<!\\)=/);
  if (equals < 1) throw new Unreadable(`has no setting in line ${number}`);
  if (/(?<!\\)(\\\\)*\\$/.test(text)) throw new Unreadable(`has a setting that runs on past line ${number}`);
  return { ...item, name: text.slice(0, equals), value: text.slice(equals + 1) };
}
