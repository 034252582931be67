import { sectionTitles } from '../../../app/model/cleanup/describe';
import { together } from '../../../app/model/cleanup/spans';
import type { Diagnosis, EndingsReport, Finding, Lifetime, PathLife } from '../../../app/model/cleanup/types';
import { isWithin } from '../../../app/model/git/paths';
import { literalPattern, matcher } from '../../../app/model/git/patterns';
import { behaviourOf, isCleanup, rulesOf } from '../../../app/model/rules/kinds';
import type { Words } from '../../../app/model/rules/kinds/kind';
import type { CleanupRule, Rule } from '../../../app/model/rules/schema';
import { showBytes } from '../../../app/model/text/bytes';
import { count } from '../../../app/model/text/show';
import { isTicked, ownRules, removedBy, type RuleEdit, setRule, tick } from './rule-edits';

export type Tone = Words['tone'];

export interface FileLine extends Lifetime {
  path: string;
  note: string;
  /** Why it has its verdict, for a file that has one. */
  reason?: string;
}

/** A row of the lifetime map. */
export interface Item {
  kind: 'item';
  key: string;
  title: string;
  /** Whether the title is words, not a path. */
  prose?: boolean;
  why: string;
  tone: Tone;
  life: Lifetime;
  figure: string;
  files: FileLine[];
  /** With what a click on it does. */
  check?: { checked: boolean; toggle: RuleEdit };
  /** The file that "View" shows. */
  view?: string;
  /** The one file that the row stands for, where the user has to decide on it. */
  glimpse?: string;
  deletion?: RuleEdit;
}

export type Row =
  | Item
  | { kind: 'heading'; key: string; title: string; note?: string }
  | { kind: 'file'; key: string; file: FileLine; tone: Tone }
  | { kind: 'ways' | 'placement'; key: string };

const notes: Record<Finding['section'], string | undefined> = {
  remove: 'the files stay on your disk',
  unsure: 'tick to remove',
  kept: 'tick to remove anyway',
  rename: 'tick to give it one name throughout',
};

const titled = (title: string, note: string | undefined, rows: Row[]): Row[] =>
  rows.length ? [{ kind: 'heading', key: title, title, note }, ...rows] : [];

/** The part of a row that says which files it is about. */
function about(lives: readonly PathLife[]): Pick<Item, 'life' | 'figure' | 'files'> {
  const bytes = lives.reduce((sum, life) => sum + life.bytes, 0);
  return {
    life: together(lives),
    figure: lives.length ? `${count(lives.length, 'file')} · ${showBytes(bytes)}` : 'no match',
    files: lives.map((life) => ({ ...life, note: showBytes(life.bytes) })),
  };
}

export function mapRows(diagnosis: Diagnosis, endings: EndingsReport | null, rules: readonly Rule[]): Row[] {
  const lives = new Map(diagnosis.paths.map((life) => [life.path, life]));
  const goes = removedBy(rules);
  // One file's corrected verdict shows in that file's own row. A new row above would move the list under the pointer.
  const judged = new Set(
    diagnosis.findings.flatMap(({ section, paths }) => (section === 'rename' ? [] : paths.map(literalPattern))),
  );
  const isCorrection = (rule: Rule): boolean =>
    (rule.kind === 'remove' || rule.kind === 'keep') && !rule.range && rule.patterns.every((each) => judged.has(each));
  const section = (name: Finding['section']): Row[] => {
    const items = diagnosis.findings
      .filter((finding) => finding.section === name)
      .map((finding): Item => {
        const { id, title, why, paths } = finding;
        const checked = isTicked(rules, finding);
        const tone = !checked ? 'keep' : name === 'rename' ? 'move' : 'remove';
        const { files, ...rest } = about(paths.flatMap((path) => lives.get(path) ?? []));
        const reasons = new Map(finding.reasons);
        const [only] = paths.length === 1 ? paths : [];
        const others = name === 'rename' ? 0 : paths.filter((path) => goes(path) !== checked).length;
        const but = others ? `${count(others, 'file')} ${checked ? 'kept' : 'removed'} by you · ` : '';
        return {
          kind: 'item',
          key: id,
          title,
          why: but + ((only && reasons.get(only)) || why),
          tone,
          ...rest,
          files: name === 'rename' ? files : files.map((file) => ({ ...file, reason: reasons.get(file.path) ?? why })),
          glimpse: name === 'unsure' ? only : undefined,
          check: { checked, toggle: tick(finding, !checked) },
        };
      });
    return titled(sectionTitles[name], notes[name], items);
  };
  const reports = diagnosis.reports.map(({ id, title, why, items }): Item => {
    const [life, figure] = [together(items), count(items.length, 'file')];
    return { kind: 'item', key: id, title, prose: true, why, tone: 'keep', life, figure, files: items };
  });
  return [
    ...titled(
      'Your own rules',
      undefined,
      ownRules(rules, diagnosis)
        .filter(isCleanup)
        .filter((rule) => !isCorrection(rule))
        .map((rule, n) => ownItem(rule, n, diagnosis)),
    ),
    ...section('remove'),
    ...section('unsure'),
    ...section('kept'),
    ...titled('Line endings', 'the files on your disk keep theirs', endingRows(diagnosis, endings, rules)),
    ...titled('Add to every commit', 'your own lines stay', additionRows(diagnosis, rules)),
    ...section('rename'),
    ...titled('Worth knowing', 'nothing is changed for these', reports),
  ];
}

