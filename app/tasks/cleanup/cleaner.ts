import type { Outcome } from '../../engine/preview/outcome';
import type { Rewriter } from '../../engine/preview/rewriter';
import { followingTips } from '../../git/history/history';
import type { Snapshot } from '../../git/repository/snapshot';
import type { EndingsReport, Summary } from '../../model/cleanup/types';
import { Memo } from '../../model/collections/memo';
import type { Refs } from '../../model/git/refs';
import type { CallContext } from '../../model/host/call';
import type { Plan } from '../../model/plan/schema';
import type { Behaviour } from '../../model/rules/kinds/kind';
import { alwaysRemoved } from '../../model/rules/paths';
import type { Endings } from '../../model/text/crlf';
import { type Examination, examine } from './diagnose';
import { endingsReport } from './endings';
import { summarize } from './summary';

const cleaners = new WeakMap<Rewriter, Cleaner>();

/** Answers the questions of the Clean up screen and of `respin cleanup`, examining each history only once. */
export class Cleaner {
  private readonly examinations = new Memo<Examination>(2);
  private readonly endingsOf = new Memo<Endings>(500_000);

  private constructor(private readonly rewriter: Rewriter) {}

  static of(rewriter: Rewriter): Cleaner {
    const cleaner = cleaners.get(rewriter) ?? new Cleaner(rewriter);
    cleaners.set(rewriter, cleaner);
    return cleaner;
  }

  examine(refs: Refs, stay: readonly string[], call: CallContext): Promise<Examination> {
    const tips = followingTips(refs, stay);
    const key = JSON.stringify([tips, refs.head]);
    return this.examinations.share(key, call.signal, () => examine(this.rewriter, tips, refs.head, call));
  }

  /** Apart from the diagnosis, because it reads every version of every file. `rules` can remove more files. */
  async endings(
    { refs, config }: Snapshot,
    stay: readonly string[],
    call: CallContext,
    rules: readonly Behaviour[] = [],
  ): Promise<EndingsReport> {
    const { diagnosis, lives, files } = await this.examine(refs, stay, call);
    const leaving = new Set(diagnosis.findings.flatMap(({ recommended, paths }) => (recommended ? paths : [])));
    const isRemoved = alwaysRemoved(rules);
    const staying = [...lives.values()].filter(({ path }) => !leaving.has(path) && !isRemoved(path));
    const { tools } = this.rewriter.toolsFor(config);
    return endingsReport(tools, this.endingsOf, staying, files, diagnosis.lineEndings, call);
  }

  /** `refs` are those that the plan was previewed on. */
  async summary(plan: Plan, refs: Refs, outcome: Outcome, call: CallContext): Promise<Summary> {
    const examination = await this.examine(refs, plan.scope.stay, call);
    return summarize(this.rewriter.repository.store, examination, outcome, refs, call);
  }
}
