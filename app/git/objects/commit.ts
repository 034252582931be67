import { isOid, type Oid } from '../../model/git/oid';
import { damaged } from '../../model/refusals/damaged';
import { fromRaw, toRaw } from '../../system/text/raw';

export type Header = readonly [name: string, value: string];

/** Every string is raw, so that what is not edited is written back byte for byte. */
export interface Commit {
  tree: Oid;
  parents: Oid[];
  author: string;
  committer: string;
  /** Encoding, signatures and whatever else, in their order. */
  headers: Header[];
  message: string;
}

/** Commits and tags share this layout. */
export function parseHeaders(data: Buffer): { headers: Header[]; message: string } {
  const text = toRaw(data);
  const gap = text.indexOf('\n\n');
  const head = gap < 0 ? text.replace(/\n$/, '') : text.slice(0, gap);
  const headers = head.split(/\n(?! )/).map((line): Header => {
    const space = line.indexOf(' ');
    return space < 0 ? [line, ''] : [line.slice(0, space), line.slice(space + 1).replaceAll('\n ', '\n')];
  });
  return { headers, message: gap < 0 ? '' : text.slice(gap + 2) };
}

const lineOf = ([name, value]: Header): string => `${name} ${value.replaceAll('\n', '\n ')}\n`;

export function formatHeaders(headers: Header[], message: string): Buffer {
  return fromRaw(`${headers.map(lineOf).join('')}\n${message}`);
}

const plainCommit = /^tree (\w+)\n(?:parent (\w+)\n)?author (.*)\ncommitter (.*)\n\n/;

export function parseCommit(data: Buffer): Commit {
  const text = toRaw(data);
  // Most have one parent and no other header. Read like this, they take half the time and the room.
  const [head, ...plain] = plainCommit.exec(text) ?? [];
  if (head && isOid(plain[0]) && (plain[1] === undefined || isOid(plain[1]))) {
    const [, , author = '', committer = ''] = plain;
    return {
      tree: plain[0],
      parents: plain[1] ? [plain[1]] : [],
      author,
      committer,
      headers: [],
      message: text.slice(head.length),
    };
  }
  const { headers, message } = parseHeaders(data);
  const take = (name: string): string | undefined => (headers[0]?.[0] === name ? headers.shift()?.[1] : undefined);
  const tree = take('tree');
  const parents: string[] = [];
  for (let parent = take('parent'); parent !== undefined; parent = take('parent')) parents.push(parent);
  const author = take('author');
  const committer = take('committer');
  if (!isOid(tree) || !parents.every(isOid) || author === undefined || committer === undefined) {
    throw damaged('a commit cannot be read');
  }
  return { tree, parents, author, committer, headers, message };
}

export function formatCommit({ tree, parents, author, committer, headers, message }: Commit): Buffer {
  let text = `tree ${tree}\n`;
  for (const parent of parents) text += `parent ${parent}\n`;
  text += lineOf(['author', author]) + lineOf(['committer', committer]);
  return fromRaw(`${text}${headers.map(lineOf).join('')}\n${message}`);
}

export function isSigned(commit: Commit): boolean {
  return commit.headers.some(([name]) => name.startsWith('gpgsig'));
}

/** The headers that stay true of a rewritten commit: no signature, and a merged tag only while it is still a parent. */
export function survivingHeaders(headers: Header[], parents: Oid[]): Header[] {
  return headers.filter(([name, value]) =>
    name === 'mergetag' ? parents.some((parent) => value.startsWith(`object ${parent}`)) : !name.startsWith('gpgsig'),
  );
}
