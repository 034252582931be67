import type { ReactElement } from 'react';
import type { RowLanes } from '../../../app/model/rows/lanes';
import { rowHeight } from '../../ui/rows';

const laneWidth = 14;
const colours = 6;
const x = (lane: number): number => lane * laneWidth + 7;
const colour = (lane: number): string => `var(--lane-${lane % colours})`;

export const lanesUsed = ({ lane, incoming, outgoing, through }: RowLanes): number =>
  Math.max(lane, ...incoming, ...outgoing, ...through) + 1;

interface LanesProps {
  lanes: RowLanes;
  /** How many lanes to leave room for. */
  width: number;
  filled: boolean;
  flipped: boolean;
}

/** One row's slice of the graph. */
export function Lanes({
  lanes: { lane, incoming, outgoing, through },
  width,
  filled,
  flipped,
}: LanesProps): ReactElement {
  const middle = rowHeight / 2;
  const link = (other: number, edge: number): ReactElement => (
    <path
      key={`${other} ${edge}`}
      stroke={colour(other)}
      d={`M${x(other)} ${edge}Q${x(other)} ${middle} ${x(lane)} ${middle}`}
    />
  );
  return (
    <svg
      className="lanes"
      aria-hidden
      width={width * laneWidth}
      height={rowHeight}
      fill="none"
      strokeWidth={2}
      style={flipped ? { scale: '1 -1' } : undefined}
    >
      {through.map((other) => (
        <path key={other} stroke={colour(other)} d={`M${x(other)} 0V${rowHeight}`} />
      ))}
      {incoming.map((other) => link(other, 0))}
      {[...new Set(outgoing)].map((other) => link(other, rowHeight))}
      <circle cx={x(lane)} cy={middle} r={4.25} stroke={colour(lane)} fill={filled ? colour(lane) : 'var(--bg)'} />
    </svg>
  );
}
