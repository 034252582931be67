import type { ObjectStore } from '../../git/objects/store';
import type { Git } from '../../git/run/git';
import { Memo } from '../../model/collections/memo';
import type { Oid } from '../../model/git/oid';
import { limits, megabytes, tooLarge } from '../../model/refusals/limits';
import { Refusal } from '../../model/refusals/refusal';

// Objects from elsewhere travel as a pack inside a blob. Drafts and saved plans keep any blob that a rule names, so a
// plan goes on working when the folders or the repository that it was made from are gone.

const unpacked = new WeakMap<ObjectStore, Memo<unknown>>();

/** Packs all that `tips` reach in `source`, which the user knows as `name`, and gives the blob. */
export async function packUp(
  store: ObjectStore,
  source: Git,
  name: string,
  tips: Oid[],
  signal?: AbortSignal,
): Promise<Oid> {
  const args = ['pack-objects', '--revs', '--stdout', '--delta-base-offset', '-q'];
  // A partial clone would otherwise download what it lacks, into itself.
  const { stdout } = await source
    .run(args, { input: `${tips.join('\n')}\n`, env: { GIT_NO_LAZY_FETCH: '1' }, signal })
    .catch((error: unknown) => {
      if (!(error instanceof Refusal) || error.code !== 'too-large') throw error;
      throw tooLarge(
        `${name} packs to more than ${megabytes(limits.gitOutputBytes)}`,
        'Take its largest files out of a copy of it, then try again.',
      );
    });
  return store.write('blob', stdout);
}

/** Makes a pack's objects readable. They stay in the scratch folder until Apply. */
export async function unpack(store: ObjectStore, pack: Oid): Promise<void> {
  const done = unpacked.get(store) ?? new Memo();
  unpacked.set(store, done);
  await done.get(pack, async () => {
    const input = await store.blob(pack);
    return (await store.git()).run(['index-pack', '--stdin'], { input });
  });
}
