import { sure } from '../refusals/refusal';
import { bom, type Line, retype, spellLines, type Splice, splitLines, textsOf, withoutBom } from '../text/lines';
import { differences } from '../text/match';
import { mapVersions, type Region, type Version, versions, type Versions } from './region';
import { mergeSimply } from './simple';

export const choices = ['placed', 'applied', 'placed-first', 'applied-first', 'neither'] as const;
export type Choice = (typeof choices)[number];

/** `suggested` is on show and waits for the user's yes, so like `open` it does not count as decided. */
export const decisions = [...choices, 'open', 'suggested', 'simple', 'typed', 'earlier'] as const;
export type Decision = (typeof decisions)[number];

export interface Block {
  readonly region: Region;
  readonly sides: Versions<readonly Line[]>;
  /** What the result has here now. */
  readonly lines: readonly Line[];
  /** Of meaning only for a conflict. */
  readonly decision: Decision;
  /** What an undecided conflict held when typing began in it. */
  readonly untyped?: Pick<Block, 'lines' | 'decision'>;
}

/** A file being merged, as an immutable value. Its blocks' lines, end to end, are the editor's lines; never none. */
export interface MergeDocument {
  readonly blocks: readonly Block[];
  readonly hasBom: boolean;
}

/** An edit as an editor reports it. Lines and columns count from 0. */
export interface TextEdit {
  startLine: number;
  startColumn: number;
  endLine: number;
  endColumn: number;
  text: string;
}

/** Until it is decided, a conflict holds the common original. */
export function openDocument(given: readonly Region[]): MergeDocument {
  const last = given.at(-1);
  // The empty line after the last newline belongs to a change only if that newline is part of what changed.
  const ownsEnd = last && (last.kind === 'same' || versions.some((version) => /[^\n]$/.test(last[version])));
  const regions: readonly Region[] = ownsEnd ? given : [...given, { kind: 'same', text: '' }];
  const blocks = regions.map((region, index): Block => {
    const split = (text: string): Line[] => linesAt(index, regions.length, text);
    const lines = split(startingText(region));
    const sides = mapVersions((version) => (region.kind === 'same' ? lines : split(region[version])));
    return { region, sides, lines, decision: 'open' };
  });
  return { blocks, hasBom: startingText(sure(regions[0], 'region')).startsWith(bom) };
}

function startingText(region: Region): string {
  return region.kind === 'conflict' ? region.base : region.text;
}

function linesAt(index: number, blocks: number, text: string): Line[] {
  const lines = splitLines(index === 0 ? withoutBom(text) : text);
  return index === blocks - 1 ? lines : withoutEmptyEnd(lines);
}

export function withoutEmptyEnd(lines: readonly Line[]): Line[] {
  return lines.filter((line) => line.text || line.eol);
}

export function resultLines(document: MergeDocument): Line[] {
  return new Array<Line>().concat(...document.blocks.map((block) => block.lines));
}

/** The result, block by block, with its true line endings and byte-order mark. */
export function blockTexts(document: MergeDocument): string[] {
  const spelled = spellLines(resultLines(document));
  let at = 0;
  return document.blocks.map(
    ({ lines }, index) =>
      (index === 0 && document.hasBom ? bom : '') + spelled.slice(at, (at += lines.length)).join(''),
  );
}

export function conflictIndexes(document: MergeDocument): number[] {
  return document.blocks.flatMap((block, index) => (block.region.kind === 'conflict' ? [index] : []));
}

export function isUndecided({ region, decision }: Block): boolean {
  return region.kind === 'conflict' && (decision === 'open' || decision === 'suggested');
}

function withBlock(document: MergeDocument, index: number, change: Partial<Block>, hasBom: boolean): MergeDocument {
  const blocks = document.blocks.map((block, n) => (n === index ? { ...block, ...change } : block));
  return { blocks: neverEmpty(blocks), hasBom: index === 0 ? hasBom : document.hasBom };
}

function neverEmpty(blocks: Block[]): Block[] {
  if (blocks.some((block) => block.lines.length)) return blocks;
  return blocks.map((block, n) => (n === blocks.length - 1 ? { ...block, lines: splitLines('') } : block));
}

const taken: Record<Choice | 'open', Version[]> = {
  placed: ['placed'],
  applied: ['applied'],
  'placed-first': ['placed', 'applied'],
  'applied-first': ['applied', 'placed'],
  neither: ['base'],
  open: ['base'],
};

export function choose(document: MergeDocument, index: number, decision: Choice | 'open'): MergeDocument {
  const { region, sides } = sure(document.blocks[index], 'block');
  if (region.kind !== 'conflict') return document;
  const order = taken[decision];
  const lines = order.flatMap((version, n) =>
    n < order.length - 1 ? withoutEmptyEnd(sides[version]) : sides[version],
  );
  const hasBom = order.some((version) => region[version].startsWith(bom));
  return withBlock(document, index, { lines, decision }, hasBom);
}

/** Decides a conflict with some of its sides' lines, in the order given. */
export function takeLines(document: MergeDocument, index: number, picked: readonly Line[]): MergeDocument {
  const { region } = sure(document.blocks[index], 'block');
  if (region.kind !== 'conflict') return document;
  // At the end of the file, a final newline is an empty line after it.
  const endsWithNewline = index === document.blocks.length - 1 && picked.at(-1)?.eol !== '';
  const lines = endsWithNewline ? [...picked, ...splitLines('')] : picked;
  return withBlock(
    document,
    index,
    { lines, decision: 'typed' },
    region.placed.startsWith(bom) || region.applied.startsWith(bom),
  );
}

