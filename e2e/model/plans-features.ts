import fc from 'fast-check';
import type { Session } from '../../app/engine/session';
import { commitInfo } from '../../app/git/history/commit-info';
import { diffTrees, entryAt } from '../../app/git/objects/tree-walk';
import { type Entry, modes } from '../../app/model/git/oid';
import { isBranch, isTag, valueOf } from '../../app/model/git/refs';
import { addStep, copyOf, type NewStep, revertOf, sendTo } from '../../app/model/plan/add';
import { backFill } from '../../app/model/plan/back-fill';
import { setCommitOptions } from '../../app/model/plan/commit-options';
import { setAction, setMessage, setScope } from '../../app/model/plan/edit';
import { isMerge } from '../../app/model/plan/graph';
import { setAuthor } from '../../app/model/plan/message-tools';
import { moveSteps } from '../../app/model/plan/move';
import { addPatch, untrack } from '../../app/model/plan/patches';
import type { Action, Patch, Plan, Step, StepId } from '../../app/model/plan/schema';
import { moveToNewBranch, squashInto } from '../../app/model/plan/selection';
import { isCleanup } from '../../app/model/rules/kinds';
import { parseReplacements } from '../../app/model/rules/replacements';
import type { CleanupRule, Rule, RuleOf } from '../../app/model/rules/schema';
import { ask } from '../repos/ask';
import { apply, preview } from '../repos/engine';
import { TestRepo } from '../repos/test-repo';
// Everything that a plan can hold. A new kind of rule, action or patch does not compile until it is drawn here.

export interface Turn {
  session: Session;
  plan: Plan;
  /** Drawn numbers, which choose among whatever there is. */
  n: number;
  m: number;
}
type Change = (turn: Turn) => Plan | Promise<Plan>;

export const withoutCleanup = (plan: Plan): Plan => ({ ...plan, rules: plan.rules.filter((rule) => !isCleanup(rule)) });

const among = <T>(choices: readonly T[], n: number): T => choices[n % choices.length] as T;
const ordinary = ({ steps }: Plan): Step[] => steps.filter((step) => !isMerge(step) && step.action !== 'drop');
const chosen = ({ plan, n }: Turn): StepId => among(ordinary(plan), n).id;
const file = ({ repository }: Session, text: string): Entry => ({
  mode: modes.file,
  oid: repository.store.write('blob', Buffer.from(text)),
});
const newFiles = ({ session, n, m }: Turn): { path: string; entry: Entry }[] =>
  [among(['added.c', 'src/added.c', 'added.pem', 'build/added.o'], m), `added${n}.h`].map((path) => ({
    path,
    entry: file(session, `added ${n}\r\n`),
  }));
const acting =
  (action: Action): Change =>
  (turn) =>
    setAction(turn.plan, [chosen(turn)], action);

/** Some of the files that a step changes, as the user sees them. */
async function someFiles(turn: Turn): Promise<{ path: string; parts: number }[]> {
  const { session, plan, m } = turn;
  const change = (await preview(session, plan)).steps.find(({ id }) => id === chosen(turn))?.change;
  const files = change ? await diffTrees(session.repository.store, change.from, change.to) : [];
  return files.length ? [{ path: among(files, m).path, parts: 1 }] : [];
}

async function described({ session, plan, n }: Turn): ReturnType<typeof commitInfo> {
  const sources = plan.steps.flatMap((step) => (step.source && !isMerge(step) ? step.source : []));
  return commitInfo(session.repository.store, among(sources, n));
}

const actions = {
  pick: acting('pick'),
  reword: (turn) => setMessage(turn.plan, chosen(turn), `Reworded ${turn.m}\n`, ''),
  squash: acting('squash'),
  fixup: acting('fixup'),
  amend: acting('amend'),
  drop: acting('drop'),
  edit: (turn) => {
    const files = newFiles(turn).map(({ path, entry }) => ({ path, from: null, to: entry }));
    return addPatch(turn.plan, chosen(turn), { kind: 'edit', files, later: turn.m % 3 ? 'carry' : 'stay' });
  },
} satisfies Record<Action, Change>;

const patches = {
  edit: actions.edit,
  folder: (turn) => {
    const files = [...newFiles(turn), { path: 'README.md', entry: file(turn.session, 'read me\n') }];
    const step: NewStep = {
      source: null,
      message: 'From a folder\n',
      patches: [{ kind: 'folder', files, later: 'stay' }],
    };
    return addStep(turn.plan, turn.m % 2 ? null : chosen(turn), step);
  },
  fill: (turn) => backFill(turn.plan, [...newFiles(turn), { path: 'secret.pem', entry: file(turn.session, 'key\n') }]),
  untrack: (turn) => untrack(turn.plan, chosen(turn), [among(['notes.txt', 'build/main.o', 'src/main.c'], turn.m)]),
} satisfies Record<Patch['kind'], Change>;

