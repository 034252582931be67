import type { ObjectStore } from '../../git/objects/store';
import { boundedCache, BoundedMap } from '../../model/collections/bounded-cache';
import { addTo } from '../../model/collections/groups';
import { Memo } from '../../model/collections/memo';
import { type Entry, isFile, isTree, type Oid } from '../../model/git/oid';
import {
  holdsIncludes,
  holdsPaths,
  largestFollowed,
  type PathReference,
  referencesIn,
} from '../../model/projects/references';
import type { Move, UpdatedFile } from '../../model/rules/kinds/kind';
import { bytesLike, rawOrUtf16 } from '../../system/text/unicode';
import { FolderMap } from './folder-map';
import { followInProject, followInSource, Headers } from './moved-references';

interface Shape {
  /** Equal for folders that hold the same paths. */
  id: string;
  names: string[];
  inner: (Shape | null)[];
}

/** Makes a tree's project files and `#include` lines ready for a move that is about to be made in it. */
export class ReferenceMover {
  private readonly shapes = new Memo<Shape>();
  private readonly shapeIds = new Map<string, Shape>();
  private readonly headers = boundedCache<string, Headers>(16);
  private readonly includes = new Memo<PathReference[]>();
  private readonly arrived = new BoundedMap<Oid, PathReference[]>(200_000);
  private readonly folders = boundedCache<string, FolderMap>(20_000);
  private readonly files = new Memo<Oid>();

  constructor(
    private readonly tools: { store: ObjectStore; made: Set<Oid>; followed: Map<Oid, UpdatedFile[]> },
    private readonly move: Move,
  ) {}

  /** Which header a line means depends on the paths of the whole tree, and on nothing else in it. */
  async map(tree: Oid): Promise<Oid> {
    const shape = await this.shapeOf(tree);
    const headers = this.headers.get(shape.id) ?? new Headers(pathsIn(shape, ''), this.move);
    this.headers.set(shape.id, headers);
    return this.folder(tree, '', shape.id, headers);
  }

  private shapeOf(tree: Oid): Promise<Shape> {
    return this.shapes.get(tree, async () => {
      const entries = [...(await this.tools.store.tree(tree))];
      const inner = await Promise.all(
        entries.map(async ([, entry]) => (isTree(entry) ? this.shapeOf(entry.oid) : null)),
      );
      const names = entries.map(([name]) => name);
      const key = JSON.stringify([names, inner.map((each) => each?.id)]);
      const shape = this.shapeIds.get(key) ?? { id: String(this.shapeIds.size), names, inner };
      this.shapeIds.set(key, shape);
      return shape;
    });
  }

  private async folder(tree: Oid, folder: string, shape: string, headers: Headers): Promise<Oid> {
    const decide = (name: string, entry: Entry): Oid | Promise<Oid> => {
      const path = folder + name;
      if (isTree(entry)) return this.folder(entry.oid, `${path}/`, shape, headers);
      if (isFile(entry) && holdsIncludes(path)) return this.source(entry.oid, path, headers);
      if (!isFile(entry) || !holdsPaths(path)) return entry.oid;
      return this.edit(entry.oid, path, '', (text) => followInProject(text, path, this.move));
    };
    const key = `${shape} ${folder}`;
    const known = this.folders.get(key) ?? new FolderMap(this.tools.store, decide);
    this.folders.set(key, known);
    return known.map(tree, await this.tools.store.tree(tree));
  }

  /** Answers at once where it can: this runs for every source of every set of paths that ever was. */
  private source(blob: Oid, path: string, headers: Headers): Oid | Promise<Oid> {
    const follow = (includes: PathReference[]): Oid | Promise<Oid> => {
      const names = includes.map((include) => headers.follow(path, include));
      if (names.every((name) => name === null)) return blob;
      return this.edit(blob, path, JSON.stringify(names), (text) => followInSource(text, includes, names));
    };
    const read = async (): Promise<PathReference[]> => {
      const includes = referencesIn(path, await this.read(blob));
      this.arrived.set(blob, includes);
      return includes;
    };
    const known = this.arrived.get(blob);
    return known ? follow(known) : this.includes.get(blob, read).then(follow);
  }

  private edit(blob: Oid, path: string, variant: string, change: (text: string) => string): Promise<Oid> {
    const { store, made, followed } = this.tools;
    return this.files.get(blob + variant + path, async () => {
      const text = await this.read(blob);
      const changed = change(text);
      if (changed === text) return blob;
      const result = store.write('blob', bytesLike(await store.blob(blob), changed), path);
      made.add(result);
      addTo(followed, blob, { path, move: this.move, result });
      return result;
    });
  }

  private async read(blob: Oid): Promise<string> {
    const { store } = this.tools;
    return ((await store.info(blob))?.size ?? 0) > largestFollowed ? '' : rawOrUtf16(await store.blob(blob));
  }
}

function pathsIn({ names, inner }: Shape, folder: string): string[] {
  return names.flatMap((name, n) => (inner[n] ? pathsIn(inner[n], `${folder}${name}/`) : folder + name));
}
