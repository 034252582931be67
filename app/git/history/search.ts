import type { Oid } from '../../model/git/oid';
import { walk } from '../repository/ancestry';
import type { Repository } from '../repository/repository';
import type { Graph } from './graph';

/** The rows of the graph whose message, author, id or changed paths hold the text, whatever its letter case. */
export async function searchHistory(
  repository: Repository,
  graph: Graph,
  tips: Oid[],
  text: string,
  signal?: AbortSignal,
): Promise<number[]> {
  // Git searches messages in the encoding that it would show them in.
  const plain = ['--regexp-ignore-case', '--fixed-strings', '--encoding=UTF-8'];
  const pathPattern = text.replaceAll('\\', '/').replace(/[*?[]/g, '\\$&');
  const searches = [
    [...plain, `--grep=${text}`],
    [...plain, `--author=${text}`],
    ['--full-history', '--no-merges', '--', `:(top,icase)*${pathPattern}*`],
  ];
  const hits = await Promise.all(searches.map((options) => walk(repository, tips, [], options, signal)));
  const found = new Set(hits.flat().map(({ oid }) => oid));
  const prefix = text.length >= 4 ? text.toLowerCase() : null;
  return graph.nodes.flatMap(({ oid }, row) => (found.has(oid) || (prefix && oid.startsWith(prefix)) ? row : []));
}
