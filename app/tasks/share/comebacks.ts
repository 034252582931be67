import { countDetails, readJournal, withDetails } from '../../engine/journal/journal';
import { isSought } from '../../engine/rules/revise-message';
import type { KnownGraph } from '../../git/history/known-graph';
import { batchSizes, inBatches } from '../../git/objects/batches';
import { entryAt } from '../../git/objects/tree-walk';
import type { Repository } from '../../git/repository/repository';
import { groupBy } from '../../model/collections/groups';
import { Memo } from '../../model/collections/memo';
import type { FileChange } from '../../model/git/changes';
import type { GraphNode } from '../../model/git/graph';
import { type Entry, isFile, type Oid } from '../../model/git/oid';
import { isWithin } from '../../model/git/paths';
import { isBranch, type Ref, type Refs } from '../../model/git/refs';
import type { CallContext } from '../../model/host/call';
import { planSchema } from '../../model/plan/schema';
import { allBehaviours, behaviourOf } from '../../model/rules/kinds';
import type { Behaviour } from '../../model/rules/kinds/kind';
import { movesOf, oldPathsOf, sizeLimits } from '../../model/rules/paths';
import { toRaw } from '../../system/text/raw';
import { changesMadeBy } from './infer/difference';
import { inferRewrite } from './infer/infer';
import { type KnownServer, trunkOf } from './known-server';
import type { OwnRewrites } from './own-rewrites';
import { findReplaced } from './replaced';

/** What one rewrite did away with. */
interface Gone {
  /** The size above which a file at this path went. See `sizeLimits`. */
  limitOf(path: string): number;
  rules: readonly Behaviour[];
  /** The commits that have been through it, or through a later one, and need no look. */
  cleaned: ReadonlySet<Oid>;
  /** The commits that it made, where they are known. A server that has one of them has had the rewrite. */
  made?: ReadonlySet<Oid>;
}

const largestSearched = 8 << 20;

/** Removals name files as they were before the moves. */
function limitsAfterMoves(rules: readonly Behaviour[]): Gone['limitOf'] {
  const [limitOf, moves] = [sizeLimits(rules), movesOf(rules)];
  const refilled = moves.flatMap(({ to }) => (to && Math.min(limitOf(to), limitOf(`${to}/`)) < 0 ? to : []));
  return (path) => {
    const earlier = oldPathsOf(path, moves).filter((old) => old !== path);
    const isRefilled = earlier.length > 0 && refilled.some((place) => isWithin(path, place));
    return Math.min(...(isRefilled ? earlier : [path, ...earlier]).map(limitOf));
  };
}

/**
 * Finds what commits would bring back to a server although they stand on its new history: a password that stayed on
 * disk and was committed again, or a removed file in a commit that plain Git brought across.
 */
export class Comebacks {
  private readonly recorded: Gone[] = [];
  private readonly inferred = new Memo<Gone>();
  private readonly pasts = new Memo<GraphNode[]>();
  /** By their author lines, the commits that branches have left behind. */
  private former: Promise<Map<string, { oid: Oid }[]>> | undefined;

  constructor(
    private readonly repository: Repository,
    private readonly refs: Refs,
    private readonly server: KnownServer,
    private readonly own: OwnRewrites,
    private readonly graph: KnownGraph,
    private readonly call: CallContext,
  ) {
    for (const listed of readJournal(repository).reverse()) {
      if (listed.state !== 'applied' || !countDetails(listed).ids) continue;
      const { plan, ids = [] } = withDetails(repository, listed);
      const { rules: planned = [], catchUp } = planSchema.safeParse(plan).data ?? {};
      const rules = allBehaviours(planned).filter(({ range, select, seeks, change }) => {
        // Catch up can only guess at a limit on size, and guesses low.
        const isGuess = catchUp && select?.largerThan !== undefined;
        const isForMessages = seeks && !change;
        return (!range || select?.verdict === 'keep') && !isGuess && !isForMessages;
      });
      if (!rules.some(({ seeks, select }) => seeks ?? select)) continue;
      const cleaned = new Set([...(this.recorded.at(-1)?.cleaned ?? []), ...ids.flatMap(([, now]) => now ?? [])]);
      const made = new Set(ids.flatMap(([old, now]) => (now && now !== old ? now : [])));
      this.recorded.push({ limitOf: limitsAfterMoves(rules), rules, cleaned, made });
    }
  }

