import type { Removal } from '../../firmware/profiles';
import type { Verdicts } from '../../firmware/verdicts';
import type { Finding } from '../../model/cleanup/types';
import { groupBy } from '../../model/collections/groups';
import { folderPart, foldersAbove, namePart } from '../../model/git/paths';
import { literalPattern, matcher } from '../../model/git/patterns';
import type { Rule } from '../../model/rules/schema';
import { count, listOf, show } from '../../model/text/show';

/** Beyond this, the folder would push the telling part out of sight. */
const longestTitle = 36;

/** One row for each kind of generated file, however many projects have it. */
export function removalFindings({ generated }: Verdicts): Finding[] {
  const groups = groupBy(generated, ([, { removal }]) => removal);
  const rows = Array.from(groups, ([removal, entries]) => {
    const profile = entries[0]?.[1].project.profile;
    const id = `${profile?.id}:${removal.patterns.join()}`;
    const patterns = [...new Set(entries.map(([, { pattern }]) => pattern))].sort();
    const projects = new Set(entries.map(([, { project }]) => project)).size;
    const finding: Finding = {
      id,
      section: removal.unsure ? 'unsure' : 'remove',
      title: titleOf(removal, patterns),
      why: projects > 1 ? `${removal.why}, in ${projects} projects` : removal.why,
      paths: entries.map(([path]) => path).sort(),
      recommended: !removal.unsure,
      ticked: [{ kind: 'remove', patterns, finding: id }],
      unticked: [],
      advice: removal.advice,
    };
    return { finding, profile: profile?.id ?? '', rank: profile?.remove.indexOf(removal) ?? 0 };
  });
  const order = (a: (typeof rows)[number], b: typeof a): number =>
    a.finding.section.localeCompare(b.finding.section) || a.profile.localeCompare(b.profile) || a.rank - b.rank;
  return rows.sort(order).map(({ finding }) => finding);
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
export function keptFindings({ kept }: Verdicts, removals: readonly Finding[]): Finding[] {
  const patterns = removals.flatMap(({ ticked }) =>
    ticked.flatMap((rule) => ('patterns' in rule ? rule.patterns : [])),
  );
  const threatened = matcher(patterns);
  const groups = new Map<string, { why: string; paths: string[] }>();
  for (const [path, why] of kept) {
    const id = `kept:${why}${threatened(path) ? `:${folderPart(path)}` : ''}`;
    const group = groups.get(id) ?? { why, paths: [] };
    group.paths.push(path);
    groups.set(id, group);
  }
  return Array.from(groups, ([id, { why, paths }]): Finding => {
    const rule = (kind: 'remove' | 'keep', files: string[]): Rule[] =>
      files.length ? [{ kind, patterns: files.map(literalPattern), finding: id }] : [];
    return {
      id,
      section: 'kept',
      title: describe(paths.sort()),
      why,
      paths,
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
  return show(endings.length === 1 ? folder + endings.join() : folder || count(paths.length, 'file'));
}
