import type { Plan } from '../../model/plan/schema';
import type { Task } from '../../model/preview/types';
import type { Refs } from '../../git/repository/refs';
import { followingTips } from '../../git/history/history';
import { Memo } from '../../model/collections/memo';
import type { Rewriter } from '../../engine/preview/rewrite';
import { examine, type Examination } from './diagnose';
import { endingsReport } from './endings';
import { idMap, summarize } from './summary';
import type { EndingsReport, Summary } from '../../model/cleanup/types';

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

  examine(refs: Refs, stay: readonly string[], task: Task): Promise<Examination> {
    const tips = followingTips(refs, stay);
    const key = JSON.stringify([tips, refs.head]);
    return this.examinations.share(key, task.signal, () => examine(this.rewriter, tips, refs.head, task));
  }

  /** Apart from the diagnosis, because it reads every version of every file. */
  async endings(refs: Refs, stay: readonly string[], task: Task): Promise<EndingsReport> {
    const { diagnosis, lives, files } = await this.examine(refs, stay, task);
    const leaving = new Set(diagnosis.findings.flatMap(({ recommended, paths }) => (recommended ? paths : [])));
    const staying = [...lives.values()].filter(({ path }) => !leaving.has(path));
    return endingsReport(this.rewriter, staying, files, diagnosis.lineEndings, task);
  }

  async summary(plan: Plan, refs: Refs, task: Task): Promise<Summary> {
    const examination = await this.examine(refs, plan.scope.stay, task);
    const ruled = await this.rewriter.rewrite(plan, refs, task);
    return summarize(this.rewriter.repository.store, examination, ruled, refs.head, task);
  }

  async idMap(plan: Plan, refs: Refs, task: Task): Promise<string> {
    const tips = followingTips(refs, plan.scope.stay).map(({ commit }) => commit);
    const history = await this.rewriter.history(tips, task);
    return idMap(history.commits.keys(), await this.rewriter.rewrite(plan, refs, task));
  }
}
