import type { Repository } from '../../git/repository/repository';
import { overlap } from '../../model/cleanup/spans';
import type { Finding } from '../../model/cleanup/types';
import { addTo } from '../../model/collections/groups';
import type { Oid } from '../../model/git/oid';
import { folderPart, namePart } from '../../model/git/paths';
import { projectKindOf } from '../../model/projects/kinds';
import { holdsIncludes } from '../../model/projects/references';
import { listOf, show } from '../../model/text/show';
import type { SurveyedPath } from './survey';

const versioned = /^(.*?[a-z])[-_ .]?(?:v|ver|rev)?[-_ .]?\d+(?:[._-]\d+)*[a-z]?(\.[a-z]\w*)$/i;

/** The path without the version number in its name, if it has one. */
export function plainName(path: string): string {
  const [, stem, ending] = versioned.exec(namePart(path)) ?? [];
  return stem ? folderPart(path) + stem + ending : path;
}

/** Files like `panel0861.c` and `panel0862.c`, where each takes the place of the one before. */
export async function versionedNames(
  repository: Repository,
  lives: ReadonlyMap<string, SurveyedPath>,
  skip: (path: string) => boolean,
  head: Oid | null,
): Promise<Finding[]> {
  const groups = new Map<string, SurveyedPath[]>();
  for (const life of lives.values()) {
    const plain = plainName(life.path);
    if (plain === life.path || skip(life.path)) continue;
    addTo(groups, plain, life);
  }
  const series = [...groups].filter(([plain, group]) => isSeries(group, lives.get(plain)));
  const mentions = await whoMentions(
    repository,
    head,
    series.flatMap(([, group]) => group.map(({ path }) => namePart(path))),
  );

  return series.map(([to, group]): Finding => {
    const id = `rename:${to}`;
    const paths = group.sort((a, b) => (a.spans[0]?.[0] ?? 0) - (b.spans[0]?.[0] ?? 0)).map(({ path }) => path);
    const files = paths.flatMap((path) => mentions.get(namePart(path)) ?? []);
    const mentioning = [...new Set(files)].filter((file) => !paths.includes(file) && !skip(file));
    // Project files and #include lines follow by themselves.
    const others = mentioning.filter((file) => !projectKindOf(file) && !holdsIncludes(file));
    return {
      id,
      section: 'rename',
      title: `${listOf(paths.map(namePart), 2)} → ${show(to)}`,
      why: others.length
        ? `update the name in ${listOf(others.map(namePart), 2)} afterwards`
        : mentioning.length
          ? 'project files and #include lines follow'
          : 'no other file mentions the name today',
      paths,
      recommended: false,
      ticked: paths.map((from) => ({ kind: 'move', from, to, updateReferences: true, finding: id })),
      unticked: [],
      advice: others.length
        ? `A new name is not written into the files that mention the old one: ${listOf(others, 8)}.`
        : undefined,
    };
  });
}

function isSeries(group: readonly SurveyedPath[], plain: SurveyedPath | undefined): boolean {
  const all = plain ? [...group, plain] : group;
  const replaces = (a: SurveyedPath, b: SurveyedPath): boolean =>
    a.spans.some(([first]) => b.spans.some(([, last]) => last + 1 === first));
  return (
    group.length > 1 &&
    all.every((a, n) => all.slice(n + 1).every((b) => !overlap(a.spans, b.spans))) &&
    group.every((a) => group.some((b) => a !== b && (replaces(a, b) || replaces(b, a))))
  );
}

async function whoMentions(repository: Repository, head: Oid | null, names: string[]): Promise<Map<string, string[]>> {
  const mentions = new Map<string, string[]>();
  if (!head || !names.length) return mentions;
  const config = { 'grep.lineNumber': 'false', 'grep.column': 'false', 'submodule.recurse': 'false' };
  const args = ['grep', '-I', '-F', '-o', '-z', '-f', '-', head];
  for (const line of await repository.git.lines(args, { input: `${names.join('\n')}\n`, expect: [0, 1], config })) {
    const [file = '', name = ''] = line.slice(head.length + 1).split('\0');
    addTo(mentions, name, file);
  }
  return mentions;
}