export function chooseEverywhere(document: MergeDocument, choice: Choice): MergeDocument {
  return conflictIndexes(document).reduce((chosen, index) => choose(chosen, index, choice), document);
}

/** Puts exact text, with its own line endings, into a block. */
export function fill(document: MergeDocument, index: number, text: string, decision: Decision): MergeDocument {
  const lines = linesAt(index, document.blocks.length, text);
  return withBlock(document, index, { lines, decision }, text.startsWith(bom));
}

export function decide(document: MergeDocument, index: number, decision: Decision): MergeDocument {
  return withBlock(document, index, { decision }, document.hasBom);
}

const suggestions = new WeakMap<Region, string | null>();

export function suggestionFor({ region, decision }: Block): string | null {
  if (region.kind !== 'conflict' || decision !== 'open') return null;
  if (!suggestions.has(region)) suggestions.set(region, mergeSimply(region));
  return suggestions.get(region) ?? null;
}

export function suggest(document: MergeDocument): MergeDocument {
  return document.blocks.reduce((result, block, index) => {
    const text = suggestionFor(block);
    return text === null ? result : fill(result, index, text, 'suggested');
  }, document);
}

export function acceptSuggestions(document: MergeDocument): MergeDocument {
  const accept = (block: Block): Block => (block.decision === 'suggested' ? { ...block, decision: 'simple' } : block);
  return { ...document, blocks: document.blocks.map(accept) };
}

export function applyEdit(document: MergeDocument, edit: TextEdit): MergeDocument {
  const lines = resultLines(document);
  const before = sure(lines[edit.startLine], 'first edited line').text.slice(0, edit.startColumn);
  const after = sure(lines[edit.endLine], 'last edited line').text.slice(edit.endColumn);
  const texts = textsOf(splitLines(before + edit.text + after));
  const splices = retype(lines, edit.startLine, edit.endLine + 1, texts);
  return splices.reduceRight((edited, splice) => applySplice(edited, splice, edit.startLine), document);
}

/** Makes the result exactly `text`, with every conflict decided: for an answer that was given before. */
export function adopt(document: MergeDocument, text: string): MergeDocument {
  const start = conflictIndexes(document).reduce((result, index) => decide(result, index, 'earlier'), document);
  const wanted = splitLines(withoutBom(text));
  const spell = (lines: Line[]): string[] => lines.map((line) => line.text + line.eol);
  const adopted = differences(spell(resultLines(start)), spell(wanted)).reduceRight(
    (result, { aStart, aEnd, bStart, bEnd }) =>
      applySplice(result, { start: aStart, count: aEnd - aStart, lines: wanted.slice(bStart, bEnd) }, null),
    start,
  );
  return { ...adopted, hasBom: text.startsWith(bom) };
}

/** `typedAt` is the line that the cursor was on, or null where nobody typed. */
function applySplice(document: MergeDocument, splice: Splice, typedAt: number | null): MergeDocument {
  const end = splice.start + splice.count;
  let at = 0;
  const spans = document.blocks.map((block) => ({ block, from: at, to: (at += block.lines.length) }));
  // New lines on a boundary could go to either block. An empty conflict can be typed into in no other way.
  const touching = spans.filter(({ from, to }) => from <= splice.start && splice.start <= to);
  const conflict = touching.find(({ block }) => block.region.kind === 'conflict');
  const holding = (line: number): (typeof spans)[number] | undefined =>
    touching.find(({ from, to }) => from <= line && line < to);
  const claims = conflict && (typedAt === null ? !splice.count : !splice.count && conflict.from === conflict.to);
  const home = claims ? conflict : (holding(splice.count ? splice.start : (typedAt ?? splice.start)) ?? touching[0]);
  const blocks = spans.map((span): Block => {
    const { block, from, to } = span;
    const added = span === home ? splice.lines : [];
    if (!added.length && Math.min(end, to) <= Math.max(splice.start, from)) return block;
    const kept = block.lines.slice(0, Math.max(0, splice.start - from));
    const lines = kept.concat(added, block.lines.slice(Math.max(0, end - from)));
    return typedAt === null ? { ...block, lines } : typedInto(block, lines);
  });
  return { ...document, blocks };
}

/** Typing decides a conflict, unless it comes to nothing. */
function typedInto(block: Block, lines: readonly Line[]): Block {
  if (block.region.kind !== 'conflict') return { ...block, lines, decision: 'typed' };
  const { decision } = block;
  const untyped: Block['untyped'] = isUndecided(block)
    ? { lines: block.lines, decision }
    : (block.untyped ?? { lines: block.sides.base, decision: 'open' });
  const isAsBefore =
    lines.length === untyped.lines.length && lines.every(({ text }, n) => text === untyped.lines[n]?.text);
  return { ...block, lines, untyped, decision: isAsBefore ? untyped.decision : 'typed' };
}

/** The numbers of the lines that look like conflict markers and that no version of the file has. */
export function typedMarkers(document: MergeDocument): number[] {
  const isMarker = (text: string): boolean => /^([<|=>])\1{6}(?: |$)|^([<>])\2{7,} [^\s<>]/.test(text);
  const known = new Set(
    document.blocks.flatMap(({ sides }) => versions.flatMap((version) => textsOf(sides[version]).filter(isMarker))),
  );
  return resultLines(document).flatMap(({ text }, n) => (isMarker(text) && !known.has(text) ? [n + 1] : []));
}
