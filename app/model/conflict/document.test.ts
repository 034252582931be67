import fc from 'fast-check';
import iconv from 'iconv-lite';
import { afterAll, describe, expect, test } from 'vitest';
import { lines, TestRepo } from '../../../e2e/repos/test-repo';
import { mergeFile, resumeFromDisk, textOfUnits } from '../../engine/merge/text-merge';
import { Scratch } from '../../system/scratch';
import { encodeExactly, requireFit } from '../../system/text/encoding';
import { splitLines, textsOf, withoutBom } from '../text/lines';
import { alignPieces } from './align';
import * as merging from './document';
import { blockTexts, openDocument, takeLines } from './document';
import { mapRegion, mapVersions, versions, type Versions } from './region';
import { mergeSimply } from './simple';

const scratch = new Scratch();
afterAll(() => scratch.remove());

async function open(files: Versions<string | Buffer>, onDisk?: string) {
  let merge = await mergeFile(
    scratch,
    mapVersions((version) => Buffer.from(files[version])),
  );
  if (typeof merge === 'string') throw new Error(merge);
  if (onDisk !== undefined) merge = await resumeFromDisk(scratch, merge, Buffer.from(onDisk));
  const { encoding } = merge;
  const regions = alignPieces(merge.pieces, merge.texts).map((r) => mapRegion(r, (u) => textOfUnits(u, encoding)));
  return { document: merging.openDocument(regions), encoding };
}

const textOf = (document: merging.MergeDocument) => merging.blockTexts(document).join('');
const everywhere = (document: merging.MergeDocument, choice: merging.Choice) =>
  textOf(merging.chooseEverywhere(document, choice));
const typeAt = (document: merging.MergeDocument, line: number, column: number, text: string) =>
  merging.applyEdit(document, { startLine: line, startColumn: column, endLine: line, endColumn: column, text });

describe('one side everywhere', () => {
  const alphabets = {
    'utf-8': 'é°\u2028😀',
    'windows-1252': 'é°µ€',
    gbk: '初始化串口',
    shift_jis: 'ソ表を初期化',
    'utf-16le': 'é\u0a0a😀',
    'utf-16be': 'é\u0d0a😀',
  };
  const line = fc.record({
    text: fc.constantFrom('a', 'b', 'c', 'd', 'e', 'f', '', '}', '%', 'x % y', '=======', '<<<<<<< HEAD', '>>>>>>> x'),
    stray: fc.constantFrom('', '', '', '', '', '', '\n', '\r\n', '\r'),
  });
  const edits = fc.array(fc.tuple(fc.nat(14), fc.nat(2), fc.array(line, { maxLength: 2 })), {
    minLength: 1,
    maxLength: 4,
  });
  const ends = fc.record({ bom: fc.boolean(), newline: fc.boolean() });
  const file = fc.record({
    alphabet: fc.constantFrom(...Object.entries(alphabets)),
    eol: fc.constantFrom('\n', '\r\n'),
    lines: fc.array(line, { maxLength: 16, size: 'max' }),
    edits: fc.record({ base: fc.constant([]), placed: edits, applied: edits }),
    ends: fc.record({ base: ends, placed: fc.option(ends, { freq: 2 }), applied: fc.option(ends, { freq: 2 }) }),
  });

  test('is what Git merges with -X ours or -X theirs, byte for byte', async () => {
    const cases = fc.sample(file, { seed: 3, numRuns: Number(process.env.RESPIN_RUNS ?? 100) }).map((sample) => {
      const [encoding, letters] = sample.alphabet;
      const wide = encoding.startsWith('utf-16');
      const texts = mapVersions((version) => {
        const lines = [...sample.lines];
        for (const [at, count, added] of sample.edits[version]) lines.splice(at, count, ...added);
        const { bom, newline } = sample.ends[version] ?? sample.ends.base;
        const text = lines.map(({ text, stray }) => text.replace('%', letters) + (stray || sample.eol)).join('');
        return (wide || (bom && encoding === 'utf-8') ? '\ufeff' : '') + (newline ? text : text.replace(/\r?\n$/, ''));
      });
      return { texts, encoding, forGit: wide ? 'utf-8' : encoding };
    });
    const repo = TestRepo.init();
    for (const version of versions) {
      if (version !== 'base') repo.git('checkout', '-q', '-b', version, 'main');
      repo.commit(
        version,
        Object.fromEntries(cases.map((c, n) => [`f${n}`, iconv.encode(c.texts[version], c.forGit)])),
      );
    }
    const [ours, theirs] = ['ours', 'theirs'].map((option) => {
      const copy = repo.copy();
      copy.git('checkout', '-q', 'placed');
      copy.git('merge', '-X', option, 'applied');
      return copy;
    });
    let conflicting = 0;
    for (const [n, { texts, encoding, forGit }] of cases.entries()) {
      const opened = await open(mapVersions((version) => iconv.encode(texts[version], encoding)));
      if (merging.conflictIndexes(opened.document).length) conflicting++;
      for (const side of ['placed', 'applied'] as const) {
        const pane = opened.document.blocks
          .map(({ region }) => (region.kind === 'same' ? region.text : region[side]))
          .join('');
        expect(encodeExactly(pane, opened.encoding), 'a side pane shows its whole file').toEqual(
          iconv.encode(texts[side], encoding),
        );
      }
      for (const [side, oracle] of [['placed', ours!] as const, ['applied', theirs!] as const]) {
        const gits = iconv.encode(
          iconv.decode(oracle.bytes(['show', `HEAD:f${n}`]), forGit, { stripBOM: false }),
          encoding,
        );
        const own = encodeExactly(everywhere(opened.document, side), opened.encoding);
        expect(own.toString('latin1'), JSON.stringify({ side, texts })).toBe(gits.toString('latin1'));
      }
    }
    expect(conflicting).toBeGreaterThan(cases.length / 2);
  });
});

