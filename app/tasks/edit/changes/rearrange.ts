import type { ObjectStore } from '../../../git/objects/store';
import { diffTrees } from '../../../git/objects/tree-walk';
import type { Repository } from '../../../git/repository/repository';
import type { Oid } from '../../../model/git/oid';
import { updateSteps } from '../../../model/plan/edit';
import { freshId, isMerge } from '../../../model/plan/graph';
import { insertSteps } from '../../../model/plan/move';
import { addPatch } from '../../../model/plan/patches';
import type { Patch, Plan, Step, StepId } from '../../../model/plan/schema';
import type { Preview } from '../../../model/preview/types';
import { Refusal, sure } from '../../../model/refusals/refusal';
import { Pieces, type Shares } from './pieces';
import { type Edit, type PreviewOf, withoutRules } from './without-rules';

async function editBetween(store: ObjectStore, from: Oid, to: Oid): Promise<Edit> {
  return { kind: 'edit', files: await diffTrees(store, from, to), later: 'carry' };
}

function changeOf(plan: Plan, preview: Preview, id: StepId): { step: Step; change: { from: Oid; to: Oid } } {
  const step = plan.steps.find((each) => each.id === id);
  const change = preview.steps.find((each) => each.id === id)?.change;
  if (step && change && !isMerge(step)) return { step, change };
  if (step && isMerge(step))
    throw new Refusal('is-merge', 'A merge cannot be taken apart.', 'Change the commits that it brings in instead.');
  throw new Refusal(
    'not-settled',
    'This commit is dropped, or waits on a conflict.',
    'Pick it and resolve the conflicts first.',
  );
}

/** The step with `edit` as its whole change. Its patches that are not part of that change stay. */
function reducedTo(step: Step, edit: Edit): Step {
  const others = (step.patches ?? []).flatMap((patch): Patch[] => {
    if (!('later' in patch) || patch.later === 'stay') return [patch];
    // Its files are in `edit` now, but the two commits still share a change.
    return patch.kind === 'edit' && patch.movedFrom ? [{ ...patch, files: [] }] : [];
  });
  return { ...step, action: step.action === 'edit' ? 'pick' : step.action, partial: true, patches: [edit, ...others] };
}

/** Splits a step into one per message, oldest first. Each has the source's author and date. Empty parts are left out. */
export async function splitStep(
  repository: Repository,
  plan: Plan,
  previewOf: PreviewOf,
  id: StepId,
  shares: Shares,
  messages: string[],
): Promise<Plan> {
  const { store } = repository;
  const { step, change } = changeOf(plan, await previewOf(plan), id);
  const pieces = await Pieces.of(repository, change, shares);
  const shown = new Map<Edit, string>();
  let before = change.from;
  for (const [n, message] of messages.entries()) {
    const after = n === messages.length - 1 ? change.to : await pieces.treeWith((part) => part <= n);
    if (after !== before) shown.set(await editBetween(store, before, after), message);
    before = after;
  }
  const edits = await withoutRules(store, { plan, previewOf, id }, [...shown.keys()], 0);
  const parts: Step[] = [];
  for (const [n, message] of [...shown.values()].entries()) {
    const edit = sure(edits[n], 'part');
    const { source, author } = step;
    const later: Step = {
      id: freshId([...plan.steps, ...parts], 'part'),
      action: 'pick',
      source,
      parents: [],
      partial: true,
      patches: [edit],
      ...(author && { author }),
    };
    parts.push({ ...(parts.length ? later : reducedTo(step, edit)), message });
  }
  const [first, ...rest] = parts;
  if (!first || !rest.length)
    throw new Refusal('nothing-to-split', 'All the changes are in one part.', 'Put some of them in another.');
  // What was squashed into the commit now goes into its last part, whose message was typed just now.
  const { joined: _joined, ...oldest } = first;
  return insertSteps(
    updateSteps(plan, [id], () => oldest),
    id,
    rest,
  );
}

/** Moves the changes in part 1 from one step to another. The final files stay the same, or it is refused. */
export async function moveChanges(
  repository: Repository,
  plan: Plan,
  previewOf: PreviewOf,
  id: StepId,
  shares: Shares,
  target: StepId,
): Promise<Plan> {
  const { store } = repository;
  const preview = await previewOf(plan);
  const { step, change } = changeOf(plan, preview, id);
  requireReceiver(plan, target);
  const order = plan.steps.map((each) => each.id);
  const goesBack = order.indexOf(target) < order.indexOf(id);
  const middle = await (await Pieces.of(repository, change, shares)).treeWith((part) => (part === 1) === goesBack);
  const shown = [await editBetween(store, change.from, middle), await editBetween(store, middle, change.to)];
  const edits = await withoutRules(store, { plan, previewOf, id }, shown, goesBack ? 1 : 0);
  const [older, newer] = [sure(edits[0], 'part'), sure(edits[1], 'part')];
  const reduced = updateSteps(plan, [id], () => reducedTo(step, goesBack ? newer : older));
  const moved = addPatch(
    reduced,
    target,
    goesBack ? { ...older, movedFrom: id } : { ...newer, first: true, movedFrom: id },
  );
  // Deleting a file before it was made, say, merges without a conflict and then does nothing.
  const after = await previewOf(moved);
  const isCertain = [preview, after].every(({ steps }) => steps.every(({ state }) => state !== 'conflict'));
  if (isCertain && (await store.treeOf(after.tip)) !== (await store.treeOf(preview.tip))) {
    throw new Refusal(
      'would-be-lost',
      'There this change would not last to the final files.',
      'Choose a commit nearer to the one that it is in.',
    );
  }
  return moved;
}

export function requireReceiver(plan: Plan, id: StepId): void {
  if (plan.steps.some((step) => step.id === id && step.action !== 'drop')) return;
  throw new Refusal(
    'dropped-target',
    'That commit is dropped, and the change would go with it.',
    'Choose another, or pick it first.',
  );
}
