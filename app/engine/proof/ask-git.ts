import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { walk } from '../../git/repository/ancestry';
import type { Repository } from '../../git/repository/repository';
import type { Oid } from '../../model/git/oid';
import type { Rule } from '../../model/rules/schema';
import { fromRaw, joinRecords } from '../../system/text/raw';

/** The commits of each rule that has a range. */
export async function commitsCovered(
  repository: Repository,
  rules: readonly Rule[],
  all: readonly Oid[],
): Promise<Map<Rule, Set<Oid>>> {
  const covered = new Map<Rule, Set<Oid>>();
  for (const rule of rules) {
    if (!('range' in rule) || !rule.range) continue;
    const { from, to } = rule.range;
    const options = from ? ['--ancestry-path'] : [];
    const nodes = from && from === to ? [] : await walk(repository, to ? [to] : all, from ? [from] : [], options);
    covered.set(rule, new Set([...(from ? [from] : []), ...nodes.map(({ oid }) => oid)]));
  }
  return covered;
}

/** The paths that each remove and keep rule matches, according to one `git check-ignore` in an empty repository. */
export async function matchedByGit(
  repository: Repository,
  rules: readonly Rule[],
  paths: readonly string[],
  signal: AbortSignal | undefined,
): Promise<Map<Rule, Set<string>>> {
  const lists = rules.filter((rule) => 'patterns' in rule);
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
    rmSync(cwd, { recursive: true, force: true });
  }
  return new Map(lists.map((rule, n) => [rule, matched[n] ?? new Set()]));
}
