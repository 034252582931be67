import { followingTips, readHistory, type History } from '../../git/history/history';
import type { Repository } from '../../git/repository/repository';
import { Memo } from '../../model/collections/memo';
import type { Oid } from '../../model/git/oid';
import { isOldHistory, type Refs } from '../../model/git/refs';
import type { CallContext } from '../../model/host/call';
import type { Plan } from '../../model/plan/schema';
import { Refusal } from '../../model/refusals/refusal';
import { isCleanup, rulesOf } from '../../model/rules/kinds';
import { shortRef } from '../../model/text/show';
import { runGraft } from '../joins/graft';
import { runJoins } from '../joins/run-joins';
import { Prover } from '../proof/prover';
import { Normalizer } from '../rules/line-endings';
import { untouched, type RuledHistory } from '../rules/ruled-history';
import { runRules } from '../rules/run-rules';

export type { RuledHistory };

/** Runs rules over a repository's history. One lives as long as the repository is open, so it can cache. */
export class Rewriter {
  readonly normalizer: Normalizer;
  private readonly prover: Prover;
  private readonly histories = new Memo<History>(2);
  private readonly results = new Memo<RuledHistory>(6);

  constructor(readonly repository: Repository) {
    this.normalizer = new Normalizer(repository.store);
    this.prover = new Prover(repository);
  }

  /** The commits that these reach. */
  history(tips: readonly Oid[], call: CallContext): Promise<History> {
    const distinct = [...new Set(tips)];
    const key = [...distinct].sort().join();
    return this.histories.share(key, call.signal, () => readHistory(this.repository, distinct, call));
  }

  async rewrite(plan: Plan, refs: Refs, call: CallContext): Promise<RuledHistory> {
    const { rules, scope } = plan;
    if (!rules.length) return untouched;
    if (isOldHistory(scope.branch) && !scope.stay.includes(scope.branch)) return refused(oldHistory(scope.branch));
    const { repository, normalizer, prover } = this;
    const tips = followingTips(refs, scope.stay);
    const tipCommits = tips.map(({ commit }) => commit);
    let history = await this.history(tipCommits, call);
    const beyond = [scope.tip, scope.onto].flatMap((oid) => (oid && !history.commits.has(oid) ? [oid] : []));
    if (beyond.length) history = await this.history([...tipCommits, ...beyond], call);

    const time = rulesOf(rules, 'line-endings').some(({ way }) => way === 'change-over') ? plan.time : '';
    const stash = refs.all.get('refs/stash')?.oid;
    const key = JSON.stringify([
      rules,
      tips,
      beyond,
      refs.current,
      refs.head,
      stash,
      time,
      rules.every(isCleanup) || [scope, [...refs.all.keys()]],
    ]);
    return this.results.share(key, call.signal, async () => {
      try {
        const run = { repository, normalizer, prover, history, rules, refs, tips, beyond, time, call };
        if (rulesOf(rules, 'graft').length) return await runGraft(run, scope);
        return await (rules.every(isCleanup) ? runRules(run) : runJoins(run, scope));
      } catch (error) {
        if (error instanceof Refusal)
          return { ...refused(error), ...(rules.every(isCleanup) ? {} : { title: 'Combine' }) };
        throw error;
      }
    });
  }
}

function refused(refusal: Refusal): RuledHistory {
  return { ...untouched, title: 'Clean up', blockers: [refusal.toJSON()] };
}

function oldHistory(branch: string): Refusal {
  const message = `${shortRef(branch)} keeps an old history as it was, so rules do not change it.`;
  return new Refusal('old-history', message, 'Switch to another branch, then try again.');
}
