import type { Project } from '../../firmware/projects';
import { nameFault } from '../../git/work-tree/names';
import { lengthOf, mergeSpans, overlap, subtractSpans } from '../../model/cleanup/spans';
import type { Report, Span } from '../../model/cleanup/types';
import { groupBy } from '../../model/collections/groups';
import { namePart } from '../../model/git/paths';
import { showBytes } from '../../model/text/bytes';
import { count, show } from '../../model/text/show';
import type { SurveyedPath } from './survey';

type Lives = ReadonlyMap<string, SurveyedPath>;
type Item = Report['items'][number];

const mostLargest = 10;
const longestWindowsPath = 259;

const itemOf = ({ path, spans, changes }: SurveyedPath, note: string): Item => ({ path, spans, changes, note });

export function reports(lives: Lives, projects: readonly Project[], ignored: readonly string[]): Report[] {
  const byLowerCase = groupBy(lives.values(), ({ path }) => path.toLowerCase());
  const all: Report[] = [
    {
      id: 'missing',
      title: 'Listed by the project, but missing',
      why: 'these commits may not build',
      items: missingSources(lives, byLowerCase, projects),
    },
    {
      id: 'ignored',
      title: 'Tracked, though .gitignore excludes them',
      why: 'committed before the rule, or on purpose',
      items: ignored.flatMap((path) => lives.get(path) ?? []).map((life) => itemOf(life, 'ignored, but tracked')),
    },
    {
      id: 'windows',
      title: 'Windows cannot check these out',
      why: 'remove them, or give them other names',
      items: [...lives.values()].flatMap((life) => {
        const trouble = windowsTrouble(life, byLowerCase.get(life.path.toLowerCase()) ?? []);
        return trouble ? [itemOf(life, trouble)] : [];
      }),
    },
    { id: 'largest', title: 'Largest files', why: 'all versions together', items: largest(lives) },
  ];
  return all.filter(({ items }) => items.length);
}

export function bytesOf({ versions }: SurveyedPath): number {
  return versions.reduce((sum, { size }) => sum + size, 0);
}

function largest(lives: Lives): Item[] {
  const ranked = [...lives.values()].sort((a, b) => bytesOf(b) - bytesOf(a)).slice(0, mostLargest);
  return ranked.map((life) => itemOf(life, `${showBytes(bytesOf(life))} in ${count(life.versions.length, 'version')}`));
}

function missingSources(lives: Lives, byLowerCase: Map<string, SurveyedPath[]>, projects: readonly Project[]): Item[] {
  const listed = new Map<string, { by: string; spans: Span[] }>();
  for (const { path: by, versions } of projects.flatMap(({ descriptions }) => descriptions)) {
    const read = lives.get(by)?.versions.filter(({ regular }) => regular) ?? [];
    for (const [n, references] of versions.entries()) {
      for (const { path } of references.filter(({ source, foreign }) => source && !foreign)) {
        const entry = listed.get(path) ?? { by, spans: [] };
        entry.spans.push(...(read[n]?.spans ?? []));
        listed.set(path, entry);
      }
    }
  }
  const submodules = [...lives.values()].filter(({ versions }) => versions.some(({ blob }) => !blob));
  return [...listed].flatMap(([path, { by, spans }]) => {
    const holders = [
      ...(byLowerCase.get(path.toLowerCase()) ?? []),
      ...submodules.filter((each) => path.startsWith(`${each.path}/`)),
    ];
    const lacking = subtractSpans(mergeSpans(spans), mergeSpans(holders.flatMap((life) => life.spans)));
    const note = `in ${show(namePart(by))}, missing from ${count(lengthOf(lacking), 'commit')}`;
    return lacking.length ? [{ path, spans: lacking, changes: [], note }] : [];
  });
}

function windowsTrouble(life: SurveyedPath, namesakes: readonly SurveyedPath[]): string | null {
  const fault = nameFault(life.path, 'win32');
  if (fault) return fault;
  if (life.path.length > longestWindowsPath) return `${life.path.length} characters long`;
  const twin = namesakes.find((other) => other !== life && overlap(life.spans, other.spans));
  return twin ? `differs only in letter case from ${show(twin.path)}` : null;
}
