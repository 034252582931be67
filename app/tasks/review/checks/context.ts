import type { Session } from '../../../engine/session';
import type { Task } from '../../../model/preview/types';
import type { Refs } from '../../../git/repository/refs';
import type { Patches } from '../patches';
import type { Series } from '../series';
import type { ReviewSettings } from '../settings';
import type { Finding } from '../../../model/review/catalogue';

export interface CheckContext extends Series {
  session: Session;
  refs: Refs;
  patches: Patches;
  settings: ReviewSettings;
  task: Task;
}

/** One check. Its code is added to what it finds. */
export type Checker = (context: CheckContext) => Promise<Found[]> | Found[];
export type Found = Omit<Finding, 'code'>;
