import { setImmediate } from 'node:timers/promises';
import type { Attributes } from '../../git/attributes/attributes';
import { readToChange } from '../../git/objects/large-binary';
import type { ObjectStore } from '../../git/objects/store';
import { writeLfsContent } from '../../git/repository/lfs';
import { Memo } from '../../model/collections/memo';
import { largestPointer, lfsIdIn } from '../../model/git/lfs-pointer';
import { type Entry, isFile, isTree, type Oid } from '../../model/git/oid';
import { Refusal } from '../../model/refusals/refusal';
import { bytesOf, Conversions } from '../../model/rules/conversions';
import type { ByteChange, RuleHelp } from '../../model/rules/kinds/kind';
import { guarded } from '../../system/guarded';
import { ConvertAhead } from './convert-ahead';
import type { Filters } from './filters';
import { FolderMap } from './folder-map';
import { FileFault, PassedOver } from './rule-fault';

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
  readonly ahead: ConvertAhead;
  readonly unalterableBlobs = new Set<Oid>();
  private readonly folders = new Map<string, FolderMap>();
  private readonly treatments = new Map<Attributes, Map<string, string | null>>();
  private readonly results: Conversions;
  private readonly reading = new Memo<Oid>(20_000);
  private underWay = 0;
  /** Where a pattern was given up. The other files that are under way would take as long each. */
  private givenUp: PassedOver | undefined;

  constructor(
    private readonly tools: ByteTools,
    private readonly change: ByteChange,
    mostRemembered = 500_000,
  ) {
    this.results = new Conversions(mostRemembered);
    this.ahead = new ConvertAhead(tools.store, tools.attributes, change, {
      hasFile: (blob, treatment) => !!this.results.get(blob, treatment),
      hasRow: (folderKey, row) => !!this.folders.get(folderKey)?.knows(row),
      take: ({ blob, treatment }, { result, cannotChange }) => {
        this.remember(blob, treatment, result);
        if (cannotChange) this.unalterableBlobs.add(blob);
      },
    });
  }

  map(tree: Oid): Promise<Oid> {
    return this.folder(tree, '', this.tools.attributes);
  }

  known(blob: Oid, treatment: string | null): Oid | undefined {
    return treatment === null ? undefined : this.results.get(blob, treatment);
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
      const noted = (result: Oid): Oid => {
        if (this.unalterableBlobs.has(blob)) this.unalterable.add(path);
        return result;
      };
      const result = this.results.get(blob, treatment);
      if (result) return noted(result);
      return this.reading.get(blob + treatment, () => this.convert(blob, path, treatment)).then(noted);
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
    this.underWay++;
    try {
      const data = await readToChange(this.tools.store, blob, path, this.change);
      const result = data ? await this.convertData(data, blob, path, treatment) : blob;
      this.remember(blob, treatment, result);
      return result;
    } finally {
      if (!--this.underWay) this.givenUp = undefined;
    }
  }

  private async convertData(data: Buffer, blob: Oid, path: string, treatment: string): Promise<Oid> {
    let changed;
    try {
      changed = await this.change.rule.convert(data, treatment, this.helpFor(blob, path, data));
    } catch (error) {
      // So that the file which is to blame is heard of first.
      if (error instanceof PassedOver) await setImmediate();
      throw error instanceof Refusal ? new FileFault(path, error) : error;
    }
    return changed === null ? blob : this.tools.store.write('blob', bytesOf(changed), path);
  }

  private guarded<T>(path: string, work: () => T): T {
    if (this.givenUp) throw this.givenUp;
    try {
      return guarded(work);
    } catch (error) {
      if (error instanceof Refusal) this.givenUp = new PassedOver(path, error);
      throw error;
    }
  }

  private remember(blob: Oid, treatment: string, result: Oid): void {
    this.results.set(blob, treatment, result);
    if (result !== blob) this.tools.made.add(result);
    if (this.change.isRepeatable) this.results.set(result, treatment, result);
  }

  private helpFor(blob: Oid, path: string, data: Buffer): RuleHelp {
    const { tools } = this;
    return {
      guarded: (work) => this.guarded(path, work),
      text: () => data.toString('latin1'),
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
