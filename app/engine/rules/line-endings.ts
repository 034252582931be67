import { isLargeBinary } from '../../git/objects/large-binary';
import type { ObjectStore } from '../../git/objects/store';
import { BoundedMap } from '../../model/collections/bounded-cache';
import { Memo } from '../../model/collections/memo';
import { isFile, isTree, modes, type Entry, type Oid } from '../../model/git/oid';
import { isTextImage } from '../../model/git/paths';
import { toRaw } from '../../system/text/raw';
import { Attributes, type Treatment } from './attributes';

/**
 * `crlf` is text that Git converts. `stray-cr` has CRLF and also a CR on its own, `double-cr` has CR CR LF, and `odd`
 * has CRLF among many control characters: Git takes those three for binary, unless told otherwise.
 */
export type Endings = 'no-crlf' | 'binary' | 'crlf' | 'stray-cr' | 'double-cr' | 'odd';

const [cr, lf] = [13, 10];

/** Follows `gather_stats` and `convert_is_binary` in Git's convert.c. */
export function endingsOf(data: Buffer): Endings {
  if (!data.includes(cr)) return 'no-crlf';
  if (data.includes(0)) return 'binary';
  let [pairs, strays, breaks, controls] = [0, 0, 0, 0];
  for (let at = 0; at < data.length; at++) {
    const byte = data[at] ?? 0;
    if (byte >= 32) {
      if (byte === 127) controls++;
    } else if (byte === lf) breaks++;
    else if (byte !== cr) {
      if (byte !== 9 && byte !== 8 && byte !== 12 && byte !== 27) controls++;
    } else if (data[at + 1] === lf) pairs++;
    else strays++;
  }
  if (!pairs) return 'no-crlf';
  if (strays) return data.includes('\r\r\n') ? 'double-cr' : 'stray-cr';
  const printable = data.length - pairs - breaks - controls;
  const endMark = data.at(-1) === 26 ? 1 : 0;
  return printable >> 7 < controls - endMark ? 'odd' : 'crlf';
}

/** CR CR LF stays even in a file marked as text: each run would take one more CR from it. */
export function converts(endings: Endings, treatment: Treatment): boolean {
  if (endings === 'crlf') return treatment !== 'none';
  return treatment === 'text' && (endings === 'stray-cr' || endings === 'odd');
}

function withLf(data: Buffer): Buffer {
  const converted = Buffer.allocUnsafe(data.length);
  let length = 0;
  for (let at = 0; at < data.length; at++) {
    const byte = data[at] ?? 0;
    if (byte !== cr || data[at + 1] !== lf) converted[length++] = byte;
  }
  return converted.subarray(0, length);
}

/** Gives trees the line endings that `git add --renormalize` would, each under its own .gitattributes files. */
export class Normalizer {
  private readonly folders = new Memo<Oid>();
  private readonly attributes = new Memo<{ attributes: Attributes; treatments: Map<string, Treatment> }>(500);
  private readonly endings: Map<Oid, Endings>;
  private readonly conversions: Map<Oid, Oid>;
  private readonly reading = new Memo<Oid>(20_000);

  constructor(
    private readonly store: ObjectStore,
    mostRemembered = 500_000,
  ) {
    this.endings = new BoundedMap(mostRemembered);
    this.conversions = new BoundedMap(mostRemembered);
  }

  async endingsOf(blob: Oid): Promise<Endings> {
    let endings = this.endings.get(blob);
    endings ??= (await isLargeBinary(this.store, blob)) ? 'binary' : endingsOf(await this.store.blob(blob));
    this.endings.set(blob, endings);
    return endings;
  }

  map(tree: Oid): Promise<Oid> {
    return this.folder(tree, '', Attributes.none, new Map());
  }

  private folder(tree: Oid, folder: string, outer: Attributes, known: Map<string, Treatment>): Promise<Oid> {
    return this.folders.get(tree + outer.key + folder, async () => {
      const entries = await this.store.tree(tree);
      const own = entries.get('.gitattributes');
      const { attributes, treatments } =
        own && isFile(own)
          ? await this.attributes.get(own.oid + outer.key + folder, async () => ({
              attributes: outer.with(folder, own.oid, toRaw(await this.store.blob(own.oid))),
              treatments: new Map(),
            }))
          : { attributes: outer, treatments: known };
      const changes: [string, Entry][] = [];
      const waiting: Promise<void>[] = [];
      entries.forEach((entry, name) => {
        const note = (oid: Oid): void => {
          if (oid !== entry.oid) changes.push([name, { mode: isTree(entry) ? modes.tree : entry.mode, oid }]);
        };
        const path = folder + name;
        if (isTree(entry)) {
          const done = this.folders.arrived(`${entry.oid}${attributes.key}${path}/`);
          if (done) note(done);
          else waiting.push(this.folder(entry.oid, `${path}/`, attributes, treatments).then(note));
        }
        if (!isFile(entry) || this.endings.get(entry.oid) === 'no-crlf') return;
        let treatment = treatments.get(path);
        if (!treatment) treatments.set(path, (treatment = isTextImage(path) ? 'none' : attributes.treatment(path)));
        const oid = this.file(entry.oid, path, treatment);
        if (typeof oid === 'string') note(oid);
        else waiting.push(oid.then(note));
      });
      if (waiting.length) await Promise.all(waiting);
      if (!changes.length) return tree;
      const converted = new Map(entries);
      for (const [name, entry] of changes) converted.set(name, entry);
      return this.store.writeTree(converted);
    });
  }

  /** Answers at once where it can: this runs for every file of every folder that ever was. */
  private file(blob: Oid, path: string, treatment: Treatment): Oid | Promise<Oid> {
    const endings = this.endings.get(blob);
    if (treatment === 'none' || (endings && !converts(endings, treatment))) return blob;
    // Whether a blob converts depends on its treatment too, so a conversion counts only beside known endings.
    const converted = endings && this.conversions.get(blob);
    return converted ?? this.reading.get(blob + treatment, () => this.read(blob, path, treatment));
  }

  private async read(blob: Oid, path: string, treatment: Treatment): Promise<Oid> {
    const data = (await isLargeBinary(this.store, blob)) ? null : await this.store.blob(blob);
    const endings = this.endings.get(blob) ?? (data ? endingsOf(data) : 'binary');
    this.endings.set(blob, endings);
    if (!data || !converts(endings, treatment)) return blob;
    const converted = this.store.write('blob', withLf(data), path);
    this.conversions.set(blob, converted);
    return converted;
  }
}
