import type { BuildOptions } from './build-options';
import type { CommonOptions } from './common';

/** An option that is absent is left to Git's settings. */
export interface RebaseOptions extends CommonOptions, BuildOptions {
  onto?: string;
  root?: boolean;
  keepBase?: boolean;
  forkPoint?: boolean;
  todo?: string;
  settle?: boolean;
  autosquash?: boolean;
  rebaseMerges?: boolean | 'rebase-cousins';
  updateRefs?: boolean;
  reapplyCherryPicks?: boolean;
  keepEmpty?: boolean;
  empty?: 'drop' | 'keep' | 'stop' | 'ask';
  forceRebase?: boolean;
  signoff?: boolean;
  committerDateIsAuthorDate?: boolean;
  resetAuthorDate?: boolean;
  gpgSign?: boolean;
  ignoreWhitespace?: boolean;
  strategy?: string[];
  strategyOption?: string[];
  autostash?: boolean;
  verify?: boolean;
  stat?: boolean;
  quiet?: boolean;
  continue?: boolean;
  skip?: boolean;
  abort?: boolean;
}
