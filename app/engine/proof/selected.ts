import type { ObjectStore } from '../../git/objects/store';
import type { Repository } from '../../git/repository/repository';
import { type Entry, isFile } from '../../model/git/oid';
import type { CallContext } from '../../model/host/call';
import type { Behaviour, Move, Selection } from '../../model/rules/kinds/kind';
import { matchedByGit } from './ask-git';

export const isIn = (path: string, place: string): boolean => !place || `${path}/`.startsWith(`${place}/`);
const swap = (path: string, from: string, to: string): string =>
  `${to}${from ? '' : '/'}${path.slice(from.length)}`.replace(/^\//, '');

/** Where these moves take a path. */
export function pathAfter(path: string, moves: readonly Move[]): string {
  return moves.reduce((current, { from, to }) => {
    const isThere = (to.length > from.length && isIn(current, to)) || (!from && current === '.gitmodules');
    return isIn(current, from) && !isThere ? swap(current, from, to) : current;
  }, path);
}

/** Every path that these moves can have taken to this one. */
export function pathsBefore(path: string, moves: readonly Move[]): string[] {
  const candidates = moves.reduceRight(
    (paths, { from, to }) => [...paths, ...paths.flatMap((at) => (isIn(at, to) ? swap(at, to, from) : []))],
    [path],
  );
  const fitting = candidates.filter((candidate) => pathAfter(candidate, moves) === path);
  return fitting.length ? fitting : [path];
}

/** Which files the rules take away, as Git reads their patterns. */
export class Selected {
  private constructor(
    private readonly store: ObjectStore,
    private readonly matched: ReadonlyMap<Selection, ReadonlySet<string>>,
  ) {}

  /** It can answer for these paths only. */
  static async among(
    repository: Repository,
    rules: readonly Behaviour[],
    paths: readonly string[],
    call: CallContext,
  ): Promise<Selected> {
    const lists = [...new Set(rules.flatMap(({ select }) => select ?? []))];
    return new Selected(repository.store, await matchedByGit(repository, lists, paths, call.signal));
  }

  matches({ select }: Behaviour, path: string): boolean {
    return Boolean(select && this.matched.get(select)?.has(path));
  }

  /** Whether one of `taking` removes this version, and none of the rules keeps it. */
  async takes(taking: readonly Behaviour[], rules: readonly Behaviour[], path: string, entry: Entry): Promise<boolean> {
    const matching = (among: readonly Behaviour[], verdict: Selection['verdict']): Selection[] =>
      among.flatMap((rule) => (rule.select?.verdict === verdict && this.matches(rule, path) ? rule.select : []));
    const removals = matching(taking, 'remove');
    if (!removals.length || matching(rules, 'keep').length) return false;
    if (removals.some(({ largerThan }) => largerThan === undefined)) return true;
    const size = isFile(entry) ? ((await this.store.info(entry.oid))?.size ?? 0) : 0;
    return removals.some(({ largerThan = 0 }) => size > largerThan);
  }
}
