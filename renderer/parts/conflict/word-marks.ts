import type { Block } from '../../../app/model/conflict/document';
import type { Side } from '../../../app/model/conflict/schema';
import { textsOf, type Line } from '../../../app/model/text/lines';
import { matchItems, splitWords } from '../../../app/model/text/match';

/** Columns count from 0, and lines from the start of the block. */
export interface WordMark {
  line: number;
  from: number;
  to: number;
}

const mostLines = 400;
const known = new WeakMap<readonly Line[], WordMark[]>();

/** The words that a side changed: against the original, or where that has nothing, against the other side. */
export function wordMarks({ sides }: Block, side: Side): WordMark[] {
  const own = sides[side];
  const other = sides.base.length ? sides.base : sides[side === 'placed' ? 'applied' : 'placed'];
  let marks = known.get(own);
  if (!marks) known.set(own, (marks = !other.length || own.length > mostLines ? [] : compare(own, other)));
  return marks;
}

function compare(own: readonly Line[], other: readonly Line[]): WordMark[] {
  const words = splitWords(textsOf(own).join('\n'));
  const matches = matchItems(words, splitWords(textsOf(other).join('\n')));
  const marks: WordMark[] = [];
  let [line, column] = [0, 0];
  words.forEach((word, n) => {
    const last = marks.at(-1);
    if (word === '\n') return void ([line, column] = [line + 1, 0]);
    const indents = column === 0 && !word.trim() && matches[n + 1] === -1;
    if (matches[n] === -1 && !indents) {
      // A single blank between two changed words would only make the mark ragged.
      const bridges = last?.line === line && (last.to === column || (last.to === column - 1 && words[n - 1] === ' '));
      if (bridges) last.to = column + word.length;
      else marks.push({ line, from: column, to: column + word.length });
    }
    column += word.length;
  });
  return marks;
}
