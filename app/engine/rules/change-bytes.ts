import { setImmediate } from 'node:timers/promises';
import type { Attributes } from '../../git/attributes/attributes';
import { readToChange } from '../../git/objects/large-binary';
import type { ObjectStore } from '../../git/objects/store';
import type { Row } from '../../git/objects/tree-row';
import { writeLfsContent } from '../../git/repository/lfs';
import { Memo } from '../../model/collections/memo';
import { largestPointer, lfsIdIn } from '../../model/git/lfs-pointer';
import { type Entry, isFile, isTree, type Oid } from '../../model/git/oid';
import type { CallContext } from '../../model/host/call';
import { Refusal, sure } from '../../model/refusals/refusal';
import { bytesOf, Conversions } from '../../model/rules/conversions';
import type { ByteChange, PathAttributes, RuleHelp } from '../../model/rules/kinds/kind';
import { guarded } from '../../system/guarded';
import type { Converted, Task } from '../threads/messages';
import { ConverterPool } from '../threads/pool';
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

type Want = (blob: Oid, path: string, attributes: PathAttributes) => void;

/** Makes one change to the files of any number of trees, each under its own attributes. */
export class ByteChanger {
  /** The paths at which a version was met that has what the change is after, and must not be altered. */
  readonly unalterable = new Set<string>();
  /** What the proof's own implementation has made of the files that threads read. The rule never looks at it. */
  readonly foreseen = new Conversions();
  readonly unalterableBlobs = new Set<Oid>();
  private readonly folders = new Map<string, FolderMap>();
  private readonly treatments = new Map<Attributes, Map<string, string | null>>();
  private readonly results: Conversions;
  private readonly reading = new Memo<Oid>(20_000);
  private preparing: Promise<void> = Promise.resolve();
  private underWay = 0;
  /** Where a pattern was given up. The other files that are under way would take as long each. */
  private givenUp: PassedOver | undefined;

  constructor(
    private readonly tools: ByteTools,
    private readonly change: ByteChange,
    mostRemembered = 500_000,
  ) {
    this.results = new Conversions(mostRemembered);
  }

  map(tree: Oid): Promise<Oid> {
    return this.folder(tree, '', this.tools.attributes);
  }

  /** Has other threads convert the files of the trees that `list` visits, where that is worth it, so that `map` finds them done. */
  async prepareTrees(call: CallContext, list: (visit: (tree: Oid) => Promise<void>) => Promise<void>): Promise<void> {
    if (!this.change.recipe) return list(async () => undefined);
    const { store, attributes } = this.tools;
    const seen = new Map<string, WeakSet<Row>>();
    await this.prepare(call, async (want) => {
      const visit = async (tree: Oid, folder: string, outer: Attributes): Promise<void> => {
        const entries = await store.tree(tree);
        const inner = outer.within(folder, entries);
        const key = inner.key + folder;
        const [mapped, rows] = [this.folders.get(key), seen.get(key) ?? new WeakSet<Row>()];
        seen.set(key, rows);
        const waiting: Promise<void>[] = [];
        for (const row of entries.rows) {
          if (mapped?.knows(row) || rows.has(row)) continue;
          rows.add(row);
          const { name, entry } = row;
          if (isTree(entry)) waiting.push(visit(entry.oid, `${folder}${name}/`, inner));
          else if (isFile(entry))
            waiting.push(inner.of(folder + name).then((values) => want(entry.oid, folder + name, values)));
        }
        if (waiting.length) await Promise.all(waiting);
      };
      await list((tree) => visit(tree, '', attributes));
    });
  }

  /** The same for the files that `list` names. */
  async prepare(call: CallContext, list: (want: Want) => Promise<void>): Promise<void> {
    const { change, tools } = this;
    const pool = new ConverterPool(tools.store, sure(change.recipe, 'recipe'), call);
    const asked = new Conversions();
    const run = async (): Promise<void> => {
      try {
        await list((blob, path, values) => {
          const treatment = change.rule.treatment(path, values);
          if (treatment === null || this.results.get(blob, treatment) || asked.get(blob, treatment)) return;
          asked.set(blob, treatment, blob);
          pool.add({ blob, path, treatment, proofTreatment: change.proof.treatment(path, values) });
        });
      } catch (error) {
        pool.stop();
        throw error;
      } finally {
        for (const [task, converted] of await pool.results()) this.adopt(task, converted);
      }
    };
    // One after the other, so that a preview goes on from where the one that it cancelled has stopped.
    await (this.preparing = this.preparing.then(run, run));
    call.signal?.throwIfAborted();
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

  private adopt({ blob, treatment, proofTreatment }: Task, converted: Converted): void {
    const { result, cannotChange, expected, isStable } = converted;
    this.remember(blob, treatment, result);
    if (cannotChange) this.unalterableBlobs.add(blob);
    if (proofTreatment === null || !expected) return;
    this.foreseen.set(blob, proofTreatment, expected);
    if (isStable) this.foreseen.set(expected, proofTreatment, expected);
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
