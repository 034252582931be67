import { once } from 'node:events';
import type { Oid } from '../../model/git/oid';
import { limits, megabytes, tooLarge } from '../../model/refusals/limits';
import type { ByteChange } from '../../model/rules/kinds/kind';
import { show } from '../../model/text/show';
import type { ObjectStore } from './store';

/** From this size on, a file is not read without need. */
export const largeFile = 8 << 20;

/** Whether a blob is large and has a NUL near its start, which settles that it is binary without reading the rest. */
export async function isLargeBinary(store: ObjectStore, blob: Oid): Promise<boolean> {
  if (((await store.info(blob))?.size ?? 0) < largeFile) return false;
  const child = (await store.git()).spawn(['cat-file', 'blob', blob]);
  const closed = once(child, 'close');
  child.stdin.end();
  child.stderr.resume();
  let [read, found] = [0, false];
  // Leaving the loop closes the pipe, which ends Git.
  for await (const chunk of child.stdout) {
    if (!Buffer.isBuffer(chunk) || (found = chunk.includes(0)) || (read += chunk.length) >= largeFile) break;
  }
  await closed;
  return found;
}

/** A file's bytes, or null for a large binary that need not be read. What is too large to hold is refused by name. */
export async function readToChange(
  store: ObjectStore,
  blob: Oid,
  path: string,
  { readsBinaries, stage }: Pick<ByteChange, 'readsBinaries' | 'stage'>,
): Promise<Buffer | null> {
  const size = (await store.info(blob))?.size ?? 0;
  const fits = size <= limits.fileBytes;
  const mayPass = !readsBinaries || (!fits && stage !== 'storage');
  if (size >= largeFile && mayPass && (await isLargeBinary(store, blob))) return null;
  if (fits) return store.blob(blob);
  throw tooLarge(
    `This needs to look inside ${show(path)}, which has ${megabytes(size)}, and reads at most ${megabytes(limits.fileBytes)}`,
    stage === 'endings'
      ? 'Remove that file with another rule, or mark it "-text" in .git/info/attributes.'
      : 'Remove that file with another rule.',
  );
}
