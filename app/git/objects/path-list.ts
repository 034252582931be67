import { isTree, type Oid } from '../../model/git/oid';
import type { ObjectStore } from './store';

/** Paths that are looked for in many trees, in any letter case. Each version of a folder is searched once. */
export class PathList {
  private readonly inner = new Map<string, PathList>();
  /** Those that end here. */
  private readonly own: string[] = [];
  private readonly answers = new Map<Oid, Promise<readonly string[]>>();
  /** So that equal answers are one array, which callers can remember things by. */
  private readonly distinct = new Map<string, readonly string[]>();
  private readonly numbers = new Map<readonly string[], number>();

  static of(paths: Iterable<string>): PathList {
    const top = new PathList();
    for (const path of new Set(paths))
      path
        .toLowerCase()
        .split('/')
        .reduce((list, name) => list.at(name), top)
        .own.push(path);
    return top;
  }

  /** Those that a tree has, as a file or a folder. */
  foundIn(store: ObjectStore, tree: Oid): Promise<readonly string[]> {
    const answer = this.answers.get(tree) ?? this.search(store, tree);
    this.answers.set(tree, answer);
    return answer;
  }

  private at(name: string): PathList {
    const list = this.inner.get(name) ?? new PathList();
    this.inner.set(name, list);
    return list;
  }

  private async search(store: ObjectStore, tree: Oid): Promise<readonly string[]> {
    const parts: (readonly string[])[] = [];
    for (const { name, entry } of (await store.tree(tree)).rows) {
      const list = this.inner.get(name.toLowerCase());
      if (list?.own.length) parts.push(list.own);
      if (list?.inner.size && isTree(entry)) parts.push(await list.foundIn(store, entry.oid));
    }
    for (const part of parts) if (!this.numbers.has(part)) this.numbers.set(part, this.numbers.size);
    const key = parts.map((part) => this.numbers.get(part)).join();
    const found = this.distinct.get(key) ?? parts.flat();
    this.distinct.set(key, found);
    return found;
  }
}
