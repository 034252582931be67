import { matchItems } from './match';

export interface Ignored {
  whiteSpace: boolean;
  lineEndings: boolean;
}

export interface DiffOptions extends Ignored {
  /** `auto` is side by side where there is room. */
  layout: 'auto' | 'side' | 'inline';
  wraps: boolean;
}

/** Two texts as a diff viewer is to get them: lines that differ only in what is ignored are the same in both. */
export function textsToCompare(before: string, after: string, ignored: Ignored): [string, string] {
  const linesOf = (text: string): string[] => text.replace(/\r\n?/g, ignored.lineEndings ? '\n' : '␍\n').split('\n');
  const [old, now] = [linesOf(before), linesOf(after)];
  const bare = (lines: string[]): string[] => lines.map((line) => line.replace(/\s+/g, ''));
  if (ignored.whiteSpace) matchItems(bare(old), bare(now)).forEach((match, n) => (old[n] = now[match] ?? old[n] ?? ''));
  return [old.join('\n'), now.join('\n')];
}
