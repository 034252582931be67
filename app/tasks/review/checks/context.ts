import type { Session } from '../../../engine/session';
import type { Refs } from '../../../model/git/refs';
import type { CallContext } from '../../../model/host/call';
import type { Finding } from '../../../model/review/catalogue';
import type { Patches } from '../patches';
import type { Series } from '../series';
import type { ReviewSettings } from '../settings';

export interface CheckContext extends Series {
  session: Session;
  refs: Refs;
  patches: Patches;
  settings: ReviewSettings;
  call: CallContext;
}

/** One check. Its code is added to what it finds. */
export type Checker = (context: CheckContext) => Promise<Found[]> | Found[];
export type Found = Omit<Finding, 'code'>;
