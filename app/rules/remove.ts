import { isTree, modes, type Entry, type Oid } from '../objects/oid';
import type { ObjectStore } from '../objects/store';
import { Memo } from './memo';
import { matcher } from './patterns';
import { rulesOf, type Rule } from './schema';

/** Takes files out of trees, for one set of remove and keep rules. */
export class Remover {
  /** Every path met so far, and whether it goes. */
  readonly verdicts = new Map<string, boolean>();
  private readonly folders = new Memo<Oid>();
  private readonly removes;
  private readonly keeps;

  constructor(
    private readonly store: ObjectStore,
    rules: readonly Rule[],
  ) {
    this.removes = rulesOf(rules, 'remove').map(({ patterns }) => matcher(patterns));
    this.keeps = rulesOf(rules, 'keep').map(({ patterns }) => matcher(patterns));
  }

  goes(path: string): boolean {
    let verdict = this.verdicts.get(path);
    if (verdict === undefined) {
      verdict = this.removes.some((matches) => matches(path)) && !this.keeps.some((matches) => matches(path));
      this.verdicts.set(path, verdict);
    }
    return verdict;
  }

  map(tree: Oid, folder = ''): Promise<Oid> {
    return this.folders.get(tree + folder, async () => {
      const entries = await this.store.tree(tree);
      const changes: [name: string, entry: Entry | null][] = [];
      const inside: Promise<void>[] = [];
      for (const [name, entry] of entries) {
        if (isTree(entry)) {
          const mapped = this.map(entry.oid, `${folder}${name}/`).then((oid) => {
            if (oid !== entry.oid)
              changes.push([name, oid === this.store.emptyTree ? null : { mode: modes.tree, oid }]);
          });
          inside.push(mapped);
        } else if (this.goes(folder + name)) changes.push([name, null]);
      }
      await Promise.all(inside);
      if (!changes.length) return tree;
      const kept = new Map(entries);
      for (const [name, entry] of changes) {
        if (entry) kept.set(name, entry);
        else kept.delete(name);
      }
      return this.store.writeTree(kept);
    });
  }
}
