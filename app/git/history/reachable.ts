import type { Oid } from '../../model/git/oid';
import type { CallContext } from '../../model/host/call';
import { inBatches } from '../objects/batches';
import type { ObjectStore } from '../objects/store';

/** Walks histories that Git has not been shown yet, remembering each commit's parents for the next walk. */
export class ParentsCache {
  private readonly parents = new Map<Oid, readonly Oid[]>();
  private expected: readonly Oid[];

  /** `expected` are commits that most walks will meet, which are then read together. */
  constructor(
    private readonly store: ObjectStore,
    boundary: Iterable<Oid>,
    expected: readonly Oid[],
  ) {
    for (const oid of boundary) this.parents.set(oid, []);
    this.expected = expected.filter((oid) => !this.parents.has(oid));
  }

  async reachable(tips: readonly Oid[], call: CallContext): Promise<Set<Oid>> {
    await inBatches(this.store, this.expected, call, 'Reading commits', (oid) => this.read(oid));
    this.expected = [];
    const found = new Set(tips);
    for (const oid of found) for (const parent of this.parents.get(oid) ?? (await this.read(oid))) found.add(parent);
    return found;
  }

  private async read(oid: Oid): Promise<readonly Oid[]> {
    const { parents } = await this.store.commit(oid);
    this.parents.set(oid, parents);
    return parents;
  }
}
