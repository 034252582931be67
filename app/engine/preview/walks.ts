import { onlyFork, shallowBoundary } from '../../git/repository/ancestry';
import { knownWalk } from '../../git/repository/known-walks';
import type { Repository } from '../../git/repository/repository';
import type { GraphNode } from '../../model/git/graph';
import type { Oid } from '../../model/git/oid';
import { isRemote, type Refs } from '../../model/git/refs';
import type { Plan } from '../../model/plan/schema';

/** The history walks that a preview needs. */
export class Walks {
  constructor(private readonly repository: Repository) {}

  /** The commits that `tips` reach and `not` do not, children first. */
  between(tips: Oid[], not: Oid[]): Promise<GraphNode[]> {
    return knownWalk(this.repository, tips, not);
  }

  /** The commits that a plan's scope covers. */
  range(tip: Oid | null, start: Oid | null): Promise<GraphNode[]> {
    return this.between(tip ? [tip] : [], [...(start ? [start] : []), ...shallowBoundary(this.repository)]);
  }

  /** The commits beneath a plan's steps that its new base lacks. */
  async leftBehind({ tip, start, base, onto }: Plan['scope']): Promise<GraphNode[]> {
    if (!base || base === onto) return [];
    if (start === onto && base === onlyFork(this.repository, await this.range(tip, start))) return [];
    return this.between([base], onto ? [onto] : []);
  }

  /** Tells, for any commit of a local branch or tag, whether a remote has it too. */
  async publishedTest(refs: Refs): Promise<(commit: Oid) => boolean> {
    const commitsOf = (remote: boolean): Oid[] =>
      [...refs.all.values()].flatMap(({ name, commit }) => (commit && isRemote(name) === remote ? [commit] : []));
    const remotes = commitsOf(true);
    if (!remotes.length) return () => false;
    const local = await this.between([...commitsOf(false), ...(refs.head ? [refs.head] : [])], remotes);
    const unpublished = new Set(local.map(({ oid }) => oid));
    return (commit) => !unpublished.has(commit);
  }
}
