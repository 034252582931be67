import { mapVersions, type Version, type Versions } from '../../model/conflict/region';
import { projectKindOf } from '../../model/projects/kinds';
import { type Choices, openQuestions, type SettingRow, type TextOnly } from '../../model/projects/settings';
import { decodeProject, inCommonForm } from './bytes';
import { keyCounterparts } from './counterparts';
import type { Format } from './format';
import { type Item, Unreadable } from './item';
import { withEachFileOnce } from './listed-files';
import { ItemMerger, top } from './merge-items';
import { formats, readProject } from './read';

export interface ProjectMerge {
  rows: SettingRow[];
  /** Null while a question is open. */
  bytes: Buffer | null;
}

const notProject: TextOnly = { reason: 'It is not a project file that Respin knows.' };

const subjects: Versions<string> = {
  base: 'The version before either change',
  placed: 'The version already in place',
  applied: 'The version being applied',
};

/** Merges a project file setting by setting. The original is empty where both sides added the file. */
export function mergeProject(path: string, contents: Versions<Buffer>, choices: Choices = {}): ProjectMerge | TextOnly {
  const kind = projectKindOf(path);
  return kind ? orTextOnly(() => merge(formats[kind], contents, choices, subjects)) : notProject;
}

/** What changed, as rows in which `base` is the old value and `applied` the new. */
export function compareProjects(path: string, before: Buffer, after: Buffer): SettingRow[] | TextOnly {
  const kind = projectKindOf(path);
  if (!kind) return notProject;
  const names = { base: 'The old version', placed: 'The old version', applied: 'The new version' };
  return orTextOnly(() => merge(formats[kind], { base: before, placed: before, applied: after }, {}, names).rows);
}

/** Null if the file can be read. Otherwise the rest of a sentence that starts with "it". */
export function faultOfProject(path: string, content: Buffer): string | null {
  const kind = projectKindOf(path);
  return orTextOnly(() => void (kind && readProject(formats[kind], decodeProject(content).text)))?.reason ?? null;
}

function merge(format: Format, contents: Versions<Buffer>, choices: Choices, names: Versions<string>): ProjectMerge {
  const each = <T>(read: (version: Version) => T): Versions<T> =>
    mapVersions((version) => about(names[version], () => read(version)));
  const decoded = each((version) => decodeProject(contents[version]));
  const { texts, encode } = about('The file', () => inCommonForm(decoded));
  const nothing: Item = {
    name: '#file',
    value: '',
    children: [],
    layout: { before: '', between: '', after: '' },
    role: {},
  };
  const files = each((version) => (version === 'base' && !texts.base ? nothing : readProject(format, texts[version])));

  keyCounterparts(files);
  const merger = new ItemMerger(files, choices);
  const merged = withEachFileOnce(merger.merge(files, top), files, merger);
  const rows = merger.rows.map((row) => readable(row, format));
  if (openQuestions(rows).length) return { rows, bytes: null };
  if (!Object.keys(choices).length) {
    if (contents.placed.equals(contents.base)) return { rows, bytes: contents.applied };
    if (contents.applied.equals(contents.base) || contents.applied.equals(contents.placed))
      return { rows, bytes: contents.placed };
  }

  const text = format.syntax.write(format.finish?.(merged, files) ?? merged);
  const result = about('The merged file', () => readProject(format, text));
  const known = new Set([files.placed, files.applied].flatMap((file) => format.clashes?.(file) ?? []));
  const clash = format.clashes?.(result).find((found) => !known.has(found));
  if (clash) throw new Unreadable(`The two sides’ changes do not go together: ${clash}.`);
  return { rows, bytes: encode(text) };
}

function readable(row: SettingRow, { syntax: { unescape } }: Format): SettingRow {
  const values = mapVersions((version) => row.values[version] && unescape(row.values[version]));
  return { ...row, label: unescape(row.label), place: row.place.map(unescape), values };
}

/** Makes a whole sentence of a reader's complaint. */
function about<T>(subject: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof Unreadable ? new Unreadable(`${subject} ${error.message}.`) : error;
  }
}

function orTextOnly<T>(work: () => T): T | TextOnly {
  try {
    return work();
  } catch (error) {
    if (error instanceof Unreadable) return { reason: error.message };
    throw error;
  }
}
