import type { Commit } from '../../git/objects/commit';
import { walk } from '../../git/repository/ancestry';
import type { Oid } from '../../model/git/oid';
import type { Scope } from '../../model/plan/schema';
import { Refusal, sure } from '../../model/refusals/refusal';
import { rulesOf } from '../../model/rules/kinds';
import { count, listOf, shortRef } from '../../model/text/show';
import { correctCommit } from '../rules/mailmap';
import { reparent } from '../rules/reparent';
import { untouched, type RuledHistory } from '../rules/ruled-history';
import type { Run } from '../rules/run-rules';
import { TreeMaps } from '../rules/tree-maps';

/** Cleans a branch's own commits, and the trees that they were made on, so that replaying them brings no junk along. */
export async function runGraft({ repository, normalizer, rules, call }: Run, scope: Scope): Promise<RuledHistory> {
  const { store } = repository;
  const [rule] = rulesOf(rules, 'graft');
  if (!rule || rules.length > 1) {
    throw new Refusal(
      'graft-with-rules',
      'A graft cannot share a plan with other rules.',
      'Apply one, then the other.',
    );
  }
  const nodes = await walk(repository, scope.tip ? [scope.tip] : [], scope.start ? [scope.start] : []);
  const own = new Set(nodes.map(({ oid }) => oid).reverse());
  const bases = new Set(nodes.flatMap(({ parents }) => parents.filter((oid) => !own.has(oid))));

  const commits = new Map<Oid, Commit>();
  for (const oid of bases) commits.set(oid, { ...(await store.commit(oid)), parents: [] });
  for (const oid of own) commits.set(oid, await store.commit(oid));
  const history = { commits, boundary: new Set<Oid>() };
  const cleaned = new Map(commits);
  const removed = new Set<string>();
  for (const pass of rule.passes) {
    const maps = await TreeMaps.compute(store, { ...history, commits: new Map(cleaned) }, pass, normalizer, call);
    const corrections = rulesOf(pass, 'mailmap').flatMap((each) => each.corrections);
    for (const [oid, commit] of cleaned)
      cleaned.set(oid, { ...correctCommit(commit, corrections), tree: sure(maps.final.get(oid), 'new tree') });
    for (const [path, goes] of maps.paths()) if (goes) removed.add(path);
  }
  const revise = (oid: Oid): Commit => sure(cleaned.get(oid), 'cleaned commit');
  const { placed, dropped } = reparent(store, history, { revise, beneath: () => null }, [...bases]);

  const unknown = rule.leftOut.filter(({ recorded }) => !recorded).map(({ subject }) => `"${subject}"`);
  const message = `${shortRef(scope.branch)} loses ${count(unknown.length, 'commit')} that the new history has no match for: ${listOf(unknown)}.`;
  return {
    ...untouched,
    commits: new Map(
      [...own].flatMap((oid) => {
        const image = placed.get(oid)?.oid;
        return image && image !== oid ? [[oid, image] as const] : [];
      }),
    ),
    dropped: new Set([...dropped].filter((oid) => own.has(oid))),
    title: `Graft onto ${shortRef(rule.target)}`,
    warnings: unknown.length ? [{ code: 'graft-leaves-out', message, harm: true }] : [],
    writesToDisk: (path) => !removed.has(path),
    removed: [...removed].sort(),
  };
}
