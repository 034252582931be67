import type { Identity } from '../git/identity';
import type { Oid } from '../git/oid';
import { keepSquashesApart } from './edit';
import { freshId, groupOf, inOrder, onCommit, onStep, stepOf, stepsById, stepsUnder } from './graph';
import { keepJoinedMessages } from './joined-messages';
import { addTrailer } from './message-tools';
import { insertSteps, removeSteps } from './move';
import type { Plan, Step, StepId } from './schema';

/** A step that is not in a plan yet. */
export type NewStep = Omit<Step, 'id' | 'parents' | 'action'>;

interface Described {
  oid: Oid;
  subject: string;
  message: string;
  author: Identity;
}

/** The id that the next added step gets. */
export function idFor(plan: Plan, step: NewStep): StepId {
  return freshId(plan.steps, step.source ? 'copy' : 'new');
}

/** Adds a step after another and what is squashed into that; with null before all others; with 'newest' at the head. */
export function addStep(plan: Plan, after: StepId | 'newest' | null, step: NewStep): Plan {
  const below = after === 'newest' ? stepOf(plan.head) : after && groupOf(plan, after).at(-1)?.id;
  return insertSteps(plan, below ?? null, [{ ...step, id: idFor(plan, step), action: 'pick', parents: [] }]);
}

/** With `recordOrigin`, the message says where the commit came from, as `git cherry-pick -x` does. */
export function copyOf({ oid, message }: Described, recordOrigin: boolean): NewStep {
  return { source: oid, ...(recordOrigin ? { message: withOrigin(message, oid) } : {}) };
}

export function withOrigin(message: string, oid: Oid): string {
  return addTrailer(message, `(cherry picked from commit ${oid})`);
}

export function revertOf({ oid, subject }: Described): NewStep {
  return { source: null, reverts: oid, message: `Revert "${subject}"\n\nThis reverts commit ${oid}.\n` };
}

/** A second commit with the same files, message and author, so that one of the two can be changed. */
export function duplicateOf({ message, author: { name, email, time, zone } }: Described): NewStep {
  return { source: null, message, author: { name, email, time: `${time} ${zone}` } };
}

/** Puts a copy of a commit on top of another branch, or on top of what the plan sends there already. */
export function sendTo(plan: Plan, ref: string, tip: Oid, step: NewStep): Plan {
  const id = idFor(plan, step);
  const earlier = plan.placements.find((placement) => placement.ref === ref);
  return {
    ...plan,
    scope: { ...plan.scope, follow: plan.scope.follow.filter((name) => name !== ref) },
    steps: inOrder(
      [...plan.steps, { ...step, id, action: 'pick', parents: [earlier?.to ?? onCommit(tip)] }],
      plan.head,
    ),
    placements: [...plan.placements.filter((placement) => placement !== earlier), { ref, from: tip, to: onStep(id) }],
  };
}

/** For each step that is not on the edited branch, the branch that it is for. */
export function destinations(plan: Plan): Map<StepId, string> {
  if (!plan.placements.length) return new Map();
  const byId = stepsById(plan.steps);
  const own = stepsUnder(byId, plan.head);
  return new Map(
    plan.placements.flatMap(({ ref, to }) =>
      [...stepsUnder(byId, to)].flatMap((id) => (own.has(id) ? [] : [[id, ref] as const])),
    ),
  );
}

/** Keeps steps for other branches on top of those branches when they move. */
export function followSent(plan: Plan, tipOf: (ref: string) => Oid | null): Plan {
  const sent = destinations(plan);
  const steps = plan.steps.map((step) => {
    const ref = sent.get(step.id);
    const tip = ref && step.parents[0]?.kind === 'commit' ? tipOf(ref) : null;
    return tip ? { ...step, parents: [onCommit(tip), ...step.parents.slice(1)] } : step;
  });
  const refs = new Set(sent.values());
  const placements = plan.placements.map((placement) =>
    refs.has(placement.ref) ? { ...placement, from: tipOf(placement.ref) } : placement,
  );
  return sent.size ? { ...plan, steps, placements } : plan;
}

/** Takes added steps out again. */
export function removeAdded(plan: Plan, ids: readonly StepId[]): Plan {
  const rest = keepJoinedMessages(plan, keepSquashesApart(plan, removeSteps(plan, new Set(ids))));
  return { ...rest, placements: rest.placements.filter(({ from, to }) => to.kind !== 'commit' || to.oid !== from) };
}
