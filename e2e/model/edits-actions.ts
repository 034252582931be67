// What a user does to a plan, and what each of those actions may cost.
import fc from 'fast-check';
import { catchUp, moveOnto, startAt } from '../../app/engine/plans/rescope';
import type { Session } from '../../app/engine/session';
import { changedFiles } from '../../app/git/history/changed-files';
import { asOid, modes } from '../../app/model/git/oid';
import { addStep } from '../../app/model/plan/add';
import { setAction, setMessage, updateSteps } from '../../app/model/plan/edit';
import { groupOf } from '../../app/model/plan/graph';
import { ownMessage } from '../../app/model/plan/message';
import { moveSteps } from '../../app/model/plan/move';
import { addPatch } from '../../app/model/plan/patches';
import type { Action, Plan, Step } from '../../app/model/plan/schema';
import { squashInto, squashTogether } from '../../app/model/plan/selection';
import { ask } from '../repos/ask';
import { preview } from '../repos/engine';
import { TestRepo } from '../repos/test-repo';

/** Every commit adds files of its own, so that any order merges and the final files tell whose changes are there. */
export function project(): TestRepo {
  const repo = TestRepo.init('--template=');
  repo.commit('base', { base: 'base\n' });
  repo.git('checkout', '-qb', 'up');
  repo.commit('upstream', { upstream: 'upstream\n' });
  repo.git('checkout', '-q', 'main');
  for (const name of 'abcde') repo.commit(name, { [`${name}.c`]: `${name}.c\n`, [`${name}.h`]: `${name}.h\n` });
  repo.git('repack', '-adq');
  return repo;
}

/** `step` is the row that is acted on, `n` chooses anything else, and `fresh` is a word that was never typed before. */
export interface Turn {
  repo: TestRepo;
  session: Session;
  plan: Plan;
  step: Step;
  n: number;
  fresh: string;
}
type Actions = Record<string, (turn: Turn) => Plan | Promise<Plan>>;

const becoming = (action: Action) => (turn: Turn) => setAction(turn.plan, [turn.step.id], action);

async function originalOf({ session }: Turn, { source }: Step): Promise<string> {
  return source ? (await session.repository.store.commit(source)).message : '';
}

/** One file of several: a commit that gives all its changes away is meant to go. */
async function firstFile({ session, plan, step }: Turn) {
  const change = (await preview(session, plan)).steps.find(({ id }) => id === step.id)?.change;
  const files = change ? await changedFiles(session.repository, change.from, change.to) : [];
  return files.slice(0, files.length > 1 ? 1 : 0).map(({ path }) => ({ path, parts: 1 }));
}

/** These never cost anything. */
export const harmless = {
  pick: becoming('pick'),
  reword: becoming('reword'),
  squash: becoming('squash'),
  move: ({ plan, step, n }) => moveSteps(plan, [step.id], n % (plan.steps.length + 1)),
  squashSelection: ({ plan, step, n }) =>
    squashTogether(plan, [step.id, plan.steps[n % plan.steps.length].id], 'squash'),
  dropOnto: ({ plan, step, n }) => squashInto(plan, [step.id], plan.steps[n % plan.steps.length].id),
  insert: ({ plan, step, fresh }) => addStep(plan, step.id, { source: null, message: fresh }),
  editFile({ session, plan, step, fresh }) {
    const to = { mode: modes.file, oid: session.repository.store.write('blob', Buffer.from(fresh)) };
    return addPatch(plan, step.id, { kind: 'edit', files: [{ path: fresh, from: null, to }], later: 'carry' });
  },
  async split(turn) {
    const { session, plan, step, fresh } = turn;
    const messages = [ownMessage(plan, step) ?? (await originalOf(turn, step)), fresh];
    return ask(session, 'changes.split', { plan, id: step.id, shares: await firstFile(turn), messages });
  },
  async moveChange(turn) {
    const { session, plan, step, n } = turn;
    const others = plan.steps.filter((other) => other !== step);
    const target = others[n % others.length]?.id;
    return target ? ask(session, 'changes.move', { plan, id: step.id, shares: await firstFile(turn), target }) : plan;
  },
} satisfies Actions;

/** Each replaces something of its own commit's, and nothing else. */
export const replacing = {
  async typeMessage(turn) {
    const [first = turn.step] = groupOf(turn.plan, turn.step.id);
    return setMessage(turn.plan, turn.step.id, turn.fresh, await originalOf(turn, first));
  },
  setAuthor: ({ plan, step, fresh }) => updateSteps(plan, [step.id], (old) => ({ ...old, author: { name: fresh } })),
} satisfies Actions;

/** These hide edits, which Pick brings back. */
export const hiding = { drop: becoming('drop'), fixup: becoming('fixup') } satisfies Actions;

const caughtUp = ({ repo, session, plan }: Turn) => catchUp(session.repository, plan, asOid(repo.id('HEAD')));

/** These may cost edits, if they say so. */
const rescoping = {
  startAt: ({ repo, session, plan, n }) => startAt(session.repository, plan, asOid(repo.id(`HEAD~${(n % 5) + 1}`))),
  // From a later start it would leave the earlier commits behind, as `git rebase --onto` does.
  moveOnto: ({ repo, session, plan }) =>
    plan.scope.start === repo.id('up~') ? moveOnto(session.repository, plan, asOid(repo.id('up'))) : plan,
  commitOutside: (turn) => (
    turn.repo.commit(`outside ${turn.fresh}`, { [`outside ${turn.fresh}`]: '' }),
    caughtUp(turn)
  ),
  amendOutside(turn) {
    turn.repo.write({ [`outside ${turn.fresh}`]: '' });
    turn.repo.git('add', '-A');
    turn.repo.git('commit', '-q', '--amend', '--no-edit');
    return caughtUp(turn);
  },
} satisfies Actions;

export const actions = { ...harmless, ...replacing, ...hiding, ...rescoping };
const kinds = [...Object.keys(actions), 'typeMessage', 'typeMessage', 'squash', 'squash', 'startAt', 'moveChange'];

export const editings = fc.array(
  fc.record({ kind: fc.constantFrom(...(kinds as (keyof typeof actions)[])), row: fc.nat(59), n: fc.nat(59) }),
  { minLength: 4, maxLength: 12, size: 'max' },
);
