import type { Profile } from '../../model/review/catalogue';
import type { BuildOptions } from './build-options';
import type { CommonOptions } from './common';

export interface CheckOptions extends CommonOptions, BuildOptions {
  profile?: Profile;
  bisect?: boolean;
  output?: string;
}
