import { generatedIn } from '../../firmware/generated';
import type { Repository } from '../../git/repository/repository';
import type { Oid } from '../../model/git/oid';
import { isTextImage } from '../../model/git/paths';

/** What can be said of a project from its newest commit alone, quickly enough to say it on opening. */
export interface Overview {
  generatedFiles: number;
  mixedLineEndings: boolean;
}

export async function overviewOf(repository: Repository, tip: Oid, signal?: AbortSignal): Promise<Overview> {
  const { store, git } = repository;
  const filesMatching = async (pattern: string): Promise<string[]> => {
    const args = ['grep', '--no-color', '-I', '-z', '-E', '-l', '-e', pattern, tip];
    const found = await git.records(args, { expect: [0, 1], signal, config: { 'submodule.recurse': 'false' } });
    return found.map((name) => name.slice(tip.length + 1));
  };
  const [generated, withCr, withText] = await Promise.all([
    generatedIn(store, await store.treeOf(tip)),
    filesMatching('\r$'),
    filesMatching('^'),
  ]);
  // Scripts and firmware images have the endings that their tools demand.
  const counts = (path: string): boolean =>
    !generated.has(path) && !isTextImage(path) && !/\.(bat|cmd|sh)$/i.test(path);
  const [crlf, all] = [withCr.filter(counts).length, withText.filter(counts).length];
  return { generatedFiles: generated.size, mixedLineEndings: crlf > 0 && crlf < all };
}
