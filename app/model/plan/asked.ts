import type { Oid } from '../git/oid';
import { shortRef, subjectOf } from '../text/show';
import { destinations } from './add';
import { foldTargets, isCopy, stepId, stepOf, stepsById } from './graph';
import type { Plan, Step, StepId } from './schema';

/** One thing that the user asked of a commit. */
export interface AskedEdit {
  id: StepId;
  text: string;
}

/** The edits of a plan's steps in words, newest first. `subjectOfCommit` gives a commit's subject as it is today. */
export function askedEdits(plan: Plan, moved: ReadonlySet<StepId>, subjectOfCommit: (oid: Oid) => string): AskedEdit[] {
  const byId = stepsById(plan.steps);
  const targets = foldTargets(plan);
  const sent = destinations(plan);
  const sentAway = new Set(plan.steps.flatMap(({ id, source }) => (sent.has(id) && source) || []));
  const dropped = new Set(plan.steps.flatMap(({ action, source }) => (action === 'drop' && source) || []));
  const nameOf = (step: Step): string =>
    `“${step.source && !step.partial ? subjectOfCommit(step.source) : subjectOf(step.message ?? (step.source ? subjectOfCommit(step.source) : ''))}”`;
  const parentOf = (step: Step): Step | undefined => byId.get(stepOf(step.parents[0]) ?? stepId(''));

  function placing(step: Step, name: string): string | false {
    const [destination, target, parent] = [sent.get(step.id), targets.get(step.id), parentOf(step)];
    const into = target && byId.get(target);
    if (into) return `Join ${name} into ${nameOf(into)}`;
    if (destination)
      return `${step.source && dropped.has(step.source) ? 'Move' : 'Put'} ${name} onto ${shortRef(destination)}`;
    if (step.id.startsWith('part-')) return `Split off ${name}`;
    if (step.id !== String(step.source)) return `${isCopy(step) ? 'Copy in' : 'Add'} ${name}`;
    return moved.has(step.id) && `Move ${name} ${parent ? `to follow ${nameOf(parent)}` : 'to the start of the plan'}`;
  }

  function editsOf(step: Step): (string | false | undefined)[] {
    const name = nameOf(step);
    if (step.action === 'drop')
      return [!step.upstream && !(step.source && sentAway.has(step.source)) && `Drop ${name}`];
    if (!step.source) return [placing(step, name)];
    const message = step.partial ? undefined : (step.joined?.message ?? step.message);
    const subject = message !== undefined && `“${subjectOf(message)}”`;
    return [
      placing(step, name),
      subject && (subject === name ? `Change the message of ${name}` : `Reword ${name} to ${subject}`),
      !!step.patches?.length && `Change the files of ${name}`,
      (step.author?.name ?? step.author?.email) !== undefined &&
        `Make ${step.author?.name ?? step.author?.email} the author of ${name}`,
      step.author?.time && `Change the date of ${name}`,
    ];
  }
  return [...plan.steps]
    .reverse()
    .flatMap((step) => editsOf(step).flatMap((text) => (text ? { id: step.id, text } : [])));
}
