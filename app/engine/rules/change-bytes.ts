import type { Attributes } from '../../git/attributes/attributes';
import { readUnlessLargeBinary } from '../../git/objects/large-binary';
import type { ObjectStore } from '../../git/objects/store';
import { BoundedMap } from '../../model/collections/bounded-cache';
import { Memo } from '../../model/collections/memo';
import { isFile, isTree, type Oid } from '../../model/git/oid';
import type { ByteChange } from '../../model/rules/kinds/kind';
import { FolderEdit } from './folder-edit';

/** Makes one change to the files of any number of trees, each under its own attributes. */
export class ByteChanger {
  private readonly folders = new Memo<Oid>();
  private readonly treatments = new Map<Attributes, Map<string, string | null>>();
  private readonly results: Map<string, Oid>;
  private readonly reading = new Memo<Oid>(20_000);

  constructor(
    private readonly store: ObjectStore,
    private readonly outside: Attributes,
    private readonly conversion: ByteChange['rule'],
    mostRemembered = 500_000,
  ) {
    this.results = new BoundedMap(mostRemembered);
  }

  map(tree: Oid): Promise<Oid> {
    return this.folder(tree, '', this.outside);
  }

  /** Answers at once where it can: this runs for every file of every folder that ever was. */
  file(blob: Oid, path: string, attributes: Attributes): Oid | Promise<Oid> {
    const known = this.treatments.get(attributes) ?? new Map<string, string | null>();
    this.treatments.set(attributes, known);
    const treatment = known.get(path);
    if (treatment === null) return blob;
    if (treatment !== undefined) {
      const key = blob + treatment;
      return this.results.get(key) ?? this.reading.get(key, () => this.convert(blob, path, treatment));
    }
    return attributes.of(path).then((values) => {
      known.set(path, this.conversion.treatment(path, values));
      return this.file(blob, path, attributes);
    });
  }

  private folder(tree: Oid, folder: string, outer: Attributes): Promise<Oid> {
    return this.folders.get(tree + outer.key + folder, async () => {
      const edit = new FolderEdit(this.store, tree, await this.store.tree(tree));
      const attributes = outer.within(folder, edit.entries);
      edit.entries.forEach((entry, name) => {
        if (isFile(entry)) edit.set(name, entry, this.file(entry.oid, folder + name, attributes));
        if (!isTree(entry)) return;
        const inner = `${folder}${name}/`;
        const done = this.folders.arrived(entry.oid + attributes.key + inner);
        edit.set(name, entry, done ?? this.folder(entry.oid, inner, attributes));
      });
      return edit.write();
    });
  }

  private async convert(blob: Oid, path: string, treatment: string): Promise<Oid> {
    const data = await readUnlessLargeBinary(this.store, blob, path);
    const changed = data && this.conversion.convert(data, treatment);
    const bytes = changed && Buffer.from(changed.buffer, changed.byteOffset, changed.length);
    const result = bytes ? this.store.write('blob', bytes, path) : blob;
    this.results.set(blob + treatment, result).set(result + treatment, result);
    return result;
  }
}