describe('bytes outside the edit', () => {
  const mixed = (middle: string) => `one\r\ntwo\nlone\rthree\r\n${middle}\r\nfour\r\nfive\n`;

  test('mixed line endings stay, and new lines follow their neighbours', async () => {
    const { document } = await open({ base: mixed('old'), placed: mixed('left'), applied: mixed('right') });
    const typed = typeAt(typeAt(merging.chooseEverywhere(document, 'applied'), 4, 5, '\nnew'), 1, 3, '\nalso');
    expect(textOf(typed)).toBe('one\r\ntwo\nalso\nlone\rthree\r\nright\r\nnew\r\nfour\r\nfive\n');
  });

  test('a conflict on the line with the byte-order mark', async () => {
    const { document } = await open({ base: '\ufeffa\nz\n', placed: '\ufeffb\nz\n', applied: '\ufeffc\nz\n' });
    expect(everywhere(document, 'applied')).toBe('\ufeffc\nz\n');
    expect(everywhere(document, 'applied-first')).toBe('\ufeffc\nb\nz\n');
    expect(textOf(typeAt(document, 0, 0, 'x'))).toBe('\ufeffxa\nz\n');
  });

  test('a last line with no newline', async () => {
    const { document } = await open({ base: 'z\r\na', placed: 'z\r\nb', applied: 'z\r\nc' });
    expect(everywhere(document, 'placed')).toBe('z\r\nb');
    expect(everywhere(document, 'placed-first')).toBe('z\r\nb\r\nc');
  });

  test.each([
    ['Windows-1252', '25 °C, 10 µs'],
    ['GBK', '初始化串口'],
    ['Shift-JIS', 'ポートを初期化する'],
    ['Windows-1251', 'Настройка порта'],
    ['UTF-16LE', '25 °C'],
  ] as const)('%s is readable and is saved as it was', async (name, comment) => {
    const text = (value: string) => `${name === 'UTF-16LE' ? '\ufeff' : ''}// ${comment}\r\n\r\nint a = ${value};\r\n`;
    const { document, encoding } = await open(mapVersions((version) => iconv.encode(text(version), name)));
    expect(encoding).toBe(name);
    expect(merging.resultLines(document)[0]?.text).toBe(`// ${comment}`);
    expect(encodeExactly(everywhere(document, 'applied'), encoding)).toEqual(iconv.encode(text('applied'), name));
  });

  test('a typed character that does not fit is reported with its line', () => {
    expect(() => requireFit('25 °C\r\n10 kΩ\r\n', 'Windows-1252')).toThrow('Line 2 has the character “Ω”');
  });

  test('whatever is typed and chosen, the document reads as the editor does', async () => {
    const { document } = await open({ base: `${mixed('old')}x`, placed: `${mixed('')}y\n`, applied: mixed('b\rc') });
    const action = fc.tuple(fc.nat(), fc.nat(6), fc.constantFrom('', 'q', '\n', 'q\n', '\n\nq', ...merging.choices));
    fc.assert(
      fc.property(fc.array(action), (actions) => {
        let now = document;
        const shown = () => textsOf(merging.resultLines(now)).join('\n');
        for (const [place, length, text] of actions) {
          const choice = merging.choices.find((name) => name === text);
          const before = shown();
          if (choice) now = merging.choose(now, place % now.blocks.length, choice);
          else {
            const start = place % (before.length + 1);
            const [from, to] = [start, start + length].map((offset) => before.slice(0, offset).split('\n'));
            const range = { startLine: from!.length - 1, startColumn: from!.at(-1)!.length };
            now = merging.applyEdit(now, { ...range, endLine: to!.length - 1, endColumn: to!.at(-1)!.length, text });
            expect(shown()).toBe(before.slice(0, start) + text + before.slice(start + length));
          }
          expect(textsOf(splitLines(withoutBom(textOf(now)))).join('\n')).toBe(shown());
          expect(textOf(merging.adopt(document, textOf(now)))).toBe(textOf(now));
        }
      }),
      { seed: 5, numRuns: 500 },
    );
  });
});

