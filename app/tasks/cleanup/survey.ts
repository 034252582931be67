import type { History } from '../../git/history/history';
import { batchSizes, inBatches } from '../../git/objects/batches';
import type { ObjectStore } from '../../git/objects/store';
import { diffTrees } from '../../git/objects/tree-walk';
import { mergeSpans } from '../../model/cleanup/spans';
import type { Lifetime, Span } from '../../model/cleanup/types';
import { modes, type Oid } from '../../model/git/oid';
import type { CallContext } from '../../model/host/call';

export interface Version {
  /** Null for a submodule. */
  blob: Oid | null;
  /** False for a link or a submodule. */
  regular: boolean;
  size: number;
  spans: Span[];
}

export interface SurveyedPath extends Lifetime {
  path: string;
  versions: Version[];
}

/** Every path that ever existed, with its versions and when each was there. Positions count commits, oldest first. */
export async function survey(
  store: ObjectStore,
  history: History,
  call: CallContext,
): Promise<Map<string, SurveyedPath>> {
  const trees = Array.from(history.commits.values(), ({ tree }) => tree);
  // Each commit is compared with the one drawn before it, parent or not, which makes presence exact for every commit.
  const steps = await inBatches(store, trees, call, 'Reading the history', (tree, n) =>
    diffTrees(store, trees[n - 1] ?? store.emptyTree, tree),
  );
  const versionsByPath = new Map<string, Map<Oid, Version>>();
  for (const [position, changes] of steps.entries()) {
    for (const { path, from, to } of changes) {
      const versions = versionsByPath.get(path) ?? new Map<Oid, Version>();
      versionsByPath.set(path, versions);
      const ending = from && versions.get(from.oid)?.spans.at(-1);
      if (ending) ending[1] = position - 1;
      if (!to) continue;
      const blob = to.mode === modes.submodule ? null : to.oid;
      const span: Span = [position, trees.length - 1];
      const version = versions.get(to.oid);
      if (version) version.spans.push(span);
      else versions.set(to.oid, { blob, regular: to.mode.startsWith('100'), size: 0, spans: [span] });
    }
  }

  const paths = Array.from(versionsByPath, ([path, byId]): SurveyedPath => {
    const versions = [...byId.values()];
    const changes = versions.flatMap(({ spans }) => spans[0]?.[0] ?? []);
    return { path, versions, changes, spans: mergeSpans(versions.flatMap(({ spans }) => spans)) };
  });
  const measure = async (version: Version): Promise<void> => {
    if (version.blob) version.size = (await store.info(version.blob))?.size ?? 0;
  };
  await inBatches(
    store,
    paths.flatMap(({ versions }) => versions),
    call,
    'Reading the history',
    measure,
    batchSizes.sizes,
  );
  return new Map(paths.sort((a, b) => (a.path < b.path ? -1 : 1)).map((life) => [life.path, life]));
}

export interface Survey {
  history: History;
  lives: ReadonlyMap<string, SurveyedPath>;
}
