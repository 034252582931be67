import { shortRef } from '../text/show';
import { Refusal } from './refusal';

export function refMoved(name: string): Refusal {
  return new Refusal(
    'ref-moved',
    `${shortRef(name)} has moved since this plan was previewed. Nothing was changed.`,
    'Preview the plan again on the history as it is now; the window does so by itself.',
  );
}

export function checkedOutElsewhere(name: string, folder: string): Refusal {
  return new Refusal(
    'checked-out-elsewhere',
    `${shortRef(name)} is checked out in ${folder}, whose files would no longer match it.`,
    'Open that folder in Respin instead, or switch it to another branch.',
  );
}
