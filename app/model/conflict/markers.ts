import { gitLines } from '../text/lines';
import { versions, type Hunk, type Piece, type Version, type Versions } from './region';

/** A size that no line of these texts can be mistaken for. */
export function unusedMarkerSize(texts: Versions<string>): number {
  const runs = versions.flatMap((version) => texts[version].match(/^[<|=>]{7,}/gm) ?? []);
  return runs.reduce((size, run) => Math.max(size, run.length + 1), 32);
}

/** Reads a file with Git's conflict markers. A block that one of the `sources` holds too is content, not a conflict. */
export function parseMarkers(marked: string, size: number, sources: Versions<string>): Piece[] {
  const marker = new RegExp(`^(?:([<|>])\\1{${size - 1}}(?: [^\\n]*)?|(=){${size}})\\r?\\n?$`);
  const pieces: Piece[] = [];
  let merged = '';
  let block: { hunk: Hunk; part: Version; text: string } | null = null;
  for (const line of gitLines(marked)) {
    const found = marker.exec(line);
    const sign = found?.[1] ?? found?.[2];
    if (sign === '<') {
      merged += block?.text ?? '';
      block = { hunk: { kind: 'conflict', base: '', placed: '', applied: '' }, part: 'placed', text: '' };
    }
    if (!block) {
      merged += line;
      continue;
    }
    const { hunk, part } = block;
    const text: string = (block.text += line);
    if (sign === '|' && part === 'placed') block.part = 'base';
    else if (sign === '=' && part !== 'applied') block.part = 'applied';
    else if (sign === '>' && part === 'applied') {
      block = null;
      if (versions.some((version) => sources[version].includes(text))) merged += text;
      else {
        if (merged) pieces.push({ kind: 'same', text: merged });
        pieces.push(hunk);
        merged = '';
      }
    } else if (sign !== '<') hunk[part] += line;
  }
  merged += block?.text ?? '';
  const last = pieces.at(-1);
  if (merged) pieces.push({ kind: 'same', text: merged });
  else if (last?.kind === 'conflict') for (const v of versions) last[v] = withOwnEnd(last[v], sources[v]);
  return pieces;
}

// Git ends a last line that had no ending, so that the next marker starts a line.
function withOwnEnd(text: string, source: string): string {
  if (source.endsWith('\n')) return text;
  const lastLine = source.slice(source.lastIndexOf('\n') + 1);
  const added = ['\n', '\r\n'].find((eol) => lastLine && `\n${text}`.endsWith(`\n${lastLine}${eol}`));
  return added ? text.slice(0, -added.length) : text;
}