export function unfold(rows: readonly Row[], open: ReadonlySet<string>): Row[] {
  return rows.flatMap((row): Row[] => {
    if (row.kind !== 'item' || !open.has(row.key)) return [row];
    const { key, files, tone } = row;
    return [row, ...files.map((file): Row => ({ kind: 'file', key: `${key}\0${file.path}`, file, tone }))];
  });
}

function toggling(rules: readonly Rule[], rule: Diagnosis['ignore' | 'lineEndings']): Item['check'] {
  const checked = rules.some(({ kind }) => kind === rule.kind);
  const opening = rules.some((other) => 'lines' in other && other.opening);
  return { checked, toggle: setRule(rule.kind, checked ? null : { ...rule, opening }) };
}

function endingRows(diagnosis: Diagnosis, endings: EndingsReport | null, rules: readonly Rule[]): Row[] {
  const { converted = [], leftAlone = [] } = endings ?? {};
  const check = toggling(rules, diagnosis.lineEndings);
  const today = new Set(diagnosis.paths.flatMap(({ path, current }) => (current ? [path] : [])));
  const main: Item = {
    kind: 'item',
    key: 'line-endings',
    title: converted.length ? `CRLF → LF in ${count(converted.length, 'text file')}` : 'Store text files with LF',
    prose: true,
    why: !endings
      ? 'reading every version of every file…'
      : converted.length
        ? 'so that diffs show only real changes'
        : 'no file needs converting; this keeps it so',
    tone: check?.checked ? 'convert' : 'keep',
    life: together(converted),
    figure: converted.length ? count(converted.length, 'file') : '',
    files: converted.map((file) => ({ ...file, note: today.has(file.path) ? '' : 'gone since' })),
    check,
  };
  const spared: Item = {
    kind: 'item',
    key: 'left-alone',
    title: 'CRLF left alone',
    prose: true,
    why: 'firmware images, and what Git takes for binary',
    tone: 'keep',
    life: together(leftAlone),
    figure: count(leftAlone.length, 'file'),
    files: leftAlone,
  };
  const ways: Row[] = check?.checked ? [{ kind: 'ways', key: 'ways' }] : [];
  return [main, ...ways, ...(leftAlone.length ? [spared] : [])];
}

function additionRows(diagnosis: Diagnosis, rules: readonly Rule[]): Row[] {
  const last = diagnosis.commits.length - 1;
  const has = (path: string): boolean => diagnosis.paths.some((life) => life.path === path && life.current);
  const item = (path: string, why: string, check: Item['check'], first = 0): Item => ({
    kind: 'item',
    key: path,
    title: path,
    why: has(path) ? `yours, plus ${why}` : why,
    tone: check?.checked ? 'add' : 'keep',
    life: { spans: check?.checked ? [[first, last]] : [], changes: [] },
    figure: '',
    files: [],
    check,
    view: check?.checked ? path : undefined,
  });
  const changeOver = rulesOf(rules, 'line-endings').some(({ way }) => way === 'change-over');
  const attributes = toggling(rules, diagnosis.lineEndings);
  const placement: Row[] = rules.some((rule) => 'lines' in rule) ? [{ kind: 'placement', key: 'placement' }] : [];
  return [
    item('.gitignore', 'lines for what is removed or built', toggling(rules, diagnosis.ignore)),
    item('.gitattributes', '* text=auto, and images as binary', attributes, changeOver ? last : 0),
    ...placement,
  ];
}

function ownItem(rule: CleanupRule, n: number, { paths, commits }: Diagnosis): Item {
  const deletion: RuleEdit = (rules) => rules.filter((other) => other !== rule);
  const { words, range, select, move, corrections, messages } = behaviourOf(rule);
  const { subject: title, detail: why, tone } = words;
  const base = {
    kind: 'item',
    key: `own-${n}`,
    title,
    why,
    tone,
    prose: !!(corrections ?? messages ?? select?.largerThan),
    deletion,
  } as const;
  const position = (oid: string | null | undefined, otherwise: number): number =>
    oid ? commits.findIndex((commit) => commit.oid === oid) : otherwise;
  const [first, last] = [position(range?.from, 0), position(range?.to, commits.length - 1)];
  const within = (files: readonly PathLife[]): ReturnType<typeof about> => {
    const { life, ...rest } = about(files);
    const spans = life.spans.map(([a, b]): [number, number] => [Math.max(a, first), Math.min(b, last)]);
    const changes = life.changes.filter((at) => at >= first && at <= last);
    return { ...rest, life: { spans: spans.filter(([a, b]) => a <= b), changes } };
  };
  const throughout = { life: { spans: [[first, last]], changes: [] } satisfies Lifetime, figure: '', files: [] };

  const isLarge = new Set(
    paths.flatMap(({ path, large }) => (large?.some((size) => size > (select?.largerThan ?? Infinity)) ? path : [])),
  );
  const matches = select?.largerThan
    ? (path: string): boolean => isLarge.has(path)
    : select
      ? matcher(select.patterns)
      : move && ((path: string): boolean => isWithin(path, move.from));
  return { ...base, ...(matches ? within(paths.filter(({ path }) => matches(path))) : throughout) };
}
