import type { WholeHistory } from '../../git/history/history';
import type { Repository } from '../../git/repository/repository';
import type { Oid } from '../../model/git/oid';
import { additions, compose, type Rewrite } from '../../model/git/rewrite';
import type { CallContext } from '../../model/host/call';
import { sure } from '../../model/refusals/refusal';
import type { Warning } from '../../model/refusals/warning';
import { behaviourOf, correctionsOf } from '../../model/rules/kinds';
import type { Behaviour } from '../../model/rules/kinds/kind';
import type { CleanupRule } from '../../model/rules/schema';
import { planFirstCommit, writeFirstCommit } from './first-commit';
import { moveTips } from './move-tips';
import { type OnDisk, rulesOnDisk } from './on-disk';
import { reparent, type Reshaping, rewriteOf } from './reparent';
import { reviseCommit } from './revise-message';
import { settingsFor } from './settings';
import { textElsewhere } from './text-elsewhere';
import type { RuleTools } from './tools';
import { type MapRequest, TreeMaps } from './tree-maps';
import { changedTags, idleCorrections, idleRules, shallowClone, textStays, vendorLinkCut } from './warnings';

export interface RulesRequest extends Omit<MapRequest, 'history' | 'rules'> {
  whole: WholeHistory;
  rules: readonly CleanupRule[];
}

/** The history after the plan's clean-up rules. */
export interface RulesResult {
  rewrite: Rewrite;
  maps: TreeMaps;
  /** The first commits that the rules add. */
  made: ReadonlyMap<Oid, readonly Behaviour[]>;
  /** The repository's settings to write at Apply. */
  config: Record<string, string>;
  disk: OnDisk;
  /** The paths that some commit loses. */
  removed: readonly string[];
  warnings: Warning[];
}

/** Gives every commit the tree and the names that the rules make of its own. It cannot conflict. */
export async function runRules(
  repository: Repository,
  tools: RuleTools,
  { whole, rules, ...request }: RulesRequest,
  call: CallContext,
): Promise<RulesResult> {
  const { store } = repository;
  const { history, tips, refs } = whole;
  const behaviours = rules.map(behaviourOf);
  const maps = await TreeMaps.compute(tools, { ...request, history, rules: behaviours }, call);
  const corrections = correctionsOf(behaviours);
  const first = await planFirstCommit(store, history, maps);
  const reshaping: Reshaping = {
    revise: (oid, commit) => ({ ...reviseCommit(commit, behaviours), tree: sure(maps.final.get(oid), 'new tree') }),
    beneath: (oid, commit) =>
      first.roots.has(oid) ? { oid: writeFirstCommit(store, first, commit), tree: first.tree } : null,
  };
  const rebuilt = reparent(store, history, reshaping, [...tips.map(({ commit }) => commit), ...whole.beyond]);
  const { moves, unsigned } = await moveTips(store, tips, rebuilt, behaviours);
  const added = [...rebuilt.rootParents.values()];
  const rewrite = compose(additions(added), { ...rewriteOf(rebuilt), moves });

  const mayMove = moves.length > 0 || behaviours.some(({ changeOver }) => changeOver);
  const [disk, settings] = await Promise.all([
    rulesOnDisk(repository, refs.head, maps),
    settingsFor(repository, refs, maps, mayMove),
  ]);
  const typed = behaviours.filter((_, n) => !rules[n]?.finding);
  return {
    rewrite,
    maps,
    made: new Map(added.map((oid) => [oid, first.rules])),
    config: settings.config,
    disk,
    removed: maps.removedPaths(),
    warnings: [
      ...unsigned,
      ...idleRules(typed, maps),
      ...idleCorrections(history, corrections),
      ...(await changedTags(repository, history, tips, maps)),
      ...textStays(maps.unalterablePaths()),
      ...(await textElsewhere(store, whole, maps, call)),
      ...vendorLinkCut(maps.vendored, rewrite),
      ...disk.warnings,
      ...settings.warnings,
      ...(history.boundary.size ? [shallowClone] : []),
    ],
  };
}
