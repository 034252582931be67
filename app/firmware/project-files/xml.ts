import { SaxesParser } from 'saxes';
import type { Syntax } from './format';
import { type Item, noLayout, Unreadable } from './item';

// An element's `between` ends its start tag and its `after` is the rest of it, or nothing if it closes itself.
// Comments, and all that stands outside the top element, are items named "#note" whose value is their text.

const deepest = 64;
const escapes = new Map(Object.entries({ amp: '&', quot: '"', apos: "'", lt: '<', gt: '>' }));

export const xml: Syntax = {
  read,
  write: (file) => file.children.map(write).join('') + file.layout.after,
  unescape: (value) =>
    value.replace(/&(#x?)?(\w+);/g, (whole, number: string | undefined, name: string) => {
      if (!number) return escapes.get(name) ?? whole;
      const code = parseInt(name, number === '#' ? 10 : 16);
      return code <= 0x10ffff ? String.fromCodePoint(code) : whole;
    }),
};

export const isElement = ({ name }: Item): boolean => !/^[@#]/.test(name);

export const topElement = (file: Item): Item | undefined => file.children.find(isElement);

function read(text: string): Item {
  const parser = new SaxesParser();
  const file: Item = { name: '#file', value: '', children: [], layout: noLayout, role: {}, source: text };
  const open = [{ item: file, start: 0 }];
  let done = 0;

  /** Takes what stands before a tag, and gives the white space at its end. */
  const takeGap = (parent: Item, end: number): string => {
    const gap = text.slice(done, end);
    const note = gap.trim();
    if (!note) return gap;
    if (parent !== file && !(note.startsWith('<') && note.endsWith('>') && !note.includes('<![CDATA[')))
      throw new Unreadable(`has text between the elements of <${parent.name}>`);
    const before = gap.slice(0, gap.length - gap.trimStart().length);
    parent.children.push({ name: '#note', value: note, children: [], layout: { ...noLayout, before }, role: {} });
    return gap.slice(before.length + note.length);
  };

  parser.on('doctype', () => {
    throw new Unreadable('declares a document type, which no IDE writes');
  });
  parser.on('error', ({ message }) => {
    throw new Unreadable(`is not well-formed XML (line ${parser.line}: ${message.replace(/^[\d:]+ |\.$/g, '')})`);
  });
  parser.on('opentag', ({ name }) => {
    if (open.length > deepest) throw new Unreadable(`is nested more than ${deepest} levels deep`);
    const parent = open.at(-1)?.item ?? file;
    const start = text.lastIndexOf('<', parser.position - 1);
    const before = takeGap(parent, start);
    const { attributes, rest } = readAttributes(text.slice(start + 1 + name.length, parser.position));
    const item: Item = {
      name,
      value: '',
      children: attributes,
      layout: { before, between: rest, after: '' },
      role: {},
    };
    parent.children.push(item);
    open.push({ item, start: start - before.length });
    done = parser.position;
  });
  parser.on('closetag', ({ isSelfClosing }) => {
    const { item, start } = open.pop() ?? { item: file, start: 0 };
    if (!isSelfClosing) {
      const end = text.lastIndexOf('<', parser.position - 1);
      const content = text.slice(done, end);
      const isValue = !item.children.some(isElement) && /^\s*(?:[^<\s]|<!\[CDATA\[)/.test(content);
      if (isValue) item.value = content;
      item.layout.after = (isValue ? '' : takeGap(item, end)) + text.slice(end, parser.position);
    }
    done = parser.position;
    item.source = text.slice(start, done);
  });
  parser.write(text).close();
  file.layout = { ...noLayout, after: takeGap(file, text.length) };
  return file;
}

/** From a start tag that the parser has found sound, after its name. */
function readAttributes(tag: string): { attributes: Item[]; rest: string } {
  const attributes: Item[] = [];
  let length = 0;
  for (const [source, before = '', name, equals = '', quoted = ''] of tag.matchAll(
    /([ \t\r\n]+)([^ \t\r\n=]+)([ \t\r\n]*=[ \t\r\n]*)("[^"]*"|'[^']*')/gy,
  )) {
    const layout = { before, between: equals, after: quoted.charAt(0) };
    attributes.push({ name: `@${name}`, value: quoted.slice(1, -1), children: [], layout, role: {}, source });
    length += source.length;
  }
  return { attributes, rest: tag.slice(length) };
}

function write(item: Item): string {
  const { name, value, children, source } = item;
  const { before, between, after } = item.layout;
  if (source !== undefined) return source;
  if (name === '#note') return before + value;
  if (name.startsWith('@')) {
    const escaped = value.replaceAll(after, after === '"' ? '&quot;' : '&apos;');
    return before + name.slice(1) + between + after + escaped + after;
  }
  const written = (areAttributes: boolean): string =>
    children.flatMap((each) => (each.name.startsWith('@') === areAttributes ? write(each) : [])).join('');
  const [start, content] = [`${before}<${name}${written(true)}`, value + written(false)];
  // White space before the end tag would become a part of the value.
  if (after) return start + between + content + (value ? after.trimStart() : after);
  if (!content) return start + between;
  return `${start}>${content}${value ? '' : (/\r?\n[ \t]*$/.exec(before)?.[0] ?? '')}</${name}>`;
}
