import type { ObjectStore } from '../../git/objects/store';
import { Tree } from '../../git/objects/tree';
import { type Row, rowOf } from '../../git/objects/tree-row';
import type { Entry, Oid } from '../../model/git/oid';

/** The new id of a file or folder. Null removes it, and so does a folder that is left empty. */
type Fate = Oid | null;

/** Changes the versions of one folder. What becomes of each row is decided once, since they have most in common. */
export class FolderMap {
  private readonly outcomes = new WeakMap<Row, Row | null | Promise<Row | null>>();

  constructor(
    private readonly store: ObjectStore,
    private readonly decide: (name: string, entry: Entry) => Fate | Promise<Fate>,
  ) {}

  knows(row: Row): boolean {
    return this.outcomes.has(row);
  }

  async map(oid: Oid, { rows }: Tree): Promise<Oid> {
    const outcomes = rows.map((row) => this.outcomeOf(row));
    const waiting = outcomes.filter((outcome) => outcome instanceof Promise);
    if (waiting.length) await Promise.all(waiting);
    const mapped: Row[] = [];
    for (const row of rows) {
      const outcome = this.outcomes.get(row);
      if (outcome && !(outcome instanceof Promise)) mapped.push(outcome);
    }
    return rows.every((row, n) => row === mapped[n]) ? oid : this.store.writeTree(new Tree(mapped.slice()));
  }

  private outcomeOf(row: Row): Row | null | Promise<Row | null> {
    const known = this.outcomes.get(row);
    if (known !== undefined) return known;
    const fate = this.decide(row.name, row.entry);
    if (!(fate instanceof Promise)) return this.note(row, fate);
    const outcome = fate.then((oid) => this.note(row, oid));
    this.outcomes.set(row, outcome);
    outcome.catch(() => this.outcomes.delete(row));
    return outcome;
  }

  private note(row: Row, oid: Fate): Row | null {
    const { name, entry } = row;
    const outcome =
      oid === entry.oid ? row : !oid || oid === this.store.emptyTree ? null : rowOf(name, { ...entry, oid });
    this.outcomes.set(row, outcome);
    return outcome;
  }
}
