import { removedBy } from '../../engine/preview/ground';
import type { Outcome } from '../../engine/preview/outcome';
import type { Commit } from '../../git/objects/commit';
import { readable } from '../../git/objects/commit-text';
import { describePlace, describeTools, sectionTitles } from '../../model/cleanup/describe';
import type { Diagnosis, EndingsReport, Secret, Summary } from '../../model/cleanup/types';
import type { Oid } from '../../model/git/oid';
import { showBytes } from '../../model/text/bytes';
import { count, shortId, subjectOf } from '../../model/text/show';

const mostListed = 10;

function section(title: string, rows: string[], most = Infinity): string[] {
  const more = rows.length > most ? [`and ${rows.length - most} more (--json lists them all)`] : [];
  return rows.length ? [`${title}:`, ...[...rows.slice(0, most), ...more].map((row) => `  ${row}`), ''] : [];
}

export function describeDiagnosis(diagnosis: Diagnosis, endings: EndingsReport | null, secrets: Secret[]): string[] {
  const bytes = new Map(diagnosis.paths.map((life) => [life.path, life.bytes]));
  const findings = Object.entries(sectionTitles).flatMap(([name, heading]) => {
    const rows = diagnosis.findings.filter((finding) => finding.section === name);
    return section(
      heading,
      rows.map(({ title, why, paths }) => {
        const size = showBytes(paths.reduce((sum, path) => sum + (bytes.get(path) ?? 0), 0));
        return `${title}: ${why} (${count(paths.length, 'file')}, ${size})`;
      }),
    );
  });
  const noted = (items: { path: string; note: string }[]): string[] =>
    items.map(({ path, note }) => `${path}: ${note}`);
  const converted = endings?.converted.length ? [`CRLF to LF in ${count(endings.converted.length, 'text file')}`] : [];
  return [
    `${describeTools(diagnosis).join(' ')}.`,
    '',
    ...section(
      'These look like secrets. One that was ever published has to be changed anyway',
      secrets.flatMap(({ kind, name, places }) =>
        places.map((place) => `${describePlace(place)}: ${kind}${name ? `, ${name}` : ''}`),
      ),
      50,
    ),
    ...findings,
    ...section('Line endings', converted),
    ...section('CRLF left alone', noted(endings?.leftAlone ?? []), mostListed),
    ...diagnosis.reports.flatMap(({ title, items }) => section(title, noted(items), mostListed)),
  ];
}

export function describeSummary(
  summary: Summary | null,
  { preview, ruled }: Outcome,
  dropped: { oid: Oid; commit: Commit }[],
): string[] {
  const removed = removedBy(ruled);
  const emptied = dropped.map(({ oid, commit }) => `${shortId(oid)} ${subjectOf(readable(commit, commit.message))}`);
  const totals = summary && [
    `Commits: ${summary.before.commits} -> ${summary.after.commits}`,
    `Tracked files: ${summary.before.files} -> ${summary.after.files}`,
    `History size: ${showBytes(summary.before.bytes)} -> ${showBytes(summary.after.bytes)}`,
  ];
  return [
    ...section('Commits left with nothing to say', emptied, 50),
    ...(totals ?? []),
    ...(removed.length ? [`${count(removed.length, 'path')} removed from the history. Files on disk stay.`] : []),
    `Checked in all ${count(preview.proof?.commits ?? 0, 'commit')}: each rule was carried out, and nothing else changed.`,
  ];
}

/** The diagnosis for `--json`, without what only the lifetime map needs. */
export function diagnosisData(
  { tools, findings, reports, commits }: Diagnosis,
  endings: EndingsReport | null,
  secrets: Secret[],
): object {
  const noted = (items: { path: string; note: string }[]): object[] => items.map(({ path, note }) => ({ path, note }));
  return {
    tools,
    secrets: secrets.flatMap(({ kind, name, places }) =>
      places.map(({ where, path, line, spans }) => ({
        kind,
        name,
        where,
        path,
        line,
        since: commits[spans[0]?.[0] ?? 0]?.oid,
      })),
    ),
    findings: findings.map(({ section, title, why, paths, recommended }) => ({
      section,
      title,
      why,
      paths,
      recommended,
    })),
    reports: reports.map(({ id, items }) => ({ id, items: noted(items) })),
    lineEndings: endings && {
      converted: endings.converted.map(({ path }) => path),
      leftAlone: noted(endings.leftAlone),
    },
  };
}
