import { readJournal, withDetails } from '../../engine/journal/journal';
import type { Operation } from '../../engine/journal/schema';
import { refMovesOf } from '../../engine/journal/summary';
import type { KnownGraph } from '../../git/history/known-graph';
import { walkPresent } from '../../git/repository/ancestry';
import { readReflog } from '../../git/repository/reflog';
import type { Repository } from '../../git/repository/repository';
import type { Oid } from '../../model/git/oid';
import type { Ref, RefMove } from '../../model/git/refs';
import { planSchema } from '../../model/plan/schema';

/** Tells what this clone has rewritten itself, from Respin's journal and Git's reflogs. */
export class OwnRewrites {
  private readonly journal: Operation[];

  constructor(
    private readonly repository: Repository,
    /** For a caller with many questions. Otherwise each goes to Git. */
    private readonly graph: Pick<KnownGraph, 'between'> = {
      between: (tips, not) => walkPresent(repository, tips, not),
    },
  ) {
    this.journal = readJournal(repository);
  }

  /** A ref's moves by the operations in this state, latest first. A copy of a server's branch starts where that stood. */
  movesOf(name: string, state: Operation['state'] = 'applied'): RefMove[] {
    const operations = this.journal.filter((operation) => operation.state === state).reverse();
    return operations.flatMap((operation) =>
      refMovesOf(operation.effects)
        .filter((move) => move.name === name)
        .map((move) => ({ ...move, from: move.from ?? this.copiedFrom(operation, name) })),
    );
  }

  /** Those of `commits` that an operation took off this branch. */
  async byJournal(name: string, commits: readonly Oid[]): Promise<Set<Oid>> {
    const open = new Set(commits);
    for (const { from, to } of this.movesOf(name)) {
      if (open.size && from && to) for (const { oid } of await this.graph.between([from], [to])) open.delete(oid);
    }
    return new Set(commits.filter((oid) => !open.has(oid)));
  }

  /** The commits that these branches once had, and no longer have. What an undo took away was not rewritten. */
  async byReflog(branches: readonly Ref[]): Promise<Set<Oid>> {
    const entries = (await Promise.all(branches.map(({ name }) => readReflog(this.repository, name)))).flat();
    const former = entries.flatMap(({ from, message }) => (from && !message.startsWith('respin undo') ? from : []));
    const now = branches.map(({ oid }) => oid);
    return new Set((await this.graph.between([...new Set(former)], now)).map(({ oid }) => oid));
  }

  private copiedFrom(operation: Operation, name: string): Oid | null {
    const { plan } = withDetails(this.repository, operation);
    const to = planSchema.safeParse(plan).data?.placements.find(({ ref }) => ref === name)?.to;
    return to?.kind === 'commit' ? to.oid : null;
  }
}
