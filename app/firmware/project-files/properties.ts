import { groupBy } from '../../model/collections/groups';
import type { Syntax } from './format';
import { type Item, noLayout, Unreadable } from './item';

/**
 * Java's `name=value` lines. Those whose names agree up to the first dot form a section, wherever they stand: some
 * versions of CubeMX write them in no order.
 */
export const properties: Syntax = {
  read,
  write(file) {
    if (file.source !== undefined) return file.source;
    const lines = linesOf(file);
    const text = lines.map(({ name, value, layout }) => (name === '#note' ? '' : `${name}=`) + value + layout.after);
    return text.join('').replace(/\r?\n$/, file.layout.after);
  },
  unescape: (value) => value.replace(/\\(.)/g, '$1'),
};

function read(text: string): Item {
  // Any line may come to stand last or not, so each has an ending, and the file remembers how it really ends.
  const after = /\r?\n$/.exec(text.slice(-2))?.[0] ?? '';
  const whole = after ? text : text + (text.includes('\r\n') || text.endsWith('\r') ? '\r\n' : '\n');
  const lines = whole
    .split('\n')
    .slice(0, -1)
    .map((line, n) => readLine(line, n + 1));
  // Each shared signal, such as `SH.GPXTI0`, is a thing of its own.
  const sections = groupBy(lines, ({ name }) => /^(SH\.)?[^.]*/.exec(name)?.[0] ?? '');
  const children = Array.from(sections, ([name, own]) => ({
    name,
    value: '',
    children: own,
    layout: noLayout,
    role: {},
  }));
  return { name: '#file', value: '', children, layout: { ...noLayout, after }, role: {}, source: text };
}

/** A file's lines, in the order in which they were read. */
export function linesOf(file: Item): Item[] {
  const lines = file.children.flatMap(({ children }) => children);
  return file.source === undefined ? lines : lines.sort((a, b) => (a.line ?? 0) - (b.line ?? 0));
}

function readLine(line: string, number: number): Item {
  const text = line.replace(/\r$/, '');
  const item = { children: [], layout: { ...noLayout, after: `${line.slice(text.length)}\n` }, role: {}, line: number };
  if (/^\s*(#|$)/.test(text)) return { ...item, name: '#note', value: text };
  const equals = text.search(/(?<!\\)=/);
  if (equals < 1) throw new Unreadable(`has no setting in line ${number}`);
  if (/(?<!\\)(\\\\)*\\$/.test(text)) throw new Unreadable(`has a setting that runs on past line ${number}`);
  return { ...item, name: text.slice(0, equals), value: text.slice(equals + 1) };
}
