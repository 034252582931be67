import { isLfsPointer } from '../git/lfs-pointer';
import { Refusal, sure } from '../refusals/refusal';
import { codePages, decoded, inCodePage, inUtf16, inUtf8 } from '../text/byte-strings';
import { globRegex, pythonRegex, templateFault } from '../text/python-regex';

export interface Replacement {
  how: 'literal' | 'glob' | 'regex';
  find: string;
  with: string;
}

export const removedText = '***REMOVED***';

/** Reads git-filter-repo's syntax. A fault names its line and never quotes it, since that may be a secret. */
export function parseReplacements(text: string, source: string): Replacement[] {
  return text.split(/\r\n?|\n/).flatMap((line, n): Replacement[] => {
    const arrow = line.lastIndexOf('==>');
    const [, how = 'literal', find = ''] =
      /^(?:(literal|glob|regex):)?([^]*)$/.exec(arrow < 0 ? line : line.slice(0, arrow)) ?? [];
    if (!find) return [];
    const replacement: Replacement = {
      how: how === 'glob' || how === 'regex' ? how : 'literal',
      find,
      with: arrow < 0 ? removedText : line.slice(arrow + 3),
    };
    const fault = replacementFault(replacement);
    if (!fault) return [replacement];
    throw new Refusal(
      'bad-pattern',
      `Line ${n + 1} of ${source} cannot be used: ${fault}.`,
      'Correct it, or start it with "literal:" to find that very text.',
    );
  });
}

const regexOf = ({ how, find }: Replacement): RegExp => (how === 'glob' ? globRegex : pythonRegex)(inUtf8(find));

export function replacementFault(replacement: Replacement): string | null {
  if (replacement.how === 'literal') return null;
  try {
    return templateFault(replacement.with, regexOf(replacement));
  } catch (error) {
    if (error instanceof SyntaxError) return error.message.replace(/^[^]*: /, '').toLowerCase();
    throw error;
  }
}

export type Pair = [find: string, replacement: string];

/** A list of replacements, ready for text with one character per byte. As in git-filter-repo, literals come first. */
export class Needles {
  readonly expressions: [RegExp, template: string][];
  private readonly literals: Replacement[];
  private readonly utf8: Pair[];
  private readonly utf16: string[];
  private legacy: Pair[] | undefined;

  constructor(list: readonly Replacement[]) {
    this.literals = list.filter(({ how }) => how === 'literal');
    this.utf8 = this.literals.map((each) => [inUtf8(each.find), inUtf8(each.with)]);
    this.utf16 = this.literals.flatMap(({ find }) => [inUtf16(find, 'utf-16le'), inUtf16(find, 'utf-16be')]);
    this.expressions = list.filter(({ how }) => how !== 'literal').map((each) => [regexOf(each), inUtf8(each.with)]);
  }

  /** In a text that is not UTF-8, a literal is also looked for as each old code page spells it. */
  pairsFor(text: string): Pair[] {
    const isAscii = this.utf8.every(([find], n) => find === this.literals[n]?.find);
    if (isAscii || decoded(text, 'utf-8') !== null) return this.utf8;
    return (this.legacy ??= this.literals.flatMap((each, n) => {
      const spellings = new Map([sure(this.utf8[n], 'literal')]);
      for (const page of codePages) {
        const find = inCodePage(each.find, page);
        if (find && !spellings.has(find)) spellings.set(find, inCodePage(each.with, page) ?? inUtf8(each.with));
      }
      return [...spellings];
    }));
  }

  /** Whether bytes that are not text hold one of the literals, or match an expression. */
  areIn(bytes: string, guarded: Guarded): boolean {
    if ([...this.pairsFor(bytes).map(([find]) => find), ...this.utf16].some((find) => bytes.includes(find)))
      return true;
    return this.expressions.length > 0 && guarded(() => this.expressions.some(([regex]) => bytes.search(regex) >= 0));
  }
}

/** Runs an expression, and refuses if that takes too long. */
export type Guarded = <T>(work: () => T) => T;

/** Has `edit` change a file's text, UTF-16 as if it were UTF-8. Null for a file that must not be altered. */
export function editText(bytes: string, edit: (text: string) => string): string | null {
  const order = bytes.startsWith('\xff\xfe') ? 'utf-16le' : bytes.startsWith('\xfe\xff') ? 'utf-16be' : null;
  const wide = order && decoded(bytes, order);
  if (order && wide && !wide.includes('\0')) {
    const edited = decoded(edit(inUtf8(wide.slice(1))), 'utf-8');
    return edited === null ? null : inUtf16(`\ufeff${edited}`, order);
  }
  return bytes.slice(0, 8192).includes('\0') || isLfsPointer(bytes) ? null : edit(bytes);
}
