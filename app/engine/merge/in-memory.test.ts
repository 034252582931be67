import fc from 'fast-check';
import { expect, test } from 'vitest';
import { openSession } from '../../../e2e/repos/engine';
import { longRunMs, seeded } from '../../../e2e/repos/seeded';
import { lines, TestRepo } from '../../../e2e/repos/test-repo';
import { throwawayCommit } from '../../git/objects/throwaway';
import { editTree } from '../../git/objects/tree-edit';
import { entryAt } from '../../git/objects/tree-walk';
import { mergeInMemory } from './in-memory';
import { parseMergeTree } from './merge-tree-output';

// Few names and few contents, so that renames, moved folders and clashes of files with folders are common.
const path = fc.array(fc.constantFrom('a', 'b', 'c'), { minLength: 1, maxLength: 3 }).map((names) => names.join('/'));
const put = fc.record({ path, content: fc.nat(5), mode: fc.constantFrom('100644', '100644', '100755', '120000') });
const step = fc.oneof(put, fc.record({ path, to: fc.option(path, { freq: 3 }) }));
const side = fc.array(step, { minLength: 1, maxLength: 2 });
const scenario = fc.record({ base: fc.array(put, { minLength: 4, maxLength: 10 }), placed: side, applied: side });

test(
  'whatever is merged in memory, merge-tree merges cleanly to the same tree',
  async () => {
    const { store } = (await openSession(TestRepo.init())).repository;
    const edited = async (tree, steps) => {
      for (const { path, content, mode, to } of steps) {
        const text = Buffer.from(lines().replaceAll('line', `file ${content}`));
        const moved = to && (await entryAt(store, tree, path));
        tree = await editTree(store, tree, [{ path, entry: mode ? { mode, oid: store.write('blob', text) } : null }]);
        if (moved) tree = await editTree(store, tree, [{ path: to, entry: moved }]);
      }
      return tree;
    };
    const cases = [];
    for (const given of fc.sample(scenario, { ...seeded(3000, 100), unbiased: true })) {
      const base = await edited(store.emptyTree, given.base);
      const [placed, applied] = [await edited(base, given.placed), await edited(base, given.applied)];
      const tree =
        new Set([base, placed, applied]).size === 3 && (await mergeInMemory(store, { base, placed, applied }));
      if (!tree) continue;
      const root = [throwawayCommit(store, base, [])];
      cases.push({
        given,
        tree,
        job: `${throwawayCommit(store, placed, root)} ${throwawayCommit(store, applied, root)}\n`,
      });
    }
    const input = cases.map(({ job }) => job).join('');
    const results = parseMergeTree(await (await store.git()).records(['merge-tree', '--stdin'], { input }));
    cases.forEach(({ given, tree }, n) => expect(results[n], JSON.stringify(given)).toEqual({ tree, conflicts: [] }));
    expect(cases.length).toBeGreaterThan(100);
    if (process.env.RESPIN_RUNS) console.log(`${cases.length} merges`);
  },
  longRunMs,
);
