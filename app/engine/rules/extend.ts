import type { ObjectStore } from '../../git/objects/store';
import { editTree } from '../../git/objects/tree-edit';
import { entryAt } from '../../git/objects/tree-walk';
import { Memo } from '../../model/collections/memo';
import { isFile, modes, type Oid } from '../../model/git/oid';
import { namePart } from '../../model/git/paths';
import { Refusal } from '../../model/refusals/refusal';
import { fromRaw, toRaw } from '../../system/text/raw';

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

/** Why Git cannot read a .gitignore or .gitattributes, if it cannot. */
export function readingFault(content: Buffer): string | null {
  if (content.includes(0)) return 'is UTF-16, or not text';
  return /\r(?!\n|$)/.test(content.toString('latin1')) ? 'ends its lines with CR alone' : null;
}

/** A .gitignore in a form that Git can read, with the same lines. `echo x > .gitignore` in PowerShell writes UTF-16. */
export function legibleIgnore(content: Buffer): Buffer {
  if (!readingFault(content)) return content;
  const encoding = { fffe: 'utf-16le', feff: 'utf-16be' }[content.toString('hex', 0, 2)];
  const text = encoding ? new TextDecoder(encoding).decode(content) : toRaw(content);
  // Lines that were added later in another encoding would be garbled.
  const isWhole = !encoding || (content.length % 2 === 0 && /([\n\r -~]|^)$/.test(text));
  return isWhole && !text.includes('\0') ? fromRaw(text.replace(/\r(?!\n)/g, '\n')) : content;
}

/** The lines of a .gitignore or .gitattributes that the user supplied. It keeps its bytes, so Git must be able to read it. */
export function suppliedLines(path: string, content: Buffer): string[] {
  const fault = readingFault(content);
  if (!fault) return linesOf(toRaw(content));
  throw new Refusal(
    'bad-file',
    `The file for ${path} ${fault}, which Git cannot read.`,
    'Save it as UTF-8 with LF or CRLF, then add it again.',
  );
}

/** Adds the lines that a text lacks. They go first, unless they are to win over the user's. */
function extendText(text: string, lines: readonly string[], overrule: boolean, respelt: readonly string[]): string {
  const present = new Set(linesOf(text).map((line) => line.trim()));
  const lacking = lines.filter((line, n) => ![line, respelt[n] ?? line].some((each) => present.has(each.trim())));
  if (lacking.every((line) => line.startsWith('#'))) return text;
  const mark = text.startsWith('\ufeff') ? '\ufeff' : '';
  const end = text.includes('\r\n') ? '\r\n' : '\n';
  if (overrule) return text + (/[^\n]$/.test(text) ? end : '') + lacking.map((line) => line + end).join('');
  return mark + lacking.map((line) => line + end).join('') + (text ? end : '') + text.slice(mark.length);
}

/** Extends one file in any number of trees. */
export class Extender {
  private readonly blobs = new Memo<Oid>();

  constructor(
    private readonly store: ObjectStore,
    private readonly path: string,
    readonly lines: readonly string[],
    private readonly overrule = false,
    /** What each line becomes where the same plan replaces text in it. A file that has that does not lack the line. */
    private readonly respelt: readonly string[] = [],
  ) {}

  async map(tree: Oid): Promise<Oid> {
    const { store, path, lines } = this;
    const present = await entryAt(store, tree, path);
    // Git reads neither file through a link.
    if (!lines.length || (present && !isFile(present))) return tree;
    const oid = await this.blobs.get(present?.oid ?? '', async () => {
      const stored = present ? await store.blob(present.oid) : Buffer.alloc(0);
      // Attributes that suddenly counted could change how other files are stored, so they stay as they are.
      const own = namePart(path) === '.gitignore' ? legibleIgnore(stored) : stored;
      return store.write('blob', fromRaw(extendText(toRaw(own), lines, this.overrule, this.respelt)));
    });
    if (oid === present?.oid) return tree;
    return editTree(store, tree, [{ path, entry: { mode: present?.mode ?? modes.file, oid } }]);
  }
}
