import type { ObjectStore } from '../../git/objects/store';
import { Memo } from '../../model/collections/memo';
import { isTree, modes, type Entry, type Oid } from '../../model/git/oid';
import { matcher } from '../../model/git/patterns';
import { rulesOf } from '../../model/rules/kinds';
import type { Rule } from '../../model/rules/schema';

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
      const kept = new Map<string, Entry>();
      const inside: Promise<void>[] = [];
      let changed = false;
      const keepFolder = (name: string, entry: Entry, oid: Oid): void => {
        changed ||= oid !== entry.oid;
        if (oid === entry.oid) kept.set(name, entry);
        else if (oid !== this.store.emptyTree) kept.set(name, { mode: modes.tree, oid });
      };
      entries.forEach((entry, name) => {
        if (isTree(entry)) {
          const inner = `${folder}${name}/`;
          const known = this.folders.arrived(entry.oid + inner);
          if (known) keepFolder(name, entry, known);
          else inside.push(this.map(entry.oid, inner).then((oid) => keepFolder(name, entry, oid)));
        } else if (this.goes(folder + name)) changed = true;
        else kept.set(name, entry);
      });
      if (inside.length) await Promise.all(inside);
      return changed ? this.store.writeTree(kept) : tree;
    });
  }
}