  /** The files in which the commits that `ref` would add to `before` do so. */
  async in(ref: Ref, before: Oid | null, added: () => Promise<GraphNode[]>): Promise<string[]> {
    const isReplacedEver = this.server.changes.some(({ isOwn }) => !isOwn);
    if (!this.recorded.length && !isReplacedEver) return [];
    const commits = (await added()).flatMap(({ oid, parents }) => (parents.length > 1 ? [] : oid));
    const all = [...this.recorded, ...(isReplacedEver ? await this.passedByGit(ref, commits) : [])];
    const { store } = this.repository;
    const check = async (oid: Oid): Promise<string[]> => {
      const open = all.filter(({ cleaned }) => !cleaned.has(oid));
      const paths: string[] = [];
      for (const change of await changesMadeBy(store, oid))
        for (const gone of open)
          if ((await this.bringsBack(change, gone)) && !(await this.isBackAlready(change, gone, before)))
            paths.push(change.path);
      return paths;
    };
    const unseen = commits.filter((oid) => all.some(({ cleaned }) => !cleaned.has(oid)));
    const found = await inBatches(store, unseen, this.call, 'Checking your commits', check, batchSizes.files);
    return [...new Set(found.flat())].sort();
  }

  private async bringsBack({ path, from, to }: FileChange, { limitOf, rules }: Gone): Promise<boolean> {
    const { store } = this.repository;
    const sizeOf = async (entry: Entry): Promise<number> => (isFile(entry) && (await store.info(entry.oid))?.size) || 0;
    const isGone = async (entry: Entry | null): Promise<boolean> => {
      const size = entry && (await sizeOf(entry));
      if (!entry || size === null) return false;
      if (size > limitOf(path)) return true;
      const isSearched = size > 0 && size <= largestSearched && rules.some(({ seeks }) => seeks);
      return isSearched && isSought(toRaw(await store.blob(entry.oid)), rules);
    };
    return (await isGone(to)) && !(await isGone(from));
  }

  /** Whether this very file has gone to the server since the rewrite did, on this branch or the main one. */
  private async isBackAlready({ path, to }: FileChange, { made }: Gone, before: Oid | null): Promise<boolean> {
    const { repository, server } = this;
    const { store } = repository;
    for (const tip of [before, server.branches.get(trunkOf(server) ?? '')]) {
      if (!tip || !made || (await entryAt(store, await store.treeOf(tip), path))?.oid !== to?.oid) continue;
      const past = await this.pasts.get(tip, () => this.graph.between([tip], []));
      if (past.some(({ oid }) => made.has(oid))) return true;
    }
    return false;
  }

  /** Someone else's rewrite, where one of these commits was made before it and has been rebased without Respin. */
  private async passedByGit(ref: Ref, commits: readonly Oid[]): Promise<Gone[]> {
    const { repository, call } = this;
    const { store } = repository;
    const cleaned = this.recorded.at(-1)?.cleaned ?? new Set<Oid>();
    const open = commits.filter((oid) => !cleaned.has(oid));
    if (!open.length || !isBranch(ref.name)) return [];
    const former = await (this.former ??= this.readFormer());
    const authors = await Promise.all(open.map(async (oid) => (await store.commit(oid)).author));
    const originals = [...new Set(authors)].flatMap((author) => former.get(author) ?? []).map(({ oid }) => oid);
    const { ranges } = originals.length
      ? await findReplaced(repository, this.refs, this.server, originals, call)
      : { ranges: [] };
    if (!ranges.length) return [];
    const infer = async (): Promise<Gone> => {
      const { removals, replacements: list } = await inferRewrite(repository, ranges, call);
      const rules = list.length ? [behaviourOf({ kind: 'replace', list, in: 'files', keepOnDisk: false })] : [];
      return { limitOf: (path) => (removals.isCertain(path) ? -1 : Infinity), rules, cleaned };
    };
    return [await this.inferred.get(ranges.map(({ tip, old }) => [tip, old[0]]).join(), infer)];
  }

  private async readFormer(): Promise<Map<string, { oid: Oid }[]>> {
    const oids = await this.own.byReflog([...this.refs.all.values()].filter(({ name }) => isBranch(name)));
    const commits = await Promise.all(
      Array.from(oids, async (oid) => ({ oid, ...(await this.repository.store.commit(oid)) })),
    );
    return groupBy(commits, ({ author }) => author);
  }
}
