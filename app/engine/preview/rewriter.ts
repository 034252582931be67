import { Attributes } from '../../git/attributes/attributes';
import { attributeSources } from '../../git/attributes/sources';
import { followingTips, type History, readHistory, type WholeHistory } from '../../git/history/history';
import { ParentsCache } from '../../git/history/reachable';
import type { Config } from '../../git/repository/config';
import type { Repository } from '../../git/repository/repository';
import type { Snapshot } from '../../git/repository/snapshot';
import { Memo } from '../../model/collections/memo';
import type { Oid } from '../../model/git/oid';
import { matcher } from '../../model/git/patterns';
import { isOldHistory, type Refs } from '../../model/git/refs';
import { compose, imageOf, noRewrite, type Rewrite } from '../../model/git/rewrite';
import type { CallContext } from '../../model/host/call';
import type { Plan } from '../../model/plan/schema';
import { Refusal } from '../../model/refusals/refusal';
import { behaviourOf, commandsOf, isCleanup, rulesOf } from '../../model/rules/kinds';
import { alwaysRemoved, movesOf, oldPathsOf } from '../../model/rules/paths';
import { catchUpTargets } from '../../model/share/catch-up';
import { count, shortRef } from '../../model/text/show';
import { type Grafted, runGraft } from '../joins/graft';
import { runJoins } from '../joins/run-joins';
import type { Foreseen } from '../proof/bytes';
import { Prover } from '../proof/prover';
import { Filters } from '../rules/filters';
import { ignoredPatterns } from '../rules/ignore-lines';
import { RuleFault } from '../rules/rule-fault';
import { runRules } from '../rules/run-rules';
import { RuleTools } from '../rules/tools';
import type { TreeMaps } from '../rules/tree-maps';
import { type RuledHistory, untouched } from './ground';

/** All whose answers hold only as long as the attributes from outside the commits do. */
export interface CachedTools {
  key: string;
  tools: RuleTools;
  prover: Prover;
}

/** Runs a plan's joins and rules. One lives as long as the repository is open, so it can cache. */
export class Rewriter {
  readonly filters: Filters;
  private readonly histories = new Memo<History>(2);
  private readonly results = new Memo<RuledHistory>(6);
  private known: CachedTools | undefined;

  constructor(readonly repository: Repository) {
    this.filters = new Filters(repository);
  }

  /** The commits that these reach. */
  history(tips: readonly Oid[], call: CallContext): Promise<History> {
    const distinct = [...new Set(tips)];
    const key = [...distinct].sort().join();
    return this.histories.share(key, call.signal, () => readHistory(this.repository, distinct, call));
  }

  toolsFor(config: Config): CachedTools {
    const { repository } = this;
    const key = attributeSources(repository, config);
    if (this.known?.key !== key) {
      const attributes = Attributes.outside(repository, config);
      const tools = new RuleTools(repository, attributes, this.filters);
      const foreseen: Foreseen = (change) => tools.changerFor(change).ahead.foreseen;
      this.known = { key, tools, prover: new Prover(repository, attributes, this.filters, foreseen, tools.followed) };
    }
    return this.known;
  }

  async rewrite(plan: Plan, { refs, config }: Snapshot, call: CallContext): Promise<RuledHistory> {
    const { rules, scope } = plan;
    if (!rules.length) return untouched;
    if (isOldHistory(scope.branch) && !scope.stay.includes(scope.branch))
      return refused(plan, oldHistory(scope.branch));
    const refusal = this.filters.lackingConsent(commandsOf(rules)) ?? lfsMissing(plan, config);
    if (refusal) return refused(plan, refusal);
    const whole = rules.every(({ kind }) => kind === 'graft') ? null : await this.wholeHistory(plan, refs, call);
    const { tools, key: sources } = this.toolsFor(config);
    const coming = comingPaths(plan);
    const key = JSON.stringify([
      [rules, coming, sources, whole?.tips, whole?.beyond],
      [refs.current, refs.head, refs.all.get('refs/stash')?.oid, config.settings],
      rules.every(isCleanup) || [scope, [...refs.all.values()]],
      plan.catchUp && [plan.catchUp, plan.steps.map(({ source }) => source)],
    ]);
    return this.results
      .share(key, call.signal, () =>
        runStages(this.repository, tools, { plan, refs, whole, coming }, call).catch((error: unknown) => {
          throw error instanceof RuleFault ? error.in('this branch') : error;
        }),
      )
      .catch((error: unknown) => {
        if (error instanceof Refusal) return refused(plan, error);
        throw error;
      });
  }

