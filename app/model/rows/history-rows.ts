import type { GraphNode } from '../git/graph';
import { isOid, type Oid } from '../git/oid';
import { stepId } from '../plan/graph';
import type { StepId } from '../plan/schema';
import { indexed, interleave, type Row, rowOf, type Rows, rowsUnder } from './rows';

/**
 * The rows of a history that is given children first. The commits under `tip` stand in the order that a plan would
 * list them in, so no row jumps when the plan reaches further back.
 */
export function historyRows(nodes: readonly GraphNode[], tip: Oid | null): Rows {
  const unseen = new Map<string, GraphNode>();
  for (const node of nodes) unseen.set(node.oid, node);
  const toRow = ({ oid, parents }: GraphNode, side: Row['side']): Row => ({
    key: stepId(oid),
    parents: parents.map(stepId),
    oid,
    side,
  });

  const own: Row[] = [];
  const stack: { row: Row; next: number }[] = [];
  const enter = (key: string | null | undefined, side: Row['side']): void => {
    const node = key && unseen.get(key);
    if (!node) return;
    unseen.delete(node.oid);
    stack.push({ row: toRow(node, side), next: 0 });
  };
  enter(tip, 'line');
  for (let top = stack.at(-1); top; top = stack.at(-1)) {
    const { row } = top;
    const index = top.next++;
    if (index < row.parents.length) enter(row.parents[index], index ? 'merged' : row.side);
    else {
      own.push(row);
      stack.pop();
    }
  }
  return indexed(
    interleave(
      own.reverse(),
      Array.from(unseen.values(), (node) => toRow(node, 'other')),
    ),
  );
}

/** Where a plan must start to hold these commits of its branch as well as all that it holds now. */
export function startToHold(history: Rows, base: Oid | null, keys: readonly string[]): Oid | null {
  const oldest = keys.reduce((last, key) => Math.max(last, history.indexOf(key)), -1);
  if (!base || oldest < history.indexOf(base)) return base;
  const [parent] = history.all.findLast(({ side }, index) => index <= oldest && side === 'line')?.parents ?? [];
  return isOid(parent) ? parent : null;
}

/** How many commits `trunk` has that the branch lacks; 0 also if the two have nothing in common. */
export function commitsBehind(history: Rows, trunk: Oid): number {
  const missing = rowsUnder(history, trunk, ({ side }) => side !== 'other');
  const isOwn = (key: StepId): boolean => (rowOf(history, key)?.side ?? 'other') !== 'other';
  return missing.some(({ parents }) => parents.some(isOwn)) ? missing.length : 0;
}
