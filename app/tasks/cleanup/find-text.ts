import { batchSizes, inBatches } from '../../git/objects/batches';
import type { ObjectStore } from '../../git/objects/store';
import type { TextFound } from '../../model/cleanup/types';
import { groupBy } from '../../model/collections/groups';
import { isTextImage } from '../../model/git/paths';
import type { CallContext } from '../../model/host/call';
import { limits } from '../../model/refusals/limits';
import { editText, Needles, type Replacement } from '../../model/rules/replacements';
import { imageReadings } from '../../model/text/images';
import { guardForJob } from '../../system/guarded';
import { fromRaw } from '../../system/text/raw';
import type { Survey } from './survey';

/** Looks through every version of every file, binaries and the bytes of firmware images too, and every message. */
export async function findText(
  store: ObjectStore,
  { history, lives }: Survey,
  list: readonly Replacement[],
  call: CallContext,
): Promise<TextFound> {
  const needles = new Needles(list);
  const guarded = guardForJob();
  const isIn = (bytes: string): boolean => needles.areIn(bytes, guarded);
  const versions = [...lives.values()].flatMap(({ path, versions }) =>
    versions.flatMap(({ blob, regular, size }) => (blob && regular && size <= limits.fileBytes ? { path, blob } : [])),
  );
  const look = async ({ path, blob }: (typeof versions)[number]): Promise<{ path: string; isBinary: boolean }[]> => {
    const bytes = (await store.blob(blob)).toString('latin1');
    let readings = [bytes, ...(isTextImage(path) ? imageReadings(bytes) : [])];
    const isBinary = isTextImage(path) || editText(bytes, (text) => (readings = [text])[0] ?? text) === null;
    return readings.some(isIn) ? [{ path, isBinary }] : [];
  };
  const found = (await inBatches(store, versions, call, 'Searching every version', look, batchSizes.files)).flat();
  return {
    files: Array.from(
      groupBy(found, ({ path }) => path),
      ([path, hits]) => ({
        path,
        versions: hits.length,
        isBinary: hits.some(({ isBinary }) => isBinary),
      }),
    ),
    messages: [...history.commits.values()].filter(({ message }) => isIn(fromRaw(message).toString('latin1'))).length,
  };
}
