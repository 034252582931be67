import type { BuildOptions } from './build-options';
import type { CommonOptions } from './common';

export interface RebaseOptions extends CommonOptions, BuildOptions {
  onto?: string;
  root?: boolean;
  todo?: string;
  autosquash?: boolean;
  rebaseMerges?: boolean;
  updateRefs?: boolean;
  verbose?: boolean;
  strategy?: string[];
  strategyOption?: string[];
  continue?: boolean;
  skip?: boolean;
  abort?: boolean;
}
