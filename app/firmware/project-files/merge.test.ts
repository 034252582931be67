import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  mplabPath,
  plainSettings,
  projectFile,
  type ProjectPath,
  projectPaths,
  type Settings,
} from '../../../e2e/repos/project-files';
import { seeded } from '../../../e2e/repos/seeded';
import { projectKindOf } from '../../model/projects/kinds';
import { type Choices, openQuestions } from '../../model/projects/settings';
import { type Item, Unreadable } from './item';
import { compareProjects, faultOfProject, mergeProject, type ProjectMerge } from './merge';
import { formats, readProject } from './read';

type Text = string | Buffer;
const attempt = (path: string, [base, placed, applied]: Text[], choices?: Choices) =>
  mergeProject(path, { base: Buffer.from(base), placed: Buffer.from(placed), applied: Buffer.from(applied) }, choices);

function merged(path: string, texts: Text[], choices?: Choices): ProjectMerge {
  const result = attempt(path, texts, choices);
  if ('reason' in result) throw new Error(result.reason);
  return result;
}

const versionsOf = (path: ProjectPath, ...all: Partial<Settings>[]) => all.map((each) => projectFile(path, each));
const questions = (path: string, texts: Text[]) =>
  openQuestions(merged(path, texts).rows).map(({ label, values }) => [label, values.placed, values.applied]);
/** Any choice makes the merge write the file out, even where it could hand back a side. */
const written: Choices = { none: 'placed' };

// Each list is in this order on every side, so the right result is known.
const pool = {
  files: ['a.c', 'b.c', 'lib/c.c', 'd.c'],
  macros: ['A', 'B=1', 'C'],
  includes: ['inc', 'lib', 'hal/inc'],
};
const lists = ['files', 'macros', 'includes'] as const;
const settings = fc.record({
  files: fc.subarray(pool.files).map((files) => ['main.c', ...files]),
  macros: fc.subarray(pool.macros),
  includes: fc.subarray(pool.includes),
  level: fc.constantFrom('0', '1', 's'),
  own: fc.constantFrom('1', '2', '3'),
});

describe.each(projectPaths)('%s', (path) => {
  /** Leaves out orders that the sides' own do not fix. */
  const differences = (a: Text, b: Text) =>
    compareProjects(path, Buffer.from(a), Buffer.from(b)).filter(
      ({ verdict, id }) => verdict !== 'own' && !id.endsWith('#order'),
    );

  test('an unchanged side gives the other, byte for byte', () => {
    const property = fc.property(settings, settings, fc.boolean(), (a, b, crlf) => {
      const [base, side] = versionsOf(path, a, b).map((text) => (crlf ? text.replaceAll('\n', '\r\n') : text));
      for (const texts of [
        [base, base, side],
        [base, side, base],
        [base, side, side],
      ])
        expect(String(merged(path, texts, written).bytes)).toBe(side);
    });
    fc.assert(property, seeded(60));
  });

  test('both sides’ changes are kept, in either order, once, and only two values for one setting are asked', () => {
    const property = fc.property(settings, settings, settings, (base, here, there) => {
      const [original, placed, applied] = versionsOf(path, base, here, there);
      const result = merged(path, [original, placed, applied]);
      const swapped = merged(path, [original, applied, placed]);
      const isClash = new Set([base.level, here.level, there.level]).size === 3 && path !== 'p.uvoptx';
      expect([openQuestions(result.rows).length, openQuestions(swapped.rows).length]).toEqual([+isClash, +isClash]);
      if (!result.bytes || !swapped.bytes) return;

      const wanted = { ...plainSettings, level: here.level === base.level ? there.level : here.level };
      for (const list of lists) {
        const has = (side: Settings, item: string): boolean => side[list].includes(item);
        wanted[list] = ['main.c', ...pool[list]].filter((item) =>
          has(has(here, item) === has(base, item) ? there : here, item),
        );
      }
      expect(faultOfProject(path, result.bytes)).toBeNull();
      expect(differences(projectFile(path, wanted), result.bytes)).toEqual([]);
      expect(differences(swapped.bytes, result.bytes)).toEqual([]);
      expect(String(merged(path, [original, result.bytes, applied], written).bytes)).toBe(String(result.bytes));
    });
    fc.assert(property, seeded(100));
  });

  test('a damaged file is read back exactly or refused with a reason, and never merges into a malformed one', () => {
    const format = formats[projectKindOf(path)!];
    const bare = (item: Item): Item => ({ ...item, source: undefined, children: item.children.map(bare) });
    const pieces = [
      '<',
      '>',
      '"',
      "'",
      '&',
      '&amp;',
      '=',
      '\n',
      '\r',
      ' ',
      '\\',
      'é',
      '\u{1f600}',
      '<a/>',
      '<a>x</a>',
      '<!-- > -->',
      '<![CDATA[<]]>',
      '<?p ?>',
      ' b="1"',
    ];
    const damage = fc.array(fc.tuple(fc.nat(), fc.nat(2), fc.constantFrom('', ...pieces)), { maxLength: 2 });
    const damaged = fc
      .tuple(settings, damage)
      .map(([drawn, cuts]) =>
        cuts.reduce(
          (text, [n, length, piece]) => text.slice(0, n % text.length) + piece + text.slice((n % text.length) + length),
          projectFile(path, drawn).replace('\ufeff', ''),
        ),
      );
    const property = fc.property(damaged, damaged, damaged, (...texts) => {
      for (const text of texts) {
        try {
          const file = readProject(format, text);
          expect(format.syntax.write(path === 'p.ioc' ? file : bare(file))).toBe(text);
        } catch (error) {
          if (!(error instanceof Unreadable)) throw error;
        }
      }
      const result = attempt(path, texts);
      if ('bytes' in result && result.bytes) expect(faultOfProject(path, result.bytes)).toBeNull();
    });
    fc.assert(property, seeded(150));
  });
});

