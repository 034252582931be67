import type { Outcome } from '../../engine/preview/outcome';
import type { Rewriter } from '../../engine/preview/rewriter';
import { type TeamProfile, unlessDamaged } from '../../firmware/team-profile';
import { followingTips } from '../../git/history/history';
import { listFiles } from '../../git/objects/tree-walk';
import type { Snapshot } from '../../git/repository/snapshot';
import type { EndingsReport, Summary } from '../../model/cleanup/types';
import { Memo } from '../../model/collections/memo';
import { matcher } from '../../model/git/patterns';
import type { Refs } from '../../model/git/refs';
import type { CallContext } from '../../model/host/call';
import type { Plan } from '../../model/plan/schema';
import type { Problem } from '../../model/refusals/refusal';
import { behaviourOf, isCleanup, rulesOf } from '../../model/rules/kinds';
import type { Behaviour } from '../../model/rules/kinds/kind';
import { alwaysRemoved } from '../../model/rules/paths';
import { asIfCopied } from '../../model/share/remote-branches';
import type { Endings } from '../../model/text/crlf';
import { teamProfileOf } from './corrections';
import { type Examination, examine } from './diagnose';
import { endingsReport } from './endings';
import { otherNames } from './other-names';
import type { SecretScan } from './secrets/scan';
import { summarize } from './summary';
import { survey, type Survey } from './survey';

const cleaners = new WeakMap<Rewriter, Cleaner>();

/** Answers the questions of the Clean up screen and of `respin cleanup`, examining each history only once. */
export class Cleaner {
  private readonly examinations = new Memo<Examination>(2);
  private readonly surveys = new Memo<Survey>(2);
  private readonly scans = new Memo<SecretScan>(1);
  private readonly endingsOf = new Memo<Endings>(500_000);

  private constructor(private readonly rewriter: Rewriter) {}

  static of(rewriter: Rewriter): Cleaner {
    const cleaner = cleaners.get(rewriter) ?? new Cleaner(rewriter);
    cleaners.set(rewriter, cleaner);
    return cleaner;
  }

  /** Refuses where the team's profile cannot be read, since every verdict depends on it. */
  async examine(refs: Refs, stay: readonly string[], call: CallContext): Promise<Examination> {
    return this.examineWith(await teamProfileOf(this.rewriter.repository, refs.head), refs, stay, call);
  }

  /** For what needs no verdicts. Where the team's profile cannot be read, this says why, and has no findings. */
  async describe(
    refs: Refs,
    stay: readonly string[],
    call: CallContext,
  ): Promise<Examination & { problem: Problem | null }> {
    const { team, problem } = await unlessDamaged(teamProfileOf(this.rewriter.repository, refs.head));
    const { diagnosis, ...rest } = await this.examineWith(team, refs, stay, call);
    return { ...rest, diagnosis: problem ? { ...diagnosis, findings: [] } : diagnosis, problem };
  }

  private examineWith(team: TeamProfile, refs: Refs, stay: readonly string[], call: CallContext): Promise<Examination> {
    const tips = followingTips(refs, stay);
    const key = JSON.stringify([tips, refs.head, team]);
    return this.examinations.share(key, call.signal, async () =>
      examine(this.rewriter.repository, await this.survey(refs, stay, call), tips, refs.head, team, call),
    );
  }

  survey(refs: Refs, stay: readonly string[], call: CallContext): Promise<Survey> {
    const tips = followingTips(refs, stay).map(({ commit }) => commit);
    return this.surveys.share(tips.join(), call.signal, async () => {
      const history = await this.rewriter.history(tips, call);
      return { history, lives: await survey(this.rewriter.repository.store, history, call) };
    });
  }

  /** It goes on from where it was, for as long as the history is the same. */
  async secretScan(refs: Refs, stay: readonly string[], call: CallContext): Promise<SecretScan> {
    const tips = followingTips(refs, stay);
    return this.scans.share(JSON.stringify(tips), call.signal, async () => {
      // The rule set is large, and most commands never need it.
      const { SecretScan } = await import('./secrets/scan');
      return new SecretScan(this.rewriter.repository.store, await this.survey(refs, stay, call), tips);
    });
  }

  /** Of the files that the user removes by a rule of their own. */
  async otherNames({ rules, scope }: Plan, refs: Refs, call: CallContext): Promise<string[]> {
    const patterns = rulesOf(rules, 'remove').flatMap(({ finding, range, patterns }) =>
      finding || range ? [] : patterns,
    );
    if (!patterns.length) return [];
    const asked = { named: matcher(patterns), isRemoved: alwaysRemoved(rules.filter(isCleanup).map(behaviourOf)) };
    return otherNames(this.rewriter.repository, await this.survey(refs, scope.stay, call), asked, call);
  }

  /** Apart from the diagnosis, because it reads every version of every file. `rules` can remove more files. */
  async endings(
    { refs, config }: Snapshot,
    stay: readonly string[],
    call: CallContext,
    rules: readonly Behaviour[] = [],
  ): Promise<EndingsReport> {
    const { repository } = this.rewriter;
    const { store } = repository;
    const [{ lives }, files] = await Promise.all([
      this.survey(refs, stay, call),
      store.treeOf(refs.head).then((tree) => listFiles(store, tree)),
    ]);
    const leaving = async (): Promise<Set<string>> => {
      const { findings } = (await this.describe(refs, stay, call)).diagnosis;
      return new Set(findings.flatMap(({ recommended, paths }) => (recommended ? paths : [])));
    };
    const isRemoved = alwaysRemoved(rules);
    const all = [...lives.values()].filter(({ path }) => !isRemoved(path));
    return endingsReport(
      repository,
      this.rewriter.toolsFor(config).tools,
      this.endingsOf,
      { files, all, leaving },
      call,
    );
  }

  /** `refs` are those that the plan was previewed on. */
  async summary(plan: Plan, refs: Refs, outcome: Outcome, call: CallContext): Promise<Summary> {
    const copied = asIfCopied(refs, (_, name) => plan.placements.some(({ ref }) => ref === name));
    const examination = await this.describe(copied, plan.scope.stay, call);
    const summary = await summarize(this.rewriter.repository.store, examination, outcome, refs, call);
    return { ...summary, otherNames: await this.otherNames(plan, copied, call) };
  }
}