describe('deciding', () => {
  const sample = '<<<<<<< HEAD\nmine\n=======\nyours\n>>>>>>> topic\n=======\nnext\u2028line\n';
  const file = (a: string, b: string) => `${sample}${a}\n1\n2\n3\n4\n${b}\n`;

  test('sample markers are content; typed ones are reported', async () => {
    const { document } = await open({ base: file('a', 'x'), placed: file('b', 'x'), applied: file('c', 'y') });
    expect(document.blocks.map((block) => block.region.kind)).toEqual(['same', 'conflict', 'same', 'merged', 'same']);
    expect(everywhere(document, 'placed')).toBe(file('b', 'y'));
    expect(merging.typedMarkers(document)).toEqual([]);
    expect(merging.typedMarkers(typeAt(document, 7, 0, '<<<<<<< mine\n'))).toEqual([8]);
  });

  test('typing decides the conflict that it touches, even an empty one, and no other', async () => {
    const { document } = await open({ base: 'a\nz\n', placed: 'a\nb\nz\n', applied: 'a\nc\nz\n' });
    expect(typeAt(document, 0, 1, '!').blocks.some(merging.isUndecided)).toBe(true);
    expect(typeAt(document, 0, 1, '\n').blocks.some(merging.isUndecided)).toBe(false);
  });

  test('what was fixed on disk stays fixed', async () => {
    const files = { base: file('a', 'x'), placed: file('b', 'y'), applied: file('c', 'z') };
    const { document } = await open(files, file('by hand', '<<<<<<< HEAD\ny\n=======\nz\n>>>>>>> 1234567 (Topic)'));
    expect(merging.conflictIndexes(document)).toHaveLength(1);
    expect(everywhere(document, 'neither')).toBe(file('by hand', 'x'));
  });

  test('committed markers inside a real conflict do not hide it', async () => {
    const files = { base: 'a\n', placed: sample, applied: 'c\n' };
    const { document } = await open(files, `<<<<<<< HEAD\n${sample}=======\nc\n>>>>>>> other\n`);
    expect([everywhere(document, 'placed'), everywhere(document, 'applied')]).toEqual([sample, 'c\n']);
  });

  test('a suggestion does not count until it is accepted', async () => {
    const { document } = await open({ base: 'f(1, 2);\n', placed: 'f(3, 2);\n', applied: 'f(1, 4);\n' });
    const suggested = merging.suggest(document);
    expect(textOf(suggested)).toBe('f(3, 4);\n');
    expect(suggested.blocks.some(merging.isUndecided)).toBe(true);
    expect(merging.acceptSuggestions(suggested).blocks.some(merging.isUndecided)).toBe(false);
  });

  test.each([
    ['line endings', 'a\nb\n', 'a\r\nb\r\n', 'a\nB\nc\n', 'a\r\nB\r\nc\r\n'],
    ['indentation', 'f(a);\n', '\tf(a);\n', 'f(b);\n', '\tf(b);\n'],
    ['spacing', 'a=1;\n', 'a = 1;\n', 'a=2;\n', 'a=2;\n'],
    ['the same word', 'a = 1;\n', 'a = 2;\n', 'a = 3;\n', null],
    ['two additions', '', 'a\n', 'b\n', null],
    ['a deletion and an edit', 'a = 1;\n', '', 'a = 2;\n', null],
  ])('simple conflicts: %s', (_, base, placed, applied, merged) => {
    expect(mergeSimply({ base, placed, applied })).toBe(merged);
  });
});

test('typing a letter and deleting it decides nothing', async () => {
  const { document } = await open({ base: 'a\n', placed: 'b\n', applied: 'c\n' });
  const start = { startLine: 0, startColumn: 0, endLine: 0 };
  const typed = merging.applyEdit(document, { ...start, endColumn: 0, text: 'x' });
  const deleted = merging.applyEdit(typed, { ...start, endColumn: 1, text: '' });
  expect([document, typed, deleted].map(({ blocks }) => blocks.some(merging.isUndecided))).toEqual([true, false, true]);
});

test('conflicts with the same sides each keep their own original when the file is taken up from disk', async () => {
  const side = (name: string) => lines({ 3: name, 10: name, 17: name });
  const marked = '<<<<<<< HEAD\nplaced\n=======\napplied\n>>>>>>> topic';
  const files = { base: lines(), placed: side('placed'), applied: side('applied') };
  const { document } = await open(files, lines({ 3: 'by hand', 10: marked, 17: marked }));
  expect(textOf(document)).toBe(lines({ 3: 'by hand' }));
});

test.each(['\n', '\r\n'])('single lines of both sides keep their endings, at the end of the file too', (eol) => {
  const region = { kind: 'conflict', base: `x${eol}`, placed: `a${eol}b${eol}`, applied: `c${eol}d` } as const;
  const document = openDocument([region]);
  const { placed, applied } = document.blocks[0].sides;
  const taking = (...lines) => blockTexts(takeLines(document, 0, lines)).join('');
  expect([
    taking(placed[1], applied[0]),
    taking(placed[0], applied[1]),
    taking(applied[1], placed[0]),
    taking(),
  ]).toEqual([`b${eol}c${eol}`, `a${eol}d`, `d${eol}a${eol}`, '']);
});