test.each(['p.uvoptx', 'p.ioc', 'p.uvprojx', 'p.cproj', 'p.ewp', mplabPath] as const)(
  'files that both sides add to %s are numbered, counted and indented as the IDE would',
  (path) => {
    const texts = versionsOf(path, {}, { files: ['main.c', 'b.c'], own: '2' }, { files: ['main.c', 'a.c'], own: '3' });
    const wanted = projectFile(path, { files: ['main.c', 'b.c', 'a.c'], own: '2' });
    expect(String(merged(path, texts).bytes).replaceAll('<TopLine>3', '<TopLine>2')).toBe(wanted);
  },
);

test('the encoding, the line endings and the byte-order mark stay, or follow the side that changed them', () => {
  const texts = versionsOf(
    mplabPath,
    { files: ['é.c'] },
    { files: ['é.c', 'a.c'] },
    { files: ['é.c', 'ü.c'] },
    { files: ['é.c', 'a.c', 'ü.c'] },
  );
  const crlf = (text: string) => text.replaceAll('\n', '\r\n');
  for (const save of [(text) => Buffer.from(crlf(text), 'latin1'), (text) => Buffer.from(`\ufeff${text}`, 'utf16le')])
    expect(merged(mplabPath, texts.map(save)).bytes).toEqual(save(texts[3]));
  expect(String(merged(mplabPath, [texts[0], texts[1], `\ufeff${crlf(texts[2])}`]).bytes)).toBe(
    `\ufeff${crlf(texts[3])}`,
  );
});

describe('it asks about', () => {
  test('two values for one macro', () => {
    const texts = versionsOf('p.uvprojx', {}, { macros: ['F=1'] }, { macros: ['NDEBUG', 'F=2'] });
    expect(questions('p.uvprojx', texts)).toEqual([['Define', 'F=1', 'F=2']]);
  });

  test('two new orders of the include folders', () => {
    const texts = versionsOf(mplabPath, ...['abc', 'bac', 'acb'].map((order) => ({ includes: [...order] })));
    expect(questions(mplabPath, texts)).toEqual([['Order of include folders', 'b, a, c', 'a, c, b']]);
  });

  test('a change to what the other side removed', () => {
    const [base, applied] = versionsOf(mplabPath, {}, { level: 's' });
    expect(questions(mplabPath, [base, base.replace(/<conf [^]*<\/conf>/, ''), applied])).toEqual([
      ['Configurations', null, 'default; now Optimisation level: s'],
    ]);
  });

  test('a file that one side moved and the other removed, or moved elsewhere', () => {
    const listing = (...paths: string[]) => ({ files: ['main.c', ...paths] });
    const texts = versionsOf('p.ewp', listing('a.c'), listing('lib/a.c'), listing('hal/a.c'), listing());
    const [{ id }] = openQuestions(merged('p.ewp', texts).rows);
    expect(String(merged('p.ewp', texts, { [id]: 'applied' }).bytes)).toBe(texts[2]);
    expect(questions('p.ewp', [texts[0], texts[1], texts[3]])).toEqual([['Where a.c is listed', 'lib\\a.c', null]]);
  });

  test('a pin that has a different job on each side, as a whole', () => {
    const pin = (...lines: string[]) => `Mcu.Pin0=PA0\nMcu.PinsNb=1\n${lines.map((line) => `PA0.${line}\n`).join('')}`;
    const texts = ['Mcu.PinsNb=0\n', pin('GPIO_Label=LED', 'Signal=GPIO_Output'), pin('Mode=IN0', 'Signal=ADC1_IN0')];
    const [{ id }, ...others] = openQuestions(merged('p.ioc', texts).rows);
    expect([String(merged('p.ioc', texts, { [id]: 'applied' }).bytes), others]).toEqual([texts[2], []]);
  });
});

