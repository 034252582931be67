import { bom, keepEndings, withoutBom } from '../text/lines';
import { differences, splitWords, type Difference } from '../text/match';
import { mapVersions, type Versions } from './region';

/**
 * Settles a conflict whose sides changed different words, or of which one changed only white space or line endings.
 * Null for any other. It knows nothing of meaning, so the user must see its result before it counts.
 */
export function mergeSimply(texts: Versions<string>): string | null {
  const plain = mapVersions((version) => withoutBom(texts[version]).replace(/\r\n?/g, '\n'));
  const merged =
    mergeItems(plain, (text) => text.split(/(\n)/)) ?? mergeItems(plain, splitWords) ?? ignoringBlanks(plain);
  if (merged === null) return null;
  const usesCrlf = mapVersions((version) => texts[version].includes('\r\n'));
  const appliedChangedEndings = plain.applied.includes('\n') && usesCrlf.applied !== usesCrlf.base;
  const model = appliedChangedEndings || !plain.placed.includes('\n') ? texts.applied : texts.placed;
  const marked = mapVersions((version) => texts[version].startsWith(bom));
  const wantsBom = marked.placed === marked.base ? marked.applied : marked.placed;
  return (wantsBom ? bom : '') + keepEndings(withoutBom(model), merged);
}

function mergeItems(texts: Versions<string>, split: (text: string) => string[]): string | null {
  const base = split(texts.base);
  const editsOf = (text: string): (Difference & { text: string })[] => {
    const items = split(text);
    return differences(base, items).map((edit) => ({ ...edit, text: items.slice(edit.bStart, edit.bEnd).join('') }));
  };
  const edits = [...editsOf(texts.placed), ...editsOf(texts.applied)].sort((a, b) => a.aStart - b.aStart);
  let merged = '';
  let previous: (typeof edits)[number] | undefined;
  for (const edit of edits) {
    if (previous?.aStart === edit.aStart && previous.aEnd === edit.aEnd && previous.text === edit.text) continue;
    // Edits that merely touch could be joined in either order, or into a new word.
    if (previous && edit.aStart <= previous.aEnd) return null;
    merged += base.slice(previous?.aEnd ?? 0, edit.aStart).join('') + edit.text;
    previous = edit;
  }
  return merged + base.slice(previous?.aEnd ?? 0).join('');
}

function ignoringBlanks(texts: Versions<string>): string | null {
  const words = mapVersions((version) =>
    splitWords(texts[version])
      .filter((word) => word.trim())
      .join(' '),
  );
  if (words.placed === words.applied || words.applied === words.base) return texts.placed;
  return words.placed === words.base ? texts.applied : null;
}
