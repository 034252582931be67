import type { Cause } from './types';

/** Why a conflict arose, as a sentence in three parts so that the other commit's subject can stand out. */
export function describeCause({ kind, subject }: Cause): [before: string, subject: string, after: string] {
  switch (kind) {
    case 'comes-later':
      return ['This commit builds on a change made by ', subject, ', and now comes before it.'];
    case 'dropped':
      return ['This commit builds on a change made by ', subject, ', which is dropped.'];
    case 'comes-earlier':
      return ['This commit now comes after ', subject, ', which changes the same place.'];
    case 'new-base':
      return ['The new base changed this file too, last in ', subject, '.'];
  }
}
