import { readHistory, type Tip } from '../../git/history/history';
import type { Oid } from '../../model/git/oid';
import type { Scope } from '../../model/plan/schema';
import { Refusal } from '../../model/refusals/refusal';
import { isCleanup, rulesOf } from '../../model/rules/kinds';
import type { Rule, RuleOf } from '../../model/rules/schema';
import { requireWholeHistory } from '../plans/rescope';
import { reparent } from '../rules/reparent';
import { untouched, type RuledHistory } from '../rules/ruled-history';
import { moveRefs, runRules, type Run } from '../rules/run-rules';
import { importedPast, rootOf, splicedPast, type Past } from './past';

type Join = RuleOf<'splice' | 'import'>;

/** Puts each splice and import beneath the history in turn, then runs the clean-up rules over all of it. */
export async function runJoins(run: Run, scope: Scope): Promise<RuledHistory> {
  requireWholeHistory(run.repository);
  const joins = [...rulesOf(run.rules, 'splice'), ...rulesOf(run.rules, 'import')];
  const ruled = await runFrom({ ...run, rules: run.rules.filter(isCleanup) }, joins, scope.branch, scope.tip);
  return { ...ruled, checked: run.history.commits.size };
}

async function runFrom(run: Run, [join, ...later]: Join[], branch: string, tip: Oid | null): Promise<RuledHistory> {
  if (!join) return run.rules.length ? runRules(run) : untouched;
  const { repository, history, call } = run;
  const { store } = repository;
  const root = tip && rootOf(history, tip);
  const past = await pastOf(run, join, root);
  const beneath = { oid: past.tip, tree: await store.treeOf(past.tip) };
  const rebuilt = reparent(
    store,
    history,
    {
      revise: (_, commit) => commit,
      beneath: (oid) => (oid === root ? beneath : null),
      keepsAll: !(join.kind === 'splice' && join.dropRepeat),
    },
    [],
  );
  const image = (oid: Oid): Oid => rebuilt.placed.get(oid)?.oid ?? oid;
  const { moves, unsigned } = await moveRefs({ ...run, rules: [] }, rebuilt, new Map());

  const arriving: Tip[] = [...past.tags, ...(root ? [] : [{ name: branch, oid: past.tip, commit: past.tip }])];
  const tips = [
    ...run.tips.map(({ name, oid, commit }) => ({
      name,
      oid: moves.find((move) => move.name === name)?.to ?? oid,
      commit: image(commit),
    })),
    ...arriving,
  ];
  const beyond = run.beyond.map(image);
  const joined = await readHistory(repository, [...tips.map(({ commit }) => commit), ...beyond], call);
  const all = new Map([...run.refs.all, ...arriving.map((ref) => [ref.name, { ...ref, upstream: null }] as const)]);
  const refs = { ...run.refs, all, head: run.refs.head && image(run.refs.head) };
  const rules = run.rules.map((rule) => withRangeOn(rule, image));
  const next = await runFrom(
    { ...run, history: joined, tips, beyond, refs, rules },
    later,
    branch,
    tip ? image(tip) : past.tip,
  );

  // From here on, the two rewrites are told as one.
  const final = (oid: Oid): Oid => next.commits.get(image(oid)) ?? image(oid);
  const own = root ? [...history.commits.keys()] : [past.tip];
  const dropped = new Set(own.filter((oid) => rebuilt.dropped.has(oid) || next.dropped.has(image(oid))));
  const byOld = (made: ReadonlyMap<Oid, Oid>): Map<Oid, Oid> =>
    new Map(
      own.flatMap((oid) => {
        const commit = made.get(image(oid));
        return commit ? [[oid, commit] as const] : [];
      }),
    );
  const openings = byOld(next.openings);
  if (root) openings.set(root, next.commits.get(past.tip) ?? past.tip);
  const total = joined.commits.size - next.dropped.size + next.openings.size + next.added;
  const before = new Map(run.tips.map(({ name, oid }) => [name, oid]));
  return {
    ...next,
    commits: new Map(own.flatMap((oid) => (final(oid) === oid ? [] : [[oid, final(oid)] as const]))),
    dropped,
    moves: tips
      .map(({ name, oid }) => ({
        name,
        from: before.get(name) ?? null,
        to: next.moves.find((move) => move.name === name)?.to ?? oid,
      }))
      .filter(({ from, to }) => from !== to),
    title: [past.title, next.title].filter(Boolean).join('; '),
    warnings: [...unsigned, ...past.warnings, ...next.warnings],
    openings,
    closings: byOld(next.closings),
    added: total - (history.commits.size - dropped.size) - openings.size,
  };
}

async function pastOf(run: Run, join: Join, root: Oid | null): Promise<Past> {
  const { store } = run.repository;
  if (join.kind === 'splice') {
    if (root) return splicedPast(run, join, await store.commit(root));
    throw new Refusal('no-commits', 'This repository has no commits to continue with.', 'Clone the older one instead.');
  }
  const first = root && (await store.commit(root));
  const again = join.copies.find(({ name, tree }) => first && first.tree === tree && first.message === `${name}\n`);
  if (!again) return importedPast(store, join);
  throw new Refusal('imported-already', `The history already starts with ${again.name}.`, 'Leave that copy out.');
}

function withRangeOn(rule: Rule, image: (oid: Oid) => Oid): Rule {
  if (!('range' in rule) || !rule.range) return rule;
  const { from, to } = rule.range;
  return { ...rule, range: { from: from && image(from), to: to && image(to) } };
}
