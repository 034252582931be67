import type { StepId } from '../../app/model/plan/schema';

/** Rows of the list by their keys, one of which has the cursor; or uncommitted work. */
export type Selection =
  { kind: 'steps'; ids: StepId[]; cursor: StepId; anchor: StepId } | { kind: 'uncommitted' } | null;

export function onlyStep(id: StepId): Selection {
  return { kind: 'steps', ids: [id], cursor: id, anchor: id };
}

/** Selects as any list does: Shift takes a range, and Ctrl or Cmd adds or removes one row. */
export function afterClick(
  selection: Selection,
  order: readonly StepId[],
  id: StepId,
  keys: Pick<MouseEvent, 'shiftKey' | 'ctrlKey' | 'metaKey'>,
): Selection {
  if (selection?.kind !== 'steps' || !(keys.shiftKey || keys.ctrlKey || keys.metaKey)) return onlyStep(id);
  if (keys.shiftKey) {
    if (!order.includes(selection.anchor)) return onlyStep(id);
    const [from = 0, to = 0] = [order.indexOf(selection.anchor), order.indexOf(id)].sort((a, b) => a - b);
    return { ...selection, ids: order.slice(Math.max(from, 0), to + 1), cursor: id };
  }
  const ids = selection.ids.includes(id) ? selection.ids.filter((other) => other !== id) : [...selection.ids, id];
  const cursor = ids.at(-1);
  return cursor ? { kind: 'steps', ids, cursor, anchor: cursor } : selection;
}