test('a change that needed no question can be left out', () => {
  const texts = versionsOf(mplabPath, {}, { level: 's' }, { macros: ['NDEBUG', 'A', 'B'] });
  const { id } = merged(mplabPath, texts).rows.find(({ values }) => values.applied === 'A')!;
  expect(String(merged(mplabPath, texts, { [id]: 'placed' }).bytes)).toBe(
    projectFile(mplabPath, { level: 's', macros: ['NDEBUG', 'B'] }),
  );
});

test('two sides that take the same DMA stream are left to the text', () => {
  const texts = versionsOf('p.ioc', {}, { files: ['main.c', 'a'] }, { files: ['main.c', 'b'] });
  expect(
    attempt(
      'p.ioc',
      texts.map((text) => text.replace(/DMA_[ab]/, 'DMA1')),
    ),
  ).toEqual({
    reason: 'The two sides’ changes do not go together: two DMA requests use DMA1.',
  });
});

test('a new use of a configuration or target that the other side renamed is left to the text', () => {
  const iar = (name: string, own = ''): string =>
    `<project><configuration><name>${name}</name></configuration><file><name>a.c</name>${own}</file></project>`;
  const keil = (name: string, own = ''): string =>
    `<Project><Targets><Target><TargetName>${name}</TargetName></Target></Targets><RTE>${own}</RTE></Project>`;
  for (const [path, project, use] of [
    ['p.ewp', iar, '<excluded><configuration>Debug</configuration></excluded>'],
    ['p.ewp', iar, '<configuration><name>Debug</name></configuration>'],
    ['p.uvprojx', keil, '<component Cgroup="DSP"><targetInfo name="Debug"/></component>'],
  ] as const)
    expect(attempt(path, [project('Debug'), project('Board'), project('Debug', use)])).toEqual({
      reason: expect.stringContaining('Debug, which is gone'),
    });
});

test('a word that a setting repeats counts each time', () => {
  const project = (...words: string[]): string =>
    `<project><configuration><option>${words.map((word) => `<state>${word}</state>`).join('')}</option></configuration></project>`;
  const texts = [project('--keep', 'a'), project('--keep', 'a', 'b'), project('--keep', 'a', '--keep', 'b')];
  expect(questions('p.ewp', texts)).toHaveLength(1);
});

test.each(
  Object.entries({
    'conflict markers': `<<<<<<< HEAD\n${projectFile(mplabPath)}`,
    'document type': '<!DOCTYPE a [<!ENTITY b "c">]><configurationDescriptor>&b;</configurationDescriptor>',
    'undefined entity': '<configurationDescriptor>&b;</configurationDescriptor>',
    'levels deep': '<a>'.repeat(100_000),
    'larger than': ' '.repeat(9 << 20),
    'too long': projectFile(mplabPath, { level: 'x'.repeat(200_000) }),
    'too many': projectFile(mplabPath, { files: Array(20_000).fill('a.c') }),
    'not laid out': '<other/>',
  }),
)('a version is left to the text, with the reason: %s', (reason, text) => {
  expect(attempt(mplabPath, [...versionsOf(mplabPath, {}, { level: '1' }), text])).toEqual({
    reason: expect.stringMatching(`^The version being applied .*${reason}`),
  });
});

