import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { openSession } from '../../e2e/repos/engine';
import { TestRepo } from '../../e2e/repos/test-repo';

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

    await store.publish([tree], []);
    repo.git('fsck', '--strict', '--full');
    expect(repo.git('cat-file', '--batch-all-objects', '--batch-check=%(objectname)').split('\n')).toEqual(
      [tree, ...blobs.slice(1)].sort(),
    );
  },
);
