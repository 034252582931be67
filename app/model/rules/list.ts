import { autocrlf } from './kinds/autocrlf';
import { format } from './kinds/format';
import { ignore } from './kinds/ignore';
import { inject } from './kinds/inject';
import { keep } from './kinds/keep';
import { large } from './kinds/large';
import { lfs } from './kinds/lfs';
import { lineEndings } from './kinds/line-endings';
import { mailmap } from './kinds/mailmap';
import { move } from './kinds/move';
import { remove } from './kinds/remove';
import { replace } from './kinds/replace';

/** Every kind of clean-up rule. To add one, write its module in kinds/ and name it here. */
export const cleanupKinds = [
  remove,
  large,
  keep,
  move,
  inject,
  ignore,
  replace,
  format,
  lineEndings,
  lfs,
  mailmap,
  autocrlf,
] as const;
