import type { Removal } from '../../firmware/profiles';
import type { Finding } from '../../model/cleanup/types';
import { groupBy } from '../../model/collections/groups';
import { folderPart, foldersAbove, namePart } from '../../model/git/paths';
import { literalPattern, matcher, type Matcher } from '../../model/git/patterns';
import { sure } from '../../model/refusals/refusal';
import type { Rule } from '../../model/rules/schema';
import { count, listOf, show } from '../../model/text/show';
import type { Verdict } from '../../firmware/verdict';

/** Beyond this, the folder would push the telling part out of sight. */
const longestTitle = 36;

type Entry = [path: string, verdict: Verdict];

const sections = { goes: 'remove', unsure: 'unsure', stays: 'kept' } as const;

/** The verdicts as rows: what goes, what is not sure, and what stays. */
export function findingsOf(verdicts: ReadonlyMap<string, Verdict>): Finding[] {
  const entries = [...verdicts].sort(([a], [b]) => (a < b ? -1 : 1));
  const offered = entries.filter(([, { fate, by }]) => by ?? fate === 'goes');
  const removals = removalFindings(offered);
  // A pattern can match a file that has another verdict, which then needs a rule to keep it.
  const threatened = matcher([...new Set(offered.flatMap(([, { pattern }]) => pattern ?? []))]);
  const spared = entries.filter(([, { fate, by }]) => !by && fate !== 'goes');
  const findings = [...removals, ...sparedFindings(spared, threatened)];
  return Object.values(sections).flatMap((name) => findings.filter(({ section }) => section === name));
}

/** One row for each kind of generated file, however many projects have it. */
function removalFindings(offered: readonly Entry[]): Finding[] {
  const groups = groupBy(offered, ([, { by, why }]) => by?.removal ?? why);
  const rows = Array.from(groups.values(), (entries) => {
    const [, { by, why, fate }] = sure(entries[0], 'file of a finding');
    const profile = by?.project.profile;
    const id = by ? `${profile?.id}:${by.removal.patterns.join()}` : `goes:${why}`;
    const paths = entries.map(([path]) => path);
    const patterns = [...new Set(entries.map(([path, { pattern }]) => pattern ?? literalPattern(path)))].sort();
    const projects = new Set(entries.map(([, verdict]) => verdict.by?.project.folder)).size;
    const isByPattern = by && (!by.removal.built || patterns.every((pattern) => pattern.endsWith('/')));
    const finding: Finding = {
      id,
      section: sections[fate],
      title: isByPattern ? titleOf(by.removal, patterns) : describe(paths),
      why: projects > 1 ? `${why}, in ${projects} projects` : why,
      paths,
      reasons: reasonsOf(entries),
      recommended: fate === 'goes',
      ticked: [{ kind: 'remove', patterns, finding: id }],
      unticked: [],
      advice: by?.removal.advice,
    };
    return { finding, profile: profile?.id ?? '~', rank: by ? by.project.profile.remove.indexOf(by.removal) : 0 };
  });
  return rows
    .sort((a, b) => Number(a.profile > b.profile) - Number(a.profile < b.profile) || a.rank - b.rank)
    .map(({ finding }) => finding);
}

function reasonsOf(entries: readonly Entry[]): Finding['reasons'] {
  return entries.flatMap(([path, { reason }]): [string, string][] => (reason ? [[path, reason]] : []));
}

function titleOf(removal: Removal, patterns: string[]): string {
  const plain = patterns.map((pattern) => show(pattern.replace(/^\//, '').replace(/\\(.)/g, '$1')));
  const fits = plain.length === 1 && plain.join().length <= longestTitle;
  if (fits || removal.patterns.includes('/')) return listOf(plain, 2);
  const used = removal.patterns
    .map((pattern) => pattern.replace(/^\*\*\//, ''))
    .filter((pattern) => plain.some(matcher([`**/${pattern}`], true)));
  return (used.length ? used : plain).join(' ');
}

/** One row for each reason and folder. A keep rule holds those files that some removal would take. */
function sparedFindings(spared: readonly Entry[], threatened: Matcher): Finding[] {
  const groups = groupBy(
    spared,
    ([path, { fate, why }]) => `${sections[fate]}:${why}${threatened(path) ? `:${folderPart(path)}` : ''}`,
  );
  return Array.from(groups, ([id, entries]): Finding => {
    const [, { fate, why }] = sure(entries[0], 'file of a finding');
    const paths = entries.map(([path]) => path);
    const rule = (kind: 'remove' | 'keep', files: string[]): Rule[] =>
      files.length ? [{ kind, patterns: files.map(literalPattern), finding: id }] : [];
    return {
      id,
      section: sections[fate],
      title: describe(paths),
      why,
      paths,
      reasons: reasonsOf(entries),
      recommended: false,
      ticked: rule('remove', paths),
      unticked: rule('keep', paths.filter(threatened)),
    };
  });
}

/** A short name for some files: their folder, and their ending if they share one. */
function describe(paths: readonly string[]): string {
  const [first = ''] = paths;
  if (paths.length === 1) return show(first);
  const folder = foldersAbove(first).findLast((each) => paths.every((path) => path.startsWith(each))) ?? '';
  const endings = [...new Set(paths.map((path) => `*${/\.[^.]+$/.exec(namePart(path))?.[0] ?? ''}`))];
  const isFew = endings.length <= 3 && !endings.includes('*');
  return show(isFew ? folder + endings.join(' ') : folder || count(paths.length, 'file'));
}
