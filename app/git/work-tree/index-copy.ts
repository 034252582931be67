import { cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Repository } from '../repository/repository';
import type { GitContext } from '../run/git';

/** Makes Git work on a scratch copy of the index, so that the user's own stays as it is. */
export function onIndexCopy({ location, scratch }: Repository): GitContext {
  const [real, copy] = [join(location.gitDir, 'index'), scratch.file('index')];
  // Git looks closely only at files that are as new as the index, so a newer copy would hide a quick edit.
  if (existsSync(real)) cpSync(real, copy, { preserveTimestamps: true, dereference: true });
  return { env: { GIT_INDEX_FILE: copy }, config: { 'core.safecrlf': 'false', 'core.splitIndex': 'false' } };
}
