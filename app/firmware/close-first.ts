import type { Warning } from '../model/refusals/warning';
import { listOf } from '../model/text/show';
import { loadProfiles } from './profiles';

/** Advice for an apply, undo or checkout that writes these files: some IDEs cope badly when theirs change under them. */
export async function closeFirst(paths: readonly string[]): Promise<Warning[]> {
  if (!paths.length) return [];
  return (await loadProfiles()).flatMap(({ name, closeFirst: names }) => {
    const touched = paths.filter((path) => names.some((each) => `/${path}`.endsWith(`/${each}`)));
    const message = `Close the project in ${name} first: ${listOf(touched, 2)} will change on disk.`;
    return touched.length ? [{ code: 'close-project', message, harm: false }] : [];
  });
}
