import { mkdirSync, writeFileSync } from 'node:fs';
import { posix } from 'node:path';
import { requireOrdinarySize } from '../../git/objects/tree-size';
import type { Repository } from '../../git/repository/repository';
import { boundedCache } from '../../model/collections/bounded-cache';
import { isFile, isTree, type Oid } from '../../model/git/oid';
import { isSafePath } from '../../model/git/safe-path';
import { diskPath } from '../../system/disk-path';

type AttributeFile = readonly [path: string, blob: Oid];

/**
 * `merge-tree` takes attributes from the work tree, where an uncommitted `merge=union` could hide a conflict.
 * So it runs in a scratch folder that holds only the attribute files of the tree being built on.
 */
export class AttributeFolders {
  private readonly filesByTree = boundedCache<Oid, AttributeFile[]>(100_000);
  private readonly folders = new Map<string, Promise<string>>();

  constructor(private readonly repository: Repository) {}

  async folderFor(tree: Oid): Promise<string> {
    await requireOrdinarySize(this.repository.store, tree);
    const files = await this.find(tree);
    const key = JSON.stringify(files);
    const folder = this.folders.get(key) ?? this.write(files);
    this.folders.set(key, folder);
    return folder;
  }

  private async find(tree: Oid): Promise<AttributeFile[]> {
    const known = this.filesByTree.get(tree);
    if (known) return known;
    const found: Promise<AttributeFile[]>[] = [];
    (await this.repository.store.tree(tree)).rows.forEach(({ entry, name }) => {
      if (name === '.gitattributes' && isFile(entry)) found.push(Promise.resolve([[name, entry.oid]]));
      if (!isTree(entry) || this.filesByTree.peek(entry.oid)?.length === 0) return;
      found.push(this.find(entry.oid).then((inner) => inner.map(([path, blob]) => [`${name}/${path}`, blob])));
    });
    const files = (await Promise.all(found)).flat();
    this.filesByTree.set(tree, files);
    return files;
  }

  private async write(files: AttributeFile[]): Promise<string> {
    const folder = this.repository.scratch.folder('attributes');
    for (const [path, blob] of files) {
      if (!isSafePath(path)) continue;
      mkdirSync(diskPath(folder, posix.dirname(path)), { recursive: true });
      writeFileSync(diskPath(folder, path), await this.repository.store.blob(blob));
    }
    return folder;
  }
}