describe('it needs no choice for', () => {
  /** In both orders. */
  function expectSettled(path: string, [base, here, there, wanted]: string[]): void {
    expect(new Set([base, here, there]).size).toBe(3);
    expect(String(merged(path, [base, here, there]).bytes)).toBe(wanted);
    expect(String(merged(path, [base, there, here]).bytes)).toBe(wanted);
  }
  const group = (name: string, ...files: string[]): string =>
    `<group><name>${name}</name>${files.map((file) => `<file><name>${file}</name></file>`).join('')}</group>`;
  const configuration = (name: string, options: Record<string, number> = {}): string =>
    `<configuration><name>${name}</name>${Object.entries(options)
      .map(([key, state]) => `<option><name>${key}</name><state>${state}</state></option>`)
      .join('')}</configuration>`;
  const iar = (...parts: string[]): string => `<project>${configuration('Debug')}${parts.join('')}</project>`;

  test('a group or a configuration that one side renamed and the other changed', () => {
    expectSettled('p.ewp', [
      iar(group('old', 'a', 'b', 'c')),
      iar(group('new', 'a', 'b')),
      iar(group('old', 'a', 'b', 'c', 'd')),
      iar(group('new', 'a', 'b', 'd')),
    ]);
    const [base, changed] = versionsOf(mplabPath, {}, { level: 's' });
    const renamed = (text: string) => text.replace('name="default"', 'name="board"');
    expectSettled(mplabPath, [base, renamed(base), changed, renamed(changed)]);
  });

  test('but does for a group that another took the place of, or that has two new names', () => {
    const base = iar(group('old', 'a', 'b'));
    expect(questions('p.ewp', [base, iar(group('new', 'a', 'x')), iar(group('old', 'a', 'b', 'c'))])).toMatchObject([
      ['Groups', null, expect.stringContaining('with c')],
    ]);
    expect(questions('p.ewp', [base, iar(group('x', 'a', 'b')), iar(group('y', 'a', 'b'))])).toEqual([
      ['Name', 'x', 'y'],
    ]);
  });

  test('two spellings of one path, where the IDE takes them for one', () => {
    const here = { files: ['main.c', 'lib/A.c'], includes: ['Inc/'] };
    for (const path of ['p.uvprojx', 'p.ewp', 'p.cproj'] as const) {
      const texts = versionsOf(path, { includes: [] }, here, { files: ['main.c', 'LIB/a.c'], includes: ['inc'] });
      expect(String(merged(path, texts).bytes)).toBe(texts[1]);
    }
    const texts = versionsOf(mplabPath, ...[[], ['Inc/'], ['inc', 'Inc']].map((includes) => ({ includes })));
    expect(String(merged(mplabPath, texts).bytes)).toBe(projectFile(mplabPath, { includes: ['inc', 'Inc/'] }));
  });

  test('a removed configuration to which a newer IDE only added its defaults', () => {
    const project = (...configurations: string[]) => `<project>${configurations.join('')}</project>`;
    const [debug, release] = [configuration('Debug', { Old: 0 }), configuration('Release', { Old: 0 })];
    const upgraded = (state: number) =>
      project(configuration('Debug', { Mpu: 1 }), configuration('Release', { Mpu: state }));
    const texts = [project(debug, release), project(debug)];
    expectSettled('p.ewp', [...texts, upgraded(1), project(configuration('Debug', { Mpu: 1 }))]);
    expect(questions('p.ewp', [...texts, upgraded(0)])).toHaveLength(1);
  });

  test('what an earlier merge by lines left twice', () => {
    expectSettled('p.ewp', [
      iar(group('g', 'a', 'b')),
      iar(group('g', 'a', 'b', 'b')),
      iar(group('g', 'a')),
      iar(group('g', 'a')),
    ]);
    const folders = (...lists: string[]): string =>
      `<cproject>${lists.map((list) => `<entry excluding="${list}" kind="sourcePath" name=""/>`).join('')}</cproject>`;
    expectSettled('.cproject', [folders('x|y', 'a|b'), folders('a|b|c'), folders('x|y', 'b'), folders('b|c')]);
  });

  test('an entry in an Eclipse list whose type the other side dropped while it was empty', () => {
    const option = (rest: string): string => `<cproject><option superClass="libs"${rest}</option></cproject>`;
    const entry = '<listOptionValue value="m"/>';
    expectSettled(
      '.cproject',
      [' valueType="libs">', ' name="L">', ` valueType="libs">${entry}`, ` name="L" valueType="libs">${entry}`].map(
        option,
      ),
    );
  });

  test('but not an empty value against another, or against its removal', () => {
    const project = (value: string | null): string =>
      `<cproject><tool superClass="cc">${value === null ? '' : `<option superClass="flags" value="${value}"/>`}</tool></cproject>`;
    expect(questions('.cproject', [null, '', '-g'].map(project))).toHaveLength(1);
    expect(questions('.cproject', ['-g', '', null].map(project))).toHaveLength(1);
  });

  test('a new compiler in Code Composer Studio, whose ids the other side’s options take', () => {
    const project = (version: string, ...options: string[]): string => {
      const id = `com.ti.ccstudio.buildDefinitions.MSP430_${version}`;
      const compiler = `<option superClass="core.OPT_CODEGEN_VERSION" value="${version}.1"/>`;
      const own = options.map((name) => `<option superClass="${id}.${name}" value="${id}.${name}.on"/>`).join('');
      return `<cproject><cconfiguration id="c"><toolChain superClass="${id}.chain">${compiler}<tool superClass="${id}.cc">${own}</tool></toolChain></cconfiguration></cproject>`;
    };
    expectSettled('.cproject', [
      project('16.9', 'A'),
      project('18.1', 'A'),
      project('16.9', 'B'),
      project('18.1', 'B'),
    ]);
  });
});
