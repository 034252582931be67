import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { openSession } from '../../../e2e/repos/engine';
import { TestRepo } from '../../../e2e/repos/test-repo';
import { modes } from '../../model/git/oid';
import { Git } from '../run/git';

test.each(['sha1', 'sha256'])(
  'with %s, Git verifies the packs that the store writes, and gets only what is reachable',
  async (format) => {
    const repo = TestRepo.init(`--object-format=${format}`);
    const { store } = (await openSession(repo)).repository;
    const blobs = Array.from({ length: 300 }, (_, n) => store.write('blob', Buffer.alloc(n * n, `${n} `)));
    const tree = store.writeTree(new Map(blobs.slice(1).map((oid, n) => [`file ${n}`, { mode: '100644', oid }])));
    const scratch = await store.git();
    const packs = await scratch.text(['rev-parse', '--path-format=absolute', '--git-path', 'objects/pack']);
    const [index] = readdirSync(packs).filter((name) => name.endsWith('.idx'));
    expect(await scratch.text(['verify-pack', '--stat-only', join(packs, index)])).toBe('non delta: 302 objects');
    await scratch.run(['verify-pack', join(packs, index)]);

    await store.persist([tree], []);
    repo.git('fsck', '--strict', '--full');
    expect(repo.git('cat-file', '--batch-all-objects', '--batch-check=%(objectname)').split('\n')).toEqual(
      [tree, ...blobs.slice(1)].sort(),
    );
  },
);

test('versions of a file are stored as deltas, and Git reads each back whole', async () => {
  const repo = TestRepo.init();
  const { store } = (await openSession(repo)).repository;
  const edit = fc.record({ at: fc.nat(), cut: fc.nat(300), put: fc.uint8Array({ maxLength: 300, size: 'max' }) });
  const file = fc.record({
    lines: fc.constantFrom(60, 900, 9000),
    period: fc.constantFrom(1, 7, 1e6),
    versions: fc.array(fc.array(edit, { maxLength: 4 }), { minLength: 55, maxLength: 55 }),
  });
  const blobs = new Set();
  for (const [n, { lines, period, versions }] of fc.sample(file, { seed: 1, numRuns: 9 }).entries()) {
    let data = Buffer.from(Array.from({ length: lines }, (_, at) => `int line_${at % period} = ${n};\n`).join(''));
    for (const edits of versions) {
      for (const { at, cut, put } of edits) {
        const place = at % (data.length + 1);
        data = Buffer.concat([data.subarray(0, place), put, data.subarray(place + cut)]);
      }
      blobs.add(store.write('blob', data, `file ${n}`));
    }
  }
  await store.persist([store.writeTree(new Map([...blobs].map((oid) => [oid, { mode: '100644', oid }])))], []);

  // This hashes every object again, so one wrong byte would fail it.
  repo.git('fsck', '--strict', '--full');
  const bases = repo.git('cat-file', '--batch-all-objects', '--batch-check=%(deltabase)').split('\n');
  expect(bases).toHaveLength(blobs.size + 1);
  expect(bases.filter((base) => /[^0]/.test(base)).length).toBeGreaterThan(0.8 * blobs.size);
});

test('a pack whose condition fails reaches nothing, and is cleared away', async () => {
  const repo = TestRepo.init();
  const { store, scratch } = (await openSession(repo)).repository;
  const refused = store.persist([store.write('blob', Buffer.from('new'))], [], Promise.reject(new Error('No')));
  await expect(refused).rejects.toThrow('No');
  expect(repo.git('cat-file', '--batch-all-objects', '--batch-check')).toBe('');
  expect(readdirSync(scratch.path, { recursive: true }).filter((name) => /\.(pack|idx)$/.test(name))).toEqual([]);
});

test('a pack that was made ahead is used only for the same tips, and only while it is fresh', async () => {
  const repo = TestRepo.init();
  const { store } = (await openSession(repo)).repository;
  const [a, b, c] = ['a', 'b', 'c'].map((text) => store.write('blob', Buffer.from(text)));
  const spawned = vi.spyOn(Git.prototype, 'spawn');
  onTestFinished(() => void vi.restoreAllMocks());
  const packings = () => spawned.mock.calls.splice(0).filter(([args]) => args[0] === 'pack-objects').length;
  const has = (oid: string) => repo.tries(['cat-file', '-e', oid]);

  await store.packAhead([a], []);
  expect(has(a)).toBe(false);
  await store.persist([a], []);
  expect([has(a), packings()]).toEqual([true, 1]);

  await store.packAhead([c], []);
  await store.persist([b], []);
  expect([has(b), has(c), packings()]).toEqual([true, false, 2]);

  await store.packAhead([c], []);
  let minutes = 0;
  vi.spyOn(performance, 'now').mockImplementation(() => ++minutes * 60_000);
  await store.persist([c], []);
  expect([has(c), packings()]).toEqual([true, 2]);
});

test.each(['loose', 'packed'])(
  'a pack that was made ahead does not count on a %s object that gc has pruned',
  async (how) => {
    const repo = TestRepo.init();
    repo.write({ 'dangling.c': 'a\n' });
    const dangling = repo.git('hash-object', '-w', 'dangling.c');
    if (how === 'packed') repo.git('repack', '-qd', '--cruft');
    const { store, scratch } = (await openSession(repo)).repository;
    const tree = store.writeTree(
      new Map([['a.c', { mode: modes.file, oid: store.write('blob', Buffer.from('a\n')) }]]),
    );
    await store.packAhead([tree], []);
    const made = () => readdirSync(scratch.path, { recursive: true }).filter((name) => /ahead-.*\.idx$/.test(name));
    await expect.poll(made, { timeout: 20_000 }).toHaveLength(1);

    repo.git('gc', '-q', '--prune=now');
    expect(repo.tries(['cat-file', '-e', dangling])).toBe(false);
    await store.persist([tree], []);
    expect(repo.git('cat-file', 'blob', `${tree}:a.c`)).toBe('a');
  },
);
