import { editTree } from '../../git/objects/tree-edit';
import { entryAt } from '../../git/objects/tree-walk';
import { type Conflict, type ConflictFile, mergeableFile } from '../../model/conflict/conflict';
import type { Answer } from '../../model/conflict/schema';
import { type Entry, isFile, type Oid } from '../../model/git/oid';
import type { Plan } from '../../model/plan/schema';
import { applyAnswer } from '../conflicts/answers';
import { type AnsweredMerge, applyAnswers, type MergeContext, type Sides } from './apply-answers';

/** What steps did to one file: the change that they bring, and the file before and after them. */
interface Link {
  from: Oid;
  to: Oid;
  before: Oid;
  after: Oid;
  isBySettings: boolean;
  previous: Link | undefined;
}

/**
 * Makes a project file end as the original did, once reordered commits have all made their changes to it.
 *
 * A merge by settings finds nothing wrong when a commit takes back a setting that is not there yet, and the commit
 * that sets it would then have the last word. So this follows each file that such a merge answers, and where the
 * changes of a run of steps join up end to end, it makes them again as the one change that they were.
 */
export class ReorderedFiles {
  /** By the path and the blob that they end in. */
  private readonly links = new Map<string, Link>();
  private answers: { keys: Set<string>; paths: Set<string> } | undefined;

  async follow(context: MergeContext, sides: Sides, merged: AnsweredMerge): Promise<AnsweredMerge> {
    const { store } = context.merger.repository;
    const { keys, paths } = (this.answers ??= answersBySettings(context.plan));
    const { input } = sides;
    for (const path of paths) {
      const trees = [input.base, input.applied, input.placed, merged.tree];
      const [from, to, before, after] = await Promise.all(trees.map((tree) => entryAt(store, tree, path)));
      if (!from || !to || !before || !after || from.oid === to.oid || ![from, to, before, after].every(isFile))
        continue;
      const own = merged.conflicts.find((conflict) => conflict.path === path);
      if (own && !mergeableFile(own)) continue;
      let link: Link = {
        from: from.oid,
        to: to.oid,
        before: before.oid,
        after: after.oid,
        isBySettings: !!own && keys.has(own.key),
        previous: this.links.get(path + before.oid),
      };
      const whole = asOneChange(link);
      if (whole && (whole.to !== after.oid || whole.from !== whole.before || (own && !own.answer))) {
        const conflict = own ?? conflictOf({ path, base: from, placed: before, applied: to });
        merged = await remake(context, sides, merged, conflict, whole, after);
      }
      if (whole) link = { ...whole, after: (await entryAt(store, merged.tree, path))?.oid ?? after.oid };
      this.links.set(path + link.after, link);
    }
    return merged;
  }
}

function answersBySettings({ resolutions }: Plan): { keys: Set<string>; paths: Set<string> } {
  const given = resolutions.filter(({ bySettings }) => bySettings);
  const paths = given.flatMap(({ answer }) => (answer.kind === 'files' ? answer.files.map(({ path }) => path) : []));
  return { keys: new Set(given.map(({ key }) => key)), paths: new Set(paths) };
}

/** A run that ends here and whose changes join up. Best is one that starts from the very file that it started from. */
function asOneChange(last: Link): Link | null {
  // Each version that one change makes and another starts from cancels out.
  const ends = new Map<Oid, number>();
  const tally = (oid: Oid, by: number): void => {
    const sum = (ends.get(oid) ?? 0) + by;
    if (sum) ends.set(oid, sum);
    else ends.delete(oid);
  };
  let found: Link | null = null;
  let [isBySettings, isInOrder] = [false, true];
  for (let link: Link | undefined = last, next = last; link; next = link, link = link.previous) {
    tally(link.from, -1);
    tally(link.to, 1);
    isBySettings ||= link.isBySettings;
    isInOrder &&= link === last || link.to === next.from;
    if (link === last || !isBySettings || isInOrder || ends.size > 2) continue;
    const { before } = link;
    const endWith = (sum: number): Oid | undefined => (ends.size ? [...ends].find(([, n]) => n === sum)?.[0] : before);
    const [from, to] = [endWith(-1), endWith(1)];
    if (from && to && (from === before || !found)) found = { ...link, from, to, isBySettings };
  }
  return found;
}

/** What the user chose or typed for this step comes first, and so does their wish to answer it again. */
async function remake(
  context: MergeContext,
  sides: Sides,
  merged: AnsweredMerge,
  conflict: Conflict,
  whole: Link,
  { mode }: Entry,
): Promise<AnsweredMerge> {
  const { merger, plan, signal } = context;
  const { store } = merger.repository;
  const { path, key } = conflict;
  const given = plan.resolutions.find((resolution) => resolution.key === key);
  const isOnlyAccepted = given?.bySettings && !Object.keys(given.bySettings).length;
  const others = merged.conflicts.filter((each) => each.path !== path);
  const finish = async (answer: Answer | null, isAsOriginal: boolean): Promise<AnsweredMerge> => ({
    tree: answer ? await applyAnswer(store, merged.tree, conflict, answer) : merged.tree,
    conflicts: [...others, { ...conflict, ...sides, answer, cause: null, isAsOriginal }],
  });
  if ((given && !isOnlyAccepted) || plan.reopened?.includes(key)) return finish(given?.answer ?? null, false);

  const holding = (oid: Oid): Promise<Oid> => editTree(store, merged.tree, [{ path, entry: { mode, oid } }]);
  const input = {
    base: await holding(whole.from),
    placed: await holding(whole.before),
    applied: await holding(whole.to),
  };
  const again = await applyAnswers(context, await merger.merge(input, signal), { ...sides, input });
  if (again.conflicts.length) return { tree: again.tree, conflicts: [...others, ...again.conflicts] };
  return finish({ kind: 'files', files: [{ path, entry: await entryAt(store, again.tree, path) }] }, true);
}

function conflictOf(file: ConflictFile): Conflict {
  const key = JSON.stringify([[file.path, file.base?.oid, file.placed?.oid, file.applied?.oid]]);
  return { key, kind: 'content', path: file.path, files: [file], setAside: [] };
}
