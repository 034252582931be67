import type { Attributes } from '../../git/attributes/attributes';
import type { ObjectStore } from '../../git/objects/store';
import type { Row } from '../../git/objects/tree-row';
import { isFile, isTree, type Oid } from '../../model/git/oid';
import type { CallContext } from '../../model/host/call';
import { sure } from '../../model/refusals/refusal';
import { Conversions } from '../../model/rules/conversions';
import type { ByteChange, PathAttributes } from '../../model/rules/kinds/kind';
import type { Converted, Task } from '../threads/messages';
import { ConverterPool } from '../threads/pool';

/** Whoever keeps a change's results. */
interface Results {
  hasFile(blob: Oid, treatment: string): boolean;
  /** The key is that of the folder's attributes, and then its path. */
  hasRow(folderKey: string, row: Row): boolean;
  take(task: Task, converted: Converted): void;
}

type Want = (blob: Oid, path: string, attributes: PathAttributes) => void;

/** Has other threads convert many files, where that is worth it, so that the rule and the proof find them done. */
export class ConvertAhead {
  /** What the proof's own implementation has made of them. The rule never looks at it. */
  readonly foreseen = new Conversions();
  private turn: Promise<void> = Promise.resolve();

  constructor(
    private readonly store: ObjectStore,
    private readonly outside: Attributes,
    private readonly change: ByteChange,
    private readonly results: Results,
  ) {}

  /** For the files of the trees that `list` visits. */
  trees(call: CallContext, list: (visit: (tree: Oid) => Promise<void>) => Promise<void>): Promise<void> {
    if (!this.change.recipe) return list(async () => undefined);
    const seen = new Map<string, WeakSet<Row>>();
    return this.files(call, (want) => {
      const visit = async (tree: Oid, folder: string, outer: Attributes): Promise<void> => {
        const entries = await this.store.tree(tree);
        const inner = outer.within(folder, entries);
        const key = inner.key + folder;
        const rows = seen.get(key) ?? new WeakSet<Row>();
        seen.set(key, rows);
        const waiting: Promise<void>[] = [];
        for (const row of entries.rows) {
          if (rows.has(row) || this.results.hasRow(key, row)) continue;
          rows.add(row);
          const { name, entry } = row;
          if (isTree(entry)) waiting.push(visit(entry.oid, `${folder}${name}/`, inner));
          else if (isFile(entry))
            waiting.push(inner.of(folder + name).then((values) => want(entry.oid, folder + name, values)));
        }
        if (waiting.length) await Promise.all(waiting);
      };
      return list((tree) => visit(tree, '', this.outside));
    });
  }

  /** For the files that `list` names. */
  async files(call: CallContext, list: (want: Want) => Promise<void>): Promise<void> {
    const run = (): Promise<void> => this.convert(call, list);
    // One after the other, so that a preview goes on from where the one that it cancelled has stopped.
    await (this.turn = this.turn.then(run, run));
    call.signal?.throwIfAborted();
  }

  private async convert(call: CallContext, list: (want: Want) => Promise<void>): Promise<void> {
    const { rule, proof, recipe } = this.change;
    const pool = new ConverterPool(this.store, sure(recipe, 'recipe'), call);
    const asked = new Conversions();
    try {
      await list((blob, path, values) => {
        const treatment = rule.treatment(path, values);
        if (treatment === null || this.results.hasFile(blob, treatment) || asked.get(blob, treatment)) return;
        asked.set(blob, treatment, blob);
        pool.add({ blob, path, treatment, proofTreatment: proof.treatment(path, values) });
      });
    } catch (error) {
      pool.stop();
      throw error;
    } finally {
      for (const [task, converted] of await pool.results()) this.adopt(task, converted);
    }
  }

  private adopt(task: Task, converted: Converted): void {
    this.results.take(task, converted);
    const [{ blob, proofTreatment }, { expected, isStable }] = [task, converted];
    if (proofTreatment === null || !expected) return;
    this.foreseen.set(blob, proofTreatment, expected);
    if (isStable) this.foreseen.set(expected, proofTreatment, expected);
  }
}
