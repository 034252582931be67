import { isUndecided } from '../../../app/model/conflict/document';
import { monaco } from '../monaco';
import type { Pane, Row } from './layout';
import { wordMarks } from './word-marks';

type Decoration = monaco.editor.IModelDeltaDecoration;

const rulerColours = { undecided: '#e5a000', decided: '#2da44e', merged: '#8b93a580' };

/** The tint of a row in a pane, as the name of a class; null for none. */
function tintOf({ kind, block }: Row, pane: Pane): string | null {
  const { region } = block;
  if (kind === 'edited') return pane === 'result' ? 'edited' : null;
  if (region.kind === 'same') return null;
  if (region.kind === 'conflict') return pane !== 'result' ? pane : isUndecided(block) ? 'undecided' : 'decided';
  return pane === 'result' || (pane !== 'base' && region[pane] !== region.base) ? 'merged' : null;
}

export function decorationsOf(rows: readonly Row[], pane: Pane): Decoration[] {
  return rows.flatMap((row): Decoration[] => {
    const tint = tintOf(row, pane);
    if (!tint) return [];
    const [first, count] = [row.start[pane] + 1, row.count[pane]];
    const color = tint === 'undecided' || tint === 'decided' || tint === 'merged' ? rulerColours[tint] : null;
    const options: Decoration['options'] = {
      isWholeLine: true,
      overviewRuler: color && pane === 'result' ? { color, position: monaco.editor.OverviewRulerLane.Full } : null,
      ...(count && { className: `merge-tint-${tint}`, marginClassName: `merge-tint-${tint}` }),
      ...(count && row.kind !== 'conflict' && { linesDecorationsClassName: `merge-stripe-${tint}` }),
    };
    const words = pane === 'placed' || pane === 'applied' ? wordMarks(row.block, pane) : [];
    return [
      { range: new monaco.Range(first, 1, first + Math.max(0, count - 1), 1), options },
      ...words.map(({ line, from, to }) => ({
        range: new monaco.Range(first + line, from + 1, first + line, to + 1),
        options: { className: `merge-word-${tint}` },
      })),
    ];
  });
}
