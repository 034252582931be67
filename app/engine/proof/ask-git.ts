import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Repository } from '../../git/repository/repository';
import type { Selection } from '../../model/rules/kinds/kind';
import { removeFolder } from '../../system/remove';
import { fromRaw, joinRecords } from '../../system/text/raw';

/** The paths that each selection matches, according to one `git check-ignore` in an empty repository. */
export async function matchedByGit(
  repository: Repository,
  lists: readonly Selection[],
  paths: readonly string[],
  signal: AbortSignal | undefined,
): Promise<Map<Selection, Set<string>>> {
  const matched = lists.map(() => new Set<string>());
  if (lists.length && paths.length) {
    const cwd = repository.scratch.folder('proof');
    for (const name of ['objects', 'refs']) mkdirSync(join(cwd, '.git', name), { recursive: true });
    writeFileSync(join(cwd, '.git', 'HEAD'), 'ref: refs/heads/main\n');
    // Each rule gets a folder of its own, so that one's "!" cannot overrule another.
    lists.forEach(({ patterns }, n) => {
      mkdirSync(join(cwd, `${n}`));
      writeFileSync(join(cwd, `${n}`, '.gitignore'), fromRaw(`${patterns.join('\n')}\n`));
    });
    const answers = await repository.git.records(['check-ignore', '--no-index', '-z', '--stdin'], {
      cwd,
      config: { 'core.ignoreCase': 'false', 'core.excludesFile': join(cwd, 'none') },
      input: joinRecords(lists.flatMap((_, n) => paths.map((path) => `${n}/${path}`))),
      expect: [0, 1],
      signal,
    });
    for (const answer of answers) matched[parseInt(answer, 10)]?.add(answer.slice(answer.indexOf('/') + 1));
    removeFolder(cwd);
  }
  return new Map(lists.map((list, n) => [list, matched[n] ?? new Set()]));
}