  private async wholeHistory(plan: Plan, refs: Refs, call: CallContext): Promise<WholeHistory> {
    const tips = followingTips(refs, plan.scope.stay);
    const commits = tips.map(({ commit }) => commit);
    const history = await this.history(commits, call);
    const beyond = [...new Set([...commitsNamedBy(plan), ...catchUpTargets(plan)])].filter(
      (oid) => !history.commits.has(oid),
    );
    return { history: beyond.length ? await this.history([...commits, ...beyond], call) : history, tips, beyond, refs };
  }
}

async function runStages(
  repository: Repository,
  tools: RuleTools,
  { plan, refs, whole, coming }: { plan: Plan; refs: Refs; whole: WholeHistory | null; coming: string[] },
  call: CallContext,
): Promise<RuledHistory> {
  const cleanup = plan.rules.filter(isCleanup);
  const joined = whole && (await runJoins(repository, whole, plan, call));
  const joins = joined?.rewrite ?? noRewrite;
  const locate = (oid: Oid): Oid => imageOf(joins, oid) ?? oid;
  const rules =
    joined && cleanup.length
      ? await runRules(repository, tools, { whole: joined.whole, rules: cleanup, locate, coming }, call)
      : null;
  const history = compose(joins, rules?.rewrite ?? noRewrite);

  const [rule] = rulesOf(plan.rules, 'graft');
  const graftWith = async (last: TreeMaps | null): Promise<Grafted | null> =>
    rule ? runGraft(repository, tools, { rule, plan, refs, last }, call) : null;
  const graft = await graftWith(null);
  const over = (below: Rewrite, own: Grafted | null): Rewrite => (own ? compose(below, own.rewrite) : below);

  const titles = [graft?.title, ...(joined?.titles ?? []), rules && `Clean up with ${count(cleanup.length, 'rule')}`];
  const parents = new ParentsCache(repository.store, whole?.history.boundary ?? [], [...history.commits.values()]);
  return {
    history,
    sources: over(history, rules ? await graftWith(rules.maps) : graft),
    plain: { history: joins, sources: over(joins, graft) },
    whole: whole && joined && { before: whole, joined: joined.whole, parents },
    rules,
    graft,
    title: titles.filter(Boolean).join('; '),
    warnings: [graft, joined, rules].flatMap((stage) => stage?.warnings ?? []),
    blockers: [],
  };
}

/** Before its first commit, a branch's plan can name only what an import is about to make. */
function commitsNamedBy({ scope, steps, head, placements }: Plan): Oid[] {
  const targets = scope.tip
    ? [head, ...placements.map(({ to }) => to), ...steps.flatMap(({ parents }) => parents)]
    : [];
  const named = [
    scope.tip,
    scope.onto,
    ...targets.map((target) => (target.kind === 'commit' ? target.oid : null)),
    ...steps.map(({ source, reverts }) => source ?? reverts),
  ];
  return named.flatMap((oid) => oid ?? []);
}

/** The files that edits bring and that the new lines of .gitignore would hide. */
function comingPaths({ rules, steps }: Plan): string[] {
  const behaviours = rules.filter(isCleanup).map(behaviourOf);
  const lists = behaviours.flatMap(({ supply }) =>
    supply?.path === '.gitignore' && 'lines' in supply ? [supply.lines] : [],
  );
  if (!lists.length) return [];
  const [isHidden, isRemoved] = [matcher(ignoredPatterns(behaviours, lists.flat())), alwaysRemoved(behaviours)];
  const paths = steps.flatMap(({ patches = [] }) =>
    patches.flatMap((patch) => (patch.kind === 'untrack' ? [] : patch.files.map(({ path }) => path))),
  );
  const mayBeHidden = (path: string): boolean => [path, ...oldPathsOf(path, movesOf(behaviours))].some(isHidden);
  return [...new Set(paths)].filter((path) => mayBeHidden(path) && !isRemoved(path)).sort();
}

function refused({ rules }: Plan, refusal: Refusal): RuledHistory {
  return { ...untouched, title: rules.every(isCleanup) ? 'Clean up' : 'Combine', blockers: [refusal.toJSON()] };
}

function oldHistory(branch: string): Refusal {
  const message = `${shortRef(branch)} keeps an old history as it was, so rules do not change it.`;
  return new Refusal('old-history', message, 'Switch to another branch, then try again.');
}

function lfsMissing({ rules }: Plan, config: Config): Refusal | null {
  const isSetUp = config.get('filter.lfs.process') ?? config.get('filter.lfs.clean');
  if (isSetUp || !rulesOf(rules, 'lfs').length) return null;
  const message = 'Git LFS is not set up on this computer, so the files could not be checked out again.';
  return new Refusal('no-lfs', message, 'Install Git LFS, run "git lfs install", then try again.');
}