/** Adds a line to a file that the commit has, deletes it, or saves it with the other line endings. */
async function changeFile(turn: Turn): Promise<Plan> {
  const { session, plan, n, m } = turn;
  const { store } = session.repository;
  // An edit of the cleaned files would mean nothing to an Apply without the rules. See `withDetour` for those.
  const commit = (await preview(session, withoutCleanup(plan))).steps.find(({ id }) => id === chosen(turn))?.commit;
  const path = among(['src/main.c', 'src/main.c', 'src/main.c', 'notes.txt', '.gitignore'], n + m);
  const from = commit && (await entryAt(store, await store.treeOf(commit), path));
  if (!from) return plan;
  const text = (await store.blob(from.oid)).toString();
  const [end, otherEnd] = text.includes('\r') ? ['\r\n', '\n'] : ['\n', '\r\n'];
  const edited = among([`${text}edit${m}${end}`, `edit${m}${end}${text}`, text.replaceAll(end, otherEnd), null], m);
  const files = [{ path, from, to: edited === null ? null : file(session, edited) }];
  return addPatch(plan, chosen(turn), { kind: 'edit', files, later: n % 4 ? 'carry' : 'stay' });
}

/**
 * Adds a file with CRLF to the oldest commit, and edits it there. With LF, that edit fits only the cleaned file, so all
 * steps are replayed on the cleaned history, and must still give what they give after the same edit with CRLF.
 */
export function withDetour(session: Session, plan: Plan, end: '\n' | '\r\n'): Plan {
  const [oldest] = ordinary(plan);
  if (!oldest) return plan;
  const changes = [
    { from: null, to: file(session, 'one\r\n') },
    { from: file(session, `one${end}`), to: file(session, `two${end}`) },
  ];
  return changes.reduce(
    (so, change) =>
      addPatch(so, oldest.id, { kind: 'edit', files: [{ path: 'detour.txt', ...change }], later: 'carry' }),
    plan,
  );
}

export const edits = {
  ...actions,
  ...patches,
  changeFile,
  reorder: (turn) => moveSteps(turn.plan, [chosen(turn)], turn.m % (turn.plan.steps.length + 1)),
  author: (turn) => setAuthor(turn.plan, [chosen(turn)], { name: 'Lab PC', email: 'lab@example.com' }),
  revert: async (turn) => addStep(turn.plan, 'newest', revertOf(await described(turn))),
  send: async (turn) => {
    const tip = valueOf((await turn.session.snapshot()).refs, 'refs/heads/topic');
    if (!tip || turn.plan.scope.branch === 'refs/heads/topic') return turn.plan;
    return sendTo(turn.plan, 'refs/heads/topic', tip, copyOf(await described(turn), turn.m > 2));
  },
  split: async (turn) => {
    const { session, plan } = turn;
    return ask(session, 'changes.split', {
      plan,
      id: chosen(turn),
      shares: await someFiles(turn),
      messages: ['A\n', 'B\n'],
    });
  },
  moveChange: async (turn) => {
    const { session, plan, m } = turn;
    const [id, target] = [chosen(turn), among(ordinary(plan), m).id];
    return id === target ? plan : ask(session, 'changes.move', { plan, id, shares: await someFiles(turn), target });
  },
  toNewBranch: (turn) => moveToNewBranch(turn.plan, [chosen(turn)], `refs/heads/new-${turn.m}`),
  squashInto: (turn) => squashInto(turn.plan, [chosen(turn)], chosen({ ...turn, n: turn.m })),
  flatten: ({ session, plan }) => ask(session, 'plan.flatten', { plan }),
  options: ({ plan, m }) => setCommitOptions(plan, { [among(['force', 'signOff', 'resetAuthorDate'], m)]: true }),
  follow: async ({ session, plan }) => {
    const names = [...(await session.snapshot()).refs.all.keys()].filter((name) => isBranch(name) || isTag(name));
    const own = [plan.scope.branch, ...plan.placements.map(({ ref }) => ref)];
    return setScope(plan, { follow: names.filter((name) => !own.includes(name)) });
  },
} satisfies Record<string, Change>;

export const formatter = 'git stripspace';

