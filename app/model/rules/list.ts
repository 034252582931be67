import { autocrlf } from './kinds/autocrlf';
import { ignore } from './kinds/ignore';
import { inject } from './kinds/inject';
import { keep } from './kinds/keep';
import { lineEndings } from './kinds/line-endings';
import { mailmap } from './kinds/mailmap';
import { move } from './kinds/move';
import { remove } from './kinds/remove';

/** Every kind of clean-up rule. To add one, write its module in kinds/ and name it here. */
export const cleanupKinds = [remove, keep, move, inject, ignore, lineEndings, mailmap, autocrlf] as const;
