import type { Block, MergeDocument } from '../../../app/model/conflict/document';
import type { Version } from '../../../app/model/conflict/region';
import { textsOf } from '../../../app/model/text/lines';
import { differences } from '../../../app/model/text/match';

export type Pane = Version | 'result';
type PerPane = Record<Pane, number>;

export const lineHeight = 20;
export const barHeight = 32;
const mostInlineLines = 16;
const foldHeight = 24;
const context = 3;
const leastFolded = 6;

export interface Arrangement {
  /** From left to right. The result alone is the inline layout. */
  panes: readonly Pane[];
  /** Which versions the inline layout shows above each conflict. */
  inline: readonly Version[];
  /** Null when nothing is folded; else the folds that the user opened again. */
  unfolded: ReadonlySet<string> | null;
}

/** A stretch that starts at the same height in every pane. */
export interface Row {
  kind: 'equal' | 'folded' | 'edited' | 'merged' | 'conflict';
  key: string;
  index: number;
  block: Block;
  /** Lines above this row. */
  start: PerPane;
  count: PerPane;
  top: number;
  /** Room above the lines, for buttons. */
  head: number;
  /** The height of the lines, in the pane that has most. */
  body: number;
}

type Part = Pick<Row, 'kind' | 'key' | 'count'>;

export function layOut(document: MergeDocument, { panes, inline, unfolded }: Arrangement): Row[] {
  const rows: Row[] = [];
  let start: PerPane = counts(0, 0);
  let top = 0;
  document.blocks.forEach((block, index) => {
    for (const { kind, key, count } of partsOf(block).flatMap((part) => fold(part, index, unfolded))) {
      const shownAbove = inline.reduce((height, version) => height + inlineHeight(block, version), 0);
      const head = kind === 'conflict' ? barHeight + shownAbove : kind === 'folded' ? foldHeight : 0;
      const body = kind === 'folded' ? 0 : lineHeight * Math.max(...panes.map((pane) => count[pane]));
      rows.push({ kind, key, index, block, start, count, top, head, body });
      top += head + body;
      start = {
        base: start.base + count.base,
        placed: start.placed + count.placed,
        applied: start.applied + count.applied,
        result: start.result + count.result,
      };
    }
  });
  return rows;
}

export function inlineHeight(block: Block, version: Version): number {
  return barHeight + lineHeight * Math.min(block.sides[version].length, mostInlineLines);
}

function counts(sides: number, result: number): PerPane {
  return { base: sides, placed: sides, applied: sides, result };
}

const knownParts = new WeakMap<Block, Part[]>();

function partsOf(block: Block): Part[] {
  let parts = knownParts.get(block);
  if (!parts) knownParts.set(block, (parts = cut(block)));
  return parts;
}

function cut({ region, sides, lines }: Block): Part[] {
  if (region.kind !== 'same') {
    const count = { base: sides.base.length, placed: sides.placed.length, applied: sides.applied.length };
    return [{ kind: region.kind, key: '', count: { ...count, result: lines.length } }];
  }
  const parts: Part[] = [];
  let at = 0;
  const equalUpTo = (end: number): void => {
    if (end > at) parts.push({ kind: 'equal', key: String(at), count: counts(end - at, end - at) });
  };
  for (const edit of lines === sides.placed ? [] : differences(textsOf(sides.placed), textsOf(lines))) {
    equalUpTo(edit.aStart);
    parts.push({ kind: 'edited', key: '', count: counts(edit.aEnd - edit.aStart, edit.bEnd - edit.bStart) });
    at = edit.aEnd;
  }
  equalUpTo(sides.placed.length);
  return parts;
}

function fold(part: Part, index: number, unfolded: Arrangement['unfolded']): Part[] {
  const key = `${index}:${part.key}`;
  const hidden = part.count.result - 2 * context;
  if (part.kind !== 'equal' || !unfolded || unfolded.has(key) || hidden < leastFolded) return [{ ...part, key }];
  return [
    { kind: 'equal', key, count: counts(context, context) },
    { kind: 'folded', key, count: counts(hidden, hidden) },
    { kind: 'equal', key, count: counts(context, context) },
  ];
}
