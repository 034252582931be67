import { join } from 'node:path';
import { fileNameFor } from '../plan/drafts';
import type { Location } from '../repository/repository';
import { homeFolder } from './home';

/** Where Respin keeps what it knows about one repository. A clone cannot bring anything along that is kept here. */
export function repositoryFolder({ commonDir }: Location): string {
  return join(homeFolder(), 'repositories', fileNameFor(commonDir));
}
