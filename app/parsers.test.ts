import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fileWith } from '../e2e/repos/command';
import { openSession, planAfter, stepFor } from '../e2e/repos/engine';
import { longRunMs, seeded } from '../e2e/repos/seeded';
import { lines, TestRepo } from '../e2e/repos/test-repo';
import { parseMergeTree } from './engine/merge/merge-tree-output';
import { loadPlan } from './engine/plans/saved';
import { planFromTodo } from './engine/plans/todo-plan';
import { parseMailmap } from './engine/rules/mailmap';
import { formatCommit, formatHeaders, parseCommit, parseHeaders } from './git/objects/commit';
import { Tree } from './git/objects/tree';
import { parseIdentity } from './model/git/identity';
import { setAction } from './model/plan/edit';
import { parseTodo } from './model/plan/todo';
import { Refusal } from './model/refusals/refusal';
import { decodeText } from './system/text/encoding';
import { fromRaw, splitRecords, toRaw } from './system/text/raw';

const id = 'a1'.repeat(20);
const who = 'First Author <author@example.com> 1500000000 +0545';
const commit = `tree ${id}\nparent ${id}\nauthor ${who}\ncommitter ${who}\nencoding latin1\ngpgsig a\n \n b\n\ncaf\xe9\n`;
const tag = `object ${id}\ntype commit\ntag v1\ntagger ${who}\n\nrelease\n`;
const tree = `100644 a.c\0${'\xa1'.repeat(20)}40000 caf\xe9\0${'\xb2'.repeat(20)}`;
const mergeTree = [
  '0',
  id,
  `100644 ${id} 1\tf`,
  `100644 ${id} 2\tf`,
  '',
  '1',
  'f',
  'CONFLICT (contents)',
  'text',
  '',
  '',
];

/** A good sample with a few pieces cut out, repeated or replaced. */
function damaged(sample: string): fc.Arbitrary<Buffer> {
  const filler = fc.oneof(
    fc.constantFrom('', '\n', '\0', ' ', '\xff', '\n\n', '-', '9'),
    fc.string({ unit: 'binary-ascii' }),
  );
  const cut = fc.tuple(fc.noBias(fc.nat(sample.length)), fc.nat(12), fc.option(filler));
  return fc.array(cut, { maxLength: 4 }).map((cuts) => {
    const splice = (text, [at, size, other]) =>
      text.slice(0, at) + (other ?? text.slice(at, at + size).repeat(2)) + text.slice(at + size);
    return Buffer.from(cuts.reduce(splice, sample), 'latin1');
  });
}

async function resultOrRefusal(work: () => unknown): Promise<void> {
  try {
    await work();
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
  }
}

test.each([
  ['commit', commit, (bytes) => expect(parseCommit(formatCommit(parseCommit(bytes)))).toEqual(parseCommit(bytes))],
  ['tag', tag, (bytes) => (({ headers, message }) => formatHeaders(headers, message))(parseHeaders(bytes))],
  [
    'tree',
    tree,
    (bytes) => expect([...Tree.parse(Tree.parse(bytes, 20).format(), 20)]).toEqual([...Tree.parse(bytes, 20)]),
  ],
  ['identity', who, (bytes) => expect(parseIdentity(toRaw(bytes)).time).not.toBeNaN()],
  [
    'todo list',
    `p ${id} x\nfixup -C ${id}\nl a\nt [new root]\nm -C ${id} a # b\nx make\n`,
    (bytes) => parseTodo(toRaw(bytes)),
  ],
  ['mailmap', 'Name <new@example.com> Old <old@example.com>\n# note\n', (bytes) => parseMailmap(toRaw(bytes), 'file')],
  ['answer of merge-tree', mergeTree.join('\0'), (bytes) => parseMergeTree(splitRecords(bytes))],
  ['text', '\xff\xfea\0\x83\x65\x83\x58\xd6\xd0\xce\xc4', decodeText],
])(
  'a damaged %s gives a result or a refusal',
  (_, sample, parse) =>
    fc.assert(
      fc.asyncProperty(damaged(sample), (bytes) => resultOrRefusal(() => parse(bytes))),
      seeded(1000, 100),
    ),
  longRunMs,
);

test('any bytes come back from a raw string, through JSON too', () => {
  const bytes = fc.oneof(fc.uint8Array().map(Buffer.from), damaged(Buffer.from('é测😀\ufeff').toString('latin1')));
  const survives = (given) => fromRaw(JSON.parse(JSON.stringify(toRaw(given)))).equals(given);
  fc.assert(fc.property(bytes, survives), seeded(2000, 100));
});

test(
  'a damaged plan or todo list gives a preview or a refusal',
  async () => {
    const repo = TestRepo.init();
    repo.commit('base', { f: lines() });
    const ids = [
      repo.commit('one', { g: 'g' }),
      repo.commit('two', { f: lines({ 1: 'two' }) }),
      repo.commit('three', { h: 'h' }),
    ];
    const session = await openSession(repo);
    const { refs } = await session.snapshot();
    const plan = setAction(await planAfter(session, repo, 'HEAD~3'), [stepFor(repo, 'HEAD')], 'fixup');

    // Any value of the plan, replaced by another from it or by a stranger.
    const places = (value, path = []) =>
      value && typeof value === 'object'
        ? [path, ...Object.keys(value).flatMap((key) => places(value[key], [...path, key]))]
        : [path];
    const valueAt = (root, path) => path.reduce((value, key) => value?.[key], root);
    const values = [
      ...places(plan).map((path) => valueAt(plan, path)),
      null,
      id,
      repo.id('HEAD:f'),
      repo.id('HEAD^{tree}'),
      [],
      -1,
    ];
    const sameKind = (path) => {
      const like = values.filter(
        (value) => JSON.stringify(value).length === JSON.stringify(valueAt(plan, path)).length,
      );
      return fc.tuple(fc.constant(path), fc.oneof(fc.constantFrom(...values), fc.constantFrom(...like)));
    };
    await fc.assert(
      fc.asyncProperty(fc.noBias(fc.constantFrom(...places(plan).slice(1)).chain(sameKind)), ([path, value]) => {
        const copy = structuredClone(plan);
        valueAt(copy, path.slice(0, -1))[path.at(-1)] = structuredClone(value);
        return resultOrRefusal(async () =>
          session.preview(await loadPlan(session.repository.store, fileWith(JSON.stringify(copy)))),
        );
      }),
      seeded(150, 10),
    );

    const named = ['pick', 'squash', 'fixup -C', 'drop', 'reset', 'merge'].flatMap((verb) =>
      ids.map((oid) => `${verb} ${oid}`),
    );
    const others = [
      'label a',
      'reset a',
      'merge a',
      'reset onto',
      'reset [new root]',
      `merge -C ${ids[0]} a`,
      'update-ref refs/heads/b',
      'exec x',
    ];
    await fc.assert(
      fc.asyncProperty(
        fc.array(fc.oneof(fc.constantFrom(...named), fc.constantFrom(...others)), { maxLength: 6 }),
        (todo) =>
          resultOrRefusal(async () =>
            session.preview(await planFromTodo(session.repository, refs, plan, parseTodo(todo.join('\n')))),
          ),
      ),
      seeded(40, 5),
    );
  },
  longRunMs,
);
