import { Attributes } from '../../git/attributes/attributes';
import { listFiles } from '../../git/objects/tree-walk';
import type { Config } from '../../git/repository/config';
import type { Repository } from '../../git/repository/repository';
import { type Entry, isFile, type Oid } from '../../model/git/oid';
import { foldersAbove } from '../../model/git/paths';
import { limits } from '../../model/refusals/limits';
import { toLf } from '../../model/rules/kinds/line-endings';
import { converts, endingsOf, withLf } from '../../model/text/crlf';

/**
 * The staged files that `git add` would store with LF from now on, in that form. Left as they are, the next commit
 * would bring CRLF back. `index` is as it will be once `tree` is checked out.
 */
export async function stagedWithLf(
  repository: Repository,
  config: Config,
  tree: Oid,
  index: ReadonlyMap<string, Entry>,
): Promise<Map<string, Entry>> {
  const { store } = repository;
  const outside = Attributes.outside(repository, config);
  // The next commit will have the staged .gitattributes files.
  const attributesAt = (path: string): Attributes =>
    ['', ...foldersAbove(path)].reduce((above, folder) => {
      const file = index.get(`${folder}.gitattributes`);
      return file && isFile(file) ? above.withFile(folder, file.oid) : above;
    }, outside);
  const convert = async (entry: Entry | undefined, treatment: string): Promise<Buffer | null> => {
    if (!entry || !isFile(entry) || ((await store.info(entry.oid))?.size ?? Infinity) > limits.fileBytes) return null;
    const data = await store.blob(entry.oid);
    return converts(endingsOf(data), treatment) ? withLf(data, treatment) : null;
  };

  const committed = await listFiles(store, tree);
  const converted = new Map<string, Entry>();
  for (const [path, staged] of index) {
    if (staged.oid === committed.get(path)?.oid) continue;
    const treatment = toLf.rule.treatment(path, await attributesAt(path).of(path));
    const bytes = treatment && (await convert(staged, treatment));
    // Where the history keeps CRLF, every line would count as changed.
    if (!bytes || (await convert(committed.get(path), treatment))) continue;
    converted.set(path, { mode: staged.mode, oid: store.write('blob', bytes) });
    await store.flushIfFull();
  }
  return converted;
}
