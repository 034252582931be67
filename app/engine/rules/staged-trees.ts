import { inBatches } from '../../git/objects/batches';
import type { Commit } from '../../git/objects/commit';
import type { ObjectStore } from '../../git/objects/store';
import type { Oid } from '../../model/git/oid';
import type { CallContext } from '../../model/host/call';
import { type Refusal, sure } from '../../model/refusals/refusal';
import { shortId, show, subjectOf } from '../../model/text/show';
import { PassedOver, RuleFault } from './rule-fault';

/** Every commit's tree, as rules take them all from one stage to the next. */
export class StagedTrees {
  readonly trees: Map<Oid, Oid>;

  constructor(
    private readonly store: ObjectStore,
    /** Oldest first. */
    private readonly commits: readonly (readonly [Oid, Commit])[],
    private readonly call: CallContext,
    /** Whether a message may hold a secret, and so must not be quoted. */
    private readonly isConfidential: boolean,
  ) {
    this.trees = new Map(commits.map(([oid, { tree }]) => [oid, tree]));
  }

  /** Where that cannot be done, it names the oldest such commit. */
  async advance(doing: string, stage: (commit: Oid, tree: Oid) => Promise<Oid>, batchSize?: number): Promise<void> {
    let hasFault = false;
    const each = async ([oid, { message }]: readonly [Oid, Commit]): Promise<Refusal | null> => {
      try {
        if (!hasFault) this.trees.set(oid, await stage(oid, sure(this.trees.get(oid), 'tree')));
        return null;
      } catch (error) {
        if (!(error instanceof RuleFault)) throw error;
        if (hasFault && error instanceof PassedOver) return null;
        hasFault = true;
        return error.in(`commit ${shortId(oid)}${this.isConfidential ? '' : ` "${show(subjectOf(message))}"`}`);
      }
    };
    const oldest = (await inBatches(this.store, this.commits, this.call, doing, each, batchSize)).find(Boolean);
    if (oldest) throw oldest;
  }
}
