import type { Attributes } from '../../git/attributes/attributes';
import { readToChange } from '../../git/objects/large-binary';
import type { ObjectStore } from '../../git/objects/store';
import { writeLfsContent } from '../../git/repository/lfs';
import { BoundedMap } from '../../model/collections/bounded-cache';
import { Memo } from '../../model/collections/memo';
import { largestPointer, lfsIdIn } from '../../model/git/lfs-pointer';
import { type Entry, isFile, isTree, type Oid } from '../../model/git/oid';
import { Refusal } from '../../model/refusals/refusal';
import type { ByteChange, RuleHelp } from '../../model/rules/kinds/kind';
import { guarded } from '../../system/guarded';
import type { Filters } from './filters';
import { FolderMap } from './folder-map';
import { FileFault } from './rule-fault';

export interface ByteTools {
  store: ObjectStore;
  attributes: Attributes;
  filters: Filters;
  /** The blobs that changes have made. */
  made: Set<Oid>;
  /** Where content waits that Apply will put into the store of Git LFS. */
  lfsFolder(): string;
  /** Null if this computer does not have it, or it is too large to hold. */
  readFromLfs(id: string): Promise<Buffer | null>;
}

/** Makes one change to the files of any number of trees, each under its own attributes. */
export class ByteChanger {
  /** The paths at which a version was met that has what the change is after, and must not be altered. */
  readonly unalterable = new Set<string>();
  private readonly unalterableBlobs = new Set<Oid>();
  private readonly folders = new Map<string, FolderMap>();
  private readonly treatments = new Map<Attributes, Map<string, string | null>>();
  private readonly results: Map<string, Oid>;
  private readonly reading = new Memo<Oid>(20_000);

  constructor(
    private readonly tools: ByteTools,
    private readonly change: ByteChange,
    mostRemembered = 500_000,
  ) {
    this.results = new BoundedMap(mostRemembered);
  }

  map(tree: Oid): Promise<Oid> {
    return this.folder(tree, '', this.tools.attributes);
  }

  /** The paths that it has looked at. */
  pathsMet(): string[] {
    return [...this.treatments.values()].flatMap((known) => [...known.keys()]);
  }

  /** Answers at once where it can. */
  file(blob: Oid, path: string, attributes: Attributes): Oid | Promise<Oid> {
    const known = this.treatments.get(attributes) ?? new Map<string, string | null>();
    this.treatments.set(attributes, known);
    const treatment = known.get(path);
    if (treatment === null) return blob;
    if (treatment !== undefined) {
      const key = blob + treatment;
      const noted = (result: Oid): Oid => {
        if (this.unalterableBlobs.has(blob)) this.unalterable.add(path);
        return result;
      };
      const result = this.results.get(key);
      return result ? noted(result) : this.reading.get(key, () => this.convert(blob, path, treatment)).then(noted);
    }
    return attributes.of(path).then((values) => {
      known.set(path, this.change.rule.treatment(path, values));
      return this.file(blob, path, attributes);
    });
  }

  private async folder(tree: Oid, folder: string, outer: Attributes): Promise<Oid> {
    const entries = await this.tools.store.tree(tree);
    const attributes = outer.within(folder, entries);
    const decide = (name: string, entry: Entry): Oid | Promise<Oid> => {
      if (isTree(entry)) return this.folder(entry.oid, `${folder}${name}/`, attributes);
      return isFile(entry) ? this.file(entry.oid, folder + name, attributes) : entry.oid;
    };
    const key = attributes.key + folder;
    const known = this.folders.get(key) ?? new FolderMap(this.tools.store, decide);
    this.folders.set(key, known);
    return known.map(tree, entries);
  }

  private async convert(blob: Oid, path: string, treatment: string): Promise<Oid> {
    const { tools, change } = this;
    const data = await readToChange(tools.store, blob, path, change);
    let changed;
    try {
      changed = data && (await change.rule.convert(data, treatment, this.helpFor(blob, path, data)));
    } catch (error) {
      throw error instanceof Refusal ? new FileFault(path, error) : error;
    }
    const bytes =
      typeof changed === 'string'
        ? Buffer.from(changed, 'latin1')
        : changed && Buffer.from(changed.buffer, changed.byteOffset, changed.length);
    const result = bytes ? tools.store.write('blob', bytes, path) : blob;
    this.results.set(blob + treatment, result);
    if (result !== blob) tools.made.add(result);
    if (change.isRepeatable) this.results.set(result + treatment, result);
    return result;
  }

  private helpFor(blob: Oid, path: string, data: Buffer): RuleHelp {
    const { tools } = this;
    return {
      guarded,
      filter: async (command) => tools.store.blob(await tools.filters.run(command, path, blob)),
      keepInLfs: () => writeLfsContent(tools.lfsFolder(), data),
      contentInLfs: async () => {
        const id = lfsIdIn(data.toString('latin1', 0, largestPointer + 1));
        return id ? tools.readFromLfs(id) : null;
      },
      cannotChange: () => void this.unalterableBlobs.add(blob),
    };
  }
}
