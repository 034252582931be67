/**
 * The proof compares each new commit with its old one. It takes the rules as data and shares no code with what carries
 * them out: ranges and patterns are put to Git itself, and the rest is written a second time, here.
 */
import { setImmediate } from 'node:timers/promises';
import type { Commit } from '../../git/objects/commit';
import { readable } from '../../git/objects/commit-text';
import type { Repository } from '../../git/repository/repository';
import type { Oid } from '../../model/git/oid';
import type { CallContext } from '../../model/host/call';
import type { Problem } from '../../model/refusals/refusal';
import type { Rule } from '../../model/rules/schema';
import { shortId, show } from '../../model/text/show';
import { commitsCovered, matchedByGit } from './ask-git';
import { Comparison } from './comparison';
import { ContentCheck } from './content';

/** What a rewrite says that it did. */
export interface Claim {
  rules: readonly Rule[];
  old: readonly Oid[];
  commits: ReadonlyMap<Oid, Oid>;
  dropped: ReadonlySet<Oid>;
  openings: ReadonlySet<Oid>;
  /** Change-over commits, by the old commit that each follows. */
  closings: ReadonlyMap<Oid, Oid>;
}

type Fault = [commit: Oid, what: string];

const mostShown = 3;

export class Prover {
  private readonly content: ContentCheck;

  constructor(private readonly repository: Repository) {
    this.content = new ContentCheck(repository.store);
  }

  /** Gives nothing if only what the rules name differs. */
  async check(claim: Claim, call: CallContext): Promise<Problem[]> {
    const { store } = this.repository;
    const covered = await commitsCovered(this.repository, claim.rules, claim.old);
    const comparisons = new Map<string, Comparison>();
    const faults: Fault[] = [];

    const compare = async (old: Oid, image: Oid | null, closing: boolean): Promise<void> => {
      const active = claim.rules.map((rule) => covered.get(rule)?.has(old) ?? true);
      const key = `${closing} ${active.join()}`;
      const rules = claim.rules.filter((_, n) => active[n]);
      const comparison = comparisons.get(key) ?? new Comparison(store, rules, closing);
      comparisons.set(key, comparison);
      await comparison.add(old, await store.treeOf(old), await store.treeOf(image));
    };

    for (let done = 0; done < claim.old.length; done += 256) {
      call.signal?.throwIfAborted();
      call.progress?.({ doing: 'Checking every commit', done, total: claim.old.length });
      const batch = claim.old.slice(done, done + 256).map(async (old) => {
        const image = imageOf(claim, old);
        const closing = claim.closings.get(old);
        if (closing) await compare(old, closing, true);
        if (image === old) return;
        await compare(old, image, false);
        const fault = commitFault(claim, old, await store.commit(old), image ? await store.commit(image) : null);
        if (fault) faults.push([old, fault]);
      });
      await Promise.all(batch);
      await setImmediate();
    }

    const all = [...comparisons.values()];
    const lost = new Set(all.flatMap(({ differences }) => [...differences.values()].flatMap((d) => d.source ?? [])));
    const matched = await matchedByGit(this.repository, claim.rules, [...lost], call.signal);
    for (const comparison of all)
      faults.push(...(await this.content.faults(comparison, matched, call)).slice(0, mostShown));
    return faults.slice(0, mostShown).map(([commit, what]) => ({
      code: 'proof-failed',
      message: `The check before Apply found a change that no rule asks for: in commit ${shortId(commit)}, ${show(what)}.`,
      cure: 'Nothing was changed. This is a fault in Respin: please report it, with the saved plan.',
    }));
  }
}

function imageOf({ commits, dropped }: Claim, old: Oid): Oid | null {
  return commits.get(old) ?? (dropped.has(old) ? null : old);
}

function commitFault(claim: Claim, oid: Oid, old: Commit, image: Commit | null): string | null {
  const parents = [...new Set(old.parents.flatMap((parent) => imageOf(claim, parent) ?? []))];
  if (claim.dropped.has(oid)) {
    const standIn = imageOf(claim, oid);
    const fits = parents.length ? parents.join() === standIn : !standIn || claim.openings.has(standIn);
    return fits ? null : 'a dropped commit is not replaced by its parent';
  }
  if (!image) return 'the commit is lost';
  const newParents = [...new Set(image.parents)].filter((parent) => parents.length || !claim.openings.has(parent));
  if (newParents.join() !== parents.join()) return 'the parents differ';

  const withoutIds = (commit: Commit): string => readable(commit, commit.message).replace(/\b[\da-f]{7,}\b/g, '#');
  if (old.message !== image.message && withoutIds(old) !== withoutIds(image)) return 'the message differs';

  for (const field of ['author', 'committer'] as const) {
    const [before, after] = [readable(old, old[field]), readable(image, image[field])];
    if (before === after) continue;
    const date = (line: string): string => line.slice(line.lastIndexOf('>'));
    const named = claim.rules.some(
      (rule) =>
        rule.kind === 'mailmap' &&
        rule.corrections.some(({ oldEmail }) => before.toLowerCase().includes(`<${show(oldEmail).toLowerCase()}>`)),
    );
    if (!named || date(before) !== date(after)) return `the ${field} differs`;
  }
  return null;
}
