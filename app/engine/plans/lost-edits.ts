import { commitInfo } from '../../git/history/commit-info';
import type { Repository } from '../../git/repository/repository';
import { addTo } from '../../model/collections/groups';
import { folds, stepOf, stepsById } from '../../model/plan/graph';
import type { Plan, Step } from '../../model/plan/schema';
import { shortId, subjectOf } from '../../model/text/show';

/** One thing that the user did to a step: in words, and as a key that is the same wherever it was carried to. */
interface StepEdit {
  words: string;
  key: string;
}

function editsOf(step: Step): StepEdit[] {
  const { action, upstream, message, joined, author, patches = [], exec } = step;
  const edit = (words: string, value: unknown): StepEdit[] =>
    value ? [{ words, key: JSON.stringify([words, value]) }] : [];
  return [
    ...edit('adding it', step.id !== String(step.source) && !step.partial && step.id),
    ...edit('dropping it', action === 'drop' && !upstream),
    ...edit('squashing it', folds(action) && action),
    ...edit('its new message', joined?.message ?? message),
    ...edit('its new author or date', author),
    ...patches.flatMap((patch) =>
      edit(step.partial ? 'splitting it, or moving a change' : 'the changes to its files', patch),
    ),
    ...edit('its commands', exec),
  ];
}

/** An added commit stays in the plan when the commit below it does not, and then sits on another. */
function hasLostItsPlace(step: Step, now: Step, before: Plan, after: Plan): boolean {
  const below = ({ parents }: Step, { scope }: Plan): string | null => stepOf(parents[0]) ?? scope.base;
  const isMovedOnto = ![after.scope.base, before.scope.onto].includes(after.scope.onto);
  return step.id !== String(step.source) && !isMovedOnto && below(step, before) !== below(now, after);
}

/** In words, the user's edits that `before` has and `after` lacks. */
export async function lostEdits({ store }: Repository, before: Plan, after: Plan): Promise<string[]> {
  const [earlier, later] = [stepsById(before.steps), stepsById(after.steps)];
  // An amended commit has a new id, and its edits with it.
  const carried = after.steps.flatMap((step) => (earlier.has(step.id) ? [] : editsOf(step).map(({ key }) => key)));
  const isCarried = (key: string): boolean =>
    carried.includes(key) && carried.splice(carried.indexOf(key), 1).length > 0;
  const narrows = before.scope.tip === after.scope.tip;

  const lost = new Map<Step, string[]>();
  for (const step of before.steps) {
    const now = later.get(step.id);
    const kept = new Set(now && editsOf(now).map(({ key }) => key));
    for (const { words, key } of editsOf(step)) if (now ? !kept.has(key) : !isCarried(key)) addTo(lost, step, words);
    if (now && narrows && hasLostItsPlace(step, now, before, after)) addTo(lost, step, 'its place');
    if (now || !narrows || step.id !== String(step.source) || !step.source) continue;
    const [parent] = (await store.commit(step.source)).parents;
    const below = earlier.get(stepOf(step.parents[0]) ?? step.id);
    const isInPlace =
      below === step
        ? !before.steps.some(({ source }) => source === parent)
        : below?.source === parent || below?.id !== below?.source;
    if (!isInPlace) addTo(lost, step, 'its new place');
  }

  const lines: string[] = [];
  for (const [{ source, message = '' }, words] of lost) {
    const subject =
      source && (await store.info(source)) ? (await commitInfo(store, source)).subject : subjectOf(message);
    lines.push(`“${subject}”: ${[...new Set(words)].join('; ')}`);
  }
  const { base, onto } = before.scope;
  if (onto && onto !== base && after.scope.onto !== onto && after.scope.onto === after.scope.base)
    lines.push(`The move onto ${shortId(onto)}`);
  return lines;
}
