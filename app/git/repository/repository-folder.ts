import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { homeFolder } from '../../system/home';
import { fromRaw } from '../../system/text/raw';
import type { Location } from './repository';

/** A name that is safe on every file system, whatever its letter case or length. */
export const fileNameFor = (text: string): string =>
  createHash('sha256').update(fromRaw(text)).digest('hex').slice(0, 20);

/** Where Respin keeps what it knows about one repository. A clone cannot bring anything along that is kept here. */
export function repositoryFolder({ commonDir }: Pick<Location, 'commonDir'>): string {
  return join(homeFolder(), 'repositories', fileNameFor(commonDir));
}

export const draftsIn = (folder: string): string => join(folder, 'drafts');
