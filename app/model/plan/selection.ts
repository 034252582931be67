import { namesClash } from '../git/refs';
import { Refusal } from '../refusals/refusal';
import { shortRef } from '../text/show';
import { setAction } from './edit';
import { keepAncestors } from './forks';
import { foldTargets, freshId, groupOf, inOrder, isMerge, onStep } from './graph';
import { keepJoinedMessages } from './joined-messages';
import { movable } from './movable';
import { insertSteps, removeSteps } from './move';
import type { Action, Plan, StepId } from './schema';

// Edits that take several commits as one thing.

function refuseMerges(plan: Plan, ids: readonly StepId[], what: string): void {
  if (plan.steps.some((step) => ids.includes(step.id) && isMerge(step)))
    throw new Refusal(
      'is-merge',
      `A merge cannot be ${what}.`,
      'Leave it out of the selection, or flatten the merges first.',
    );
}

/** Makes one commit of these steps and `target`, in the place of that one. They need not be neighbours. */
export function squashInto(plan: Plan, ids: readonly StepId[], target: StepId, action: Action = 'squash'): Plan {
  const kept = plan.steps.some((step) => step.id === target && step.action === 'drop')
    ? setAction(plan, [target], 'pick')
    : plan;
  const group = groupOf(kept, target).map(({ id }) => id);
  // A step that is dropped onto one of its own squashes is one commit with that already.
  const others = ids.filter((id) => !group.includes(id));
  refuseMerges(kept, others, 'squashed into another commit');
  const moving = new Set(movable(kept, others));
  if (!moving.size) return kept;
  const targets = foldTargets(kept);
  const joining = kept.steps
    .filter(({ id }) => moving.has(id))
    .map(({ upstream: _upstream, ...step }) =>
      moving.has(targets.get(step.id) ?? target) ? step : { ...step, action },
    );
  const joined = insertSteps(removeSteps(kept, moving), group.at(-1) ?? target, joining);
  return keepAncestors(kept, keepJoinedMessages(kept, joined));
}

/** Makes one commit of these steps and no others, in the place of the oldest. */
export function squashTogether(plan: Plan, ids: readonly StepId[], action: Action): Plan {
  const oldest = plan.steps.find(({ id }) => ids.includes(id));
  return oldest ? squashInto(plan, ids, oldest.id, action) : plan;
}

/** Takes commits off the edited branch, onto a new branch that starts where the oldest of them stood. */
export function moveToNewBranch(plan: Plan, ids: readonly StepId[], ref: string): Plan {
  refuseMerges(plan, ids, 'moved to another branch');
  if (plan.placements.some((placement) => namesClash(placement.ref, ref)))
    throw new Refusal('name-taken', `The plan already makes ${shortRef(ref)}.`, 'Choose another name.');
  const moving = new Set(
    movable(
      plan,
      ids.flatMap((id) => groupOf(plan, id).map((step) => step.id)),
    ),
  );
  const originals = plan.steps.filter(({ id, action }) => moving.has(id) && action !== 'drop');
  let to = originals[0]?.parents[0];
  if (!to) throw new Refusal('left-out', 'These commits are dropped, so there is nothing to move.', 'Pick them first.');

  // The originals stay in the list as dropped, which is how a plan says that its branch loses a commit.
  const steps = [...setAction(plan, [...moving], 'drop').steps];
  const copies = new Map<StepId, StepId>();
  for (const original of originals) {
    const id = freshId(steps, original.source ? 'copy' : 'new');
    copies.set(original.id, id);
    steps.push({ ...original, id, parents: [to] });
    to = onStep(id);
  }
  const added = new Set(copies.values());
  const rejoined = steps.map((step) =>
    step.joined && added.has(step.id)
      ? { ...step, joined: { ...step.joined, of: step.joined.of.map((id) => copies.get(id) ?? id) } }
      : step,
  );
  return { ...plan, steps: inOrder(rejoined, plan.head), placements: [...plan.placements, { ref, from: null, to }] };
}
