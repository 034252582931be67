import type { Rewriter } from '../../engine/preview/rewrite';
import { followingTips } from '../../git/history/history';
import type { EndingsReport, Summary } from '../../model/cleanup/types';
import { Memo } from '../../model/collections/memo';
import type { Refs } from '../../model/git/refs';
import type { CallContext } from '../../model/host/call';
import type { Plan } from '../../model/plan/schema';
import { examine, type Examination } from './diagnose';
import { endingsReport } from './endings';
import { idMap, summarize } from './summary';

const cleaners = new WeakMap<Rewriter, Cleaner>();

/** Answers the questions of the Clean up screen and of `respin cleanup`, examining each history only once. */
export class Cleaner {
  private readonly examinations = new Memo<Examination>(2);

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

  /** Apart from the diagnosis, because it reads every version of every file. */
  async endings(refs: Refs, stay: readonly string[], call: CallContext): Promise<EndingsReport> {
    const { diagnosis, lives, files } = await this.examine(refs, stay, call);
    const leaving = new Set(diagnosis.findings.flatMap(({ recommended, paths }) => (recommended ? paths : [])));
    const staying = [...lives.values()].filter(({ path }) => !leaving.has(path));
    return endingsReport(this.rewriter, staying, files, diagnosis.lineEndings, call);
  }

  async summary(plan: Plan, refs: Refs, call: CallContext): Promise<Summary> {
    const examination = await this.examine(refs, plan.scope.stay, call);
    const ruled = await this.rewriter.rewrite(plan, refs, call);
    return summarize(this.rewriter.repository.store, examination, ruled, refs.head, call);
  }

  async idMap(plan: Plan, refs: Refs, call: CallContext): Promise<string> {
    const tips = followingTips(refs, plan.scope.stay).map(({ commit }) => commit);
    const history = await this.rewriter.history(tips, call);
    return idMap(history.commits.keys(), await this.rewriter.rewrite(plan, refs, call));
  }
}