export const cleanups = {
  remove: ({ n }) => ({
    kind: 'remove',
    patterns: among([['build/'], ['*.pem'], ['*.o', '*.pem', 'dist/'], ['*.h']], n),
  }),
  keep: ({ n }) => ({ kind: 'keep', patterns: [among(['main.o', '*.hex'], n)] }),
  move: ({ n, m }) => {
    const [from, to] = among(
      [
        ['src', 'firmware'],
        ['docs', 'manuals'],
        ['inc', ''],
        ['notes.txt', 'docs/notes.txt'],
      ] as const,
      n,
    );
    return { kind: 'move', from, to, updateReferences: m % 3 > 0 };
  },
  inject: ({ session, n, m }) => ({
    kind: 'inject',
    path: among(['LICENSE', 'inc/version.h', 'added.c'], n),
    content: file(session, 'injected\r\n').oid,
    where: m % 2 ? 'missing' : 'always',
  }),
  ignore: ({ n }) => ({ kind: 'ignore', lines: ['*.lst'], opening: n % 3 === 0 }),
  'line-endings': ({ n, m }) => ({
    kind: 'line-endings',
    lines: ['* text=auto', '*.hex -text'],
    way: among(['history', 'history', 'change-over', 'attributes'] as const, n),
    opening: m % 3 === 0,
  }),
  mailmap: () => ({
    kind: 'mailmap',
    corrections: [{ oldEmail: 'lab@example.com', name: 'Lab', email: 'team@example.com' }],
  }),
  large: ({ n }) => ({ kind: 'large', largerThan: among([100, 150], n) }),
  replace: ({ n, m }) => ({
    kind: 'replace',
    list: parseReplacements(
      among(['tuned==>set\nChange', 'regex:(driver|side) (\\d)==>\\2 \\1', 'glob:add*d\nReworded', 'bak==>old'], n),
      '',
    ),
    in: among(['both', 'files', 'messages'] as const, m),
    keepOnDisk: false,
  }),
  format: () => ({ kind: 'format', patterns: ['part*.c', 'added.c'], command: formatter }),
  lfs: ({ n }) => ({ kind: 'lfs', patterns: [among(['*.o', '*.CAL', 'added.c'], n)] }),
  autocrlf: () => ({ kind: 'autocrlf' }),
} satisfies { [Kind in CleanupRule['kind']]: (turn: Turn) => RuleOf<Kind> };

/** Limits the rules that say which files there are to some of the plan's commits. */
export function withRange(rule: CleanupRule, { steps }: Plan, ends: Features['range']): CleanupRule {
  if (!ends || (rule.kind !== 'remove' && rule.kind !== 'move' && rule.kind !== 'inject')) return rule;
  const [first, last] = ends.map((n) => n % steps.length).sort((a, b) => a - b);
  const [from, to] = [first, last].map((at, n) => (ends[n] % 3 ? steps[at].source : null));
  return from || to ? { ...rule, range: { from, to } } : rule;
}

let older: TestRepo | undefined;

function olderProject(): TestRepo {
  if (older) return older;
  older = TestRepo.init();
  older.commit('Older', { 'src/main.c': 'old\r\n', 'build/old.o': '\0old', 'old.pem': 'key\n' });
  older.git('tag', 'old-release');
  older.commit('Less old', { 'src/main.c': 'old\r\nless\r\n', 'README.md': 'read me\n' });
  return older;
}

export const joins = {
  splice: async ({ session, plan }) => {
    const { older, at } = await ask(session, 'splice.read', { source: olderProject().path });
    return { ...plan, rules: [{ kind: 'splice', older, at, branch: older.current, move: null, dropRepeat: false }] };
  },
  import: async ({ session, plan }) => {
    const copies = await ask(session, 'import.read', { sources: [olderProject().path] });
    return ask(session, 'import.plan', { plan, copies });
  },
  /** After a clean-up that left a branch behind. */
  graft: async ({ session, plan }) => {
    const rules: Rule[] = [
      { kind: 'remove', patterns: ['build/'] },
      { kind: 'ignore', lines: [] },
    ];
    await apply(session, { ...setScope(plan, { stay: ['refs/heads/topic'] }), rules });
    return ask(session, 'graft.plan', { target: plan.scope.branch, branch: 'refs/heads/topic' });
  },
} satisfies Record<Exclude<Rule['kind'], CleanupRule['kind']>, Change>;

const drawn = <Table extends object>(table: Table): fc.Arbitrary<{ kind: keyof Table; n: number; m: number }> =>
  fc.record({ kind: fc.constantFrom(...(Object.keys(table) as (keyof Table)[])), n: fc.nat(23), m: fc.nat(11) });

export const features = fc.record({
  join: fc.oneof(fc.constant(null), fc.constant(null), drawn(joins)),
  edits: fc.array(fc.oneof({ arbitrary: drawn(edits), weight: 4 }, drawn({ changeFile })), {
    minLength: 1,
    maxLength: 4,
    size: 'max',
  }),
  rules: fc.uniqueArray(drawn(cleanups), { maxLength: 5, size: 'max', selector: ({ kind }) => kind }),
  /** Whether the user had the rules in the plan already, and so saw the cleaned files while editing. */
  rulesFirst: fc.boolean(),
  range: fc.option(fc.tuple(fc.nat(23), fc.nat(23)), { freq: 2 }),
  detour: fc.constantFrom(false, false, true),
});
export type Features = typeof features extends fc.Arbitrary<infer Value> ? Value : never;
