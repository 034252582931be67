import { LRUCache } from 'lru-cache';
import type { ObjectStore } from '../../git/objects/store';
import { diffTrees, entryAt } from '../../git/objects/tree-walk';
import type { Repository } from '../../git/repository/repository';
import type { FileChange } from '../../model/git/changes';
import { isFile, sameEntry, type Entry, type Oid } from '../../model/git/oid';
import { gitLines } from '../../model/text/lines';
import { differences } from '../../model/text/match';
import { shortId } from '../../model/text/show';
import { decodeText } from '../../system/text/encoding';

const largestCompared = 1 << 20;
const known = new WeakMap<Repository, Patches>();

/**
 * What commits change, in a form that does not depend on where they stand. A patch is a list of lines, each starting
 * with `+`, `-`, a space for context, or `@` between two places.
 */
export class Patches {
  private readonly files = new LRUCache<Oid, Map<string, FileChange>>({
    maxSize: 500_000,
    sizeCalculation: (files) => files.size + 1,
  });
  private readonly lines = new LRUCache<string, string[]>({
    maxSize: 500_000,
    sizeCalculation: (lines) => lines.length + 1,
  });

  private constructor(private readonly store: ObjectStore) {}

  static of(repository: Repository): Patches {
    const patches = known.get(repository) ?? new Patches(repository.store);
    known.set(repository, patches);
    return patches;
  }

  /** By path. For a merge, only the files that it takes from none of its parents as they are. */
  async filesOf(commit: Oid): Promise<Map<string, FileChange>> {
    const cached = this.files.get(commit);
    if (cached) return cached;
    const { store } = this;
    const { tree, parents } = await store.commit(commit);
    // The oldest commit of a shallow clone names parents that are not there.
    const trees = parents.map(async (parent) => store.treeOf((await store.info(parent)) ? parent : null));
    const [first = store.emptyTree, ...merged] = await Promise.all(trees);
    const files = new Map((await diffTrees(store, first, tree)).map((change) => [change.path, change]));
    for (const other of merged) {
      for (const { path, to } of files.values())
        if (sameEntry(await entryAt(store, other, path), to)) files.delete(path);
    }
    this.files.set(commit, files);
    return files;
  }

  async patchOf({ from, to }: FileChange, context = 0): Promise<string[]> {
    const key = [from?.mode, from?.oid, to?.mode, to?.oid, context].join();
    const cached = this.lines.get(key);
    if (cached) return cached;
    const [before, after] = await Promise.all([this.linesOf(from), this.linesOf(to)]);
    const mode = (sign: string, entry: Entry | null): string[] =>
      entry && from?.mode !== to?.mode ? [`${sign}(file mode ${entry.mode})`] : [];
    const patch = [...mode('-', from), ...mode('+', to)];
    const add = (sign: string, lines: string[]): void => lines.forEach((line) => patch.push(sign + line));
    let shown = 0;
    const changes = differences(before, after);
    changes.forEach(({ aStart, aEnd, bStart, bEnd }, n) => {
      if (context && n && aStart - context > shown) patch.push('@');
      add(' ', before.slice(Math.max(shown, aStart - context), aStart));
      add('-', before.slice(aStart, aEnd));
      add('+', after.slice(bStart, bEnd));
      shown = Math.min(aEnd + context, changes[n + 1]?.aStart ?? before.length);
      add(' ', before.slice(aEnd, shown));
    });
    this.lines.set(key, patch);
    return patch;
  }

  /** Whether two runs of commits do different things to a file. */
  async differAt(path: string, before: readonly Oid[], after: readonly Oid[]): Promise<boolean> {
    const changesIn = async (commits: readonly Oid[]): Promise<FileChange[]> =>
      (await Promise.all(commits.map((commit) => this.filesOf(commit)))).flatMap((files) => files.get(path) ?? []);
    const [was, now] = [await changesIn(before), await changesIn(after)];
    const [[a], [b]] = [was, now];
    if (was.length <= 1 && now.length <= 1) {
      if (!a || !b) return a !== b;
      if (sameEntry(a.from, b.from)) return !sameEntry(a.to, b.to);
      return (await this.patchOf(a)).join('') !== (await this.patchOf(b)).join('');
    }
    // A line that one commit adds and the next removes is in neither patch once they are squashed.
    const balance = new Map<string, number>();
    for (const [changes, side] of [
      [was, 1],
      [now, -1],
    ] as const) {
      for (const change of changes) {
        for (const line of await this.patchOf(change)) {
          const text = line.slice(1);
          balance.set(text, (balance.get(text) ?? 0) + (line.startsWith('+') ? side : -side));
        }
      }
    }
    return [...balance.values()].some((difference) => difference !== 0);
  }

  private async linesOf(entry: Entry | null): Promise<string[]> {
    if (!entry) return [];
    const isReadable = isFile(entry) && ((await this.store.info(entry.oid))?.size ?? 0) <= largestCompared;
    const decoded = isReadable ? decodeText(await this.store.blob(entry.oid)) : null;
    return decoded ? gitLines(decoded.text) : [`(content ${shortId(entry.oid)}, not shown as text)`];
  }
}
