import { call } from './engine/client';
import { turnToSend } from './engine/long-plan';
import { attempt } from './notices';
import type { PlanVersion } from './plan';

type ReplacedListener = (branch: string, file: string) => void;

let saving: Promise<void> = Promise.resolve();
const unsaved = new Map<string, PlanVersion>();
let tellReplaced: ReplacedListener | undefined;

/** The listener hears when a save took the place of another draft, and in which file that one is kept. */
export function onDraftReplaced(listener: ReplacedListener): void {
  tellReplaced = listener;
}

/** One save at a time, of the newest version only, so that typing does not queue up a write per key. */
export function saveDraft(version: PlanVersion): void {
  const { branch } = version.plan.scope;
  unsaved.set(branch, version);
  const save = async (): Promise<void> => {
    await turnToSend(version.plan);
    const newest = unsaved.get(branch);
    unsaved.delete(branch);
    if (!newest) return;
    if (!newest.isDraft) return void (await call('plan.discard', { branch }));
    const replaced = await call('plan.keep', { plan: newest.plan });
    if (replaced) tellReplaced?.(branch, replaced);
  };
  attempt((saving = saving.then(save, save)));
}

/** Resolves once no save is under way. One that failed has been reported already. */
export function draftSaved(): Promise<void> {
  return saving.catch(() => undefined);
}
