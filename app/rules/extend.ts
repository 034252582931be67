import { isFile, modes, type Oid } from '../objects/oid';
import type { ObjectStore } from '../objects/store';
import { editTree } from '../objects/tree-edit';
import { entryAt } from '../objects/tree-walk';
import { Refusal } from '../refusal';
import { fromRaw, toRaw } from '../text/raw';
import { Memo } from './memo';
import { namePart } from './paths';

/** Files that belong to the user even when a rule supplies them: lines are added, none is taken away. */
export function isExtendedOnly(path: string): boolean {
  return ['.gitignore', '.gitattributes'].includes(namePart(path));
}

export function linesOf(text: string): string[] {
  return text
    .replace(/^\ufeff/, '')
    .split(/\r?\n/)
    .filter((line) => line.trim());
}

/** The lines of a .gitignore or .gitattributes that the user supplied. It keeps its bytes, so Git must be able to read it. */
export function suppliedLines(path: string, content: Buffer): string[] {
  const text = toRaw(content);
  const fault = text.includes('\0')
    ? 'is UTF-16, or not text'
    : /\r(?!\n|$)/.test(text)
      ? 'ends its lines with CR alone'
      : null;
  if (!fault) return linesOf(text);
  throw new Refusal(
    'bad-file',
    `The file for ${path} ${fault}, which Git cannot read.`,
    'Save it as UTF-8 with LF or CRLF, then add it again.',
  );
}

/** Adds the lines that a text lacks. They go first, because later lines win and the user's must. */
export function extendText(text: string, lines: readonly string[]): string {
  const present = new Set(linesOf(text).map((line) => line.trim()));
  const lacking = lines.filter((line) => !present.has(line.trim()));
  if (lacking.every((line) => line.startsWith('#'))) return text;
  const mark = text.startsWith('\ufeff') ? '\ufeff' : '';
  const end = text.includes('\r\n') ? '\r\n' : '\n';
  return mark + lacking.map((line) => line + end).join('') + (text ? end : '') + text.slice(mark.length);
}

/** Extends one file in any number of trees. */
export class Extender {
  private readonly blobs = new Memo<Oid>();

  constructor(
    private readonly store: ObjectStore,
    private readonly path: string,
    private readonly lines: readonly string[],
  ) {}

  async map(tree: Oid): Promise<Oid> {
    const { store, path, lines } = this;
    const present = await entryAt(store, tree, path);
    // Git reads neither file through a link.
    if (!lines.length || (present && !isFile(present))) return tree;
    const oid = await this.blobs.get(present?.oid ?? '', async () => {
      return store.write('blob', fromRaw(extendText(present ? toRaw(await store.blob(present.oid)) : '', lines)));
    });
    if (oid === present?.oid) return tree;
    return editTree(store, tree, [{ path, entry: { mode: present?.mode ?? modes.file, oid } }]);
  }
}
