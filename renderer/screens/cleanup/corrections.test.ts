import { expect, test } from 'vitest';
import type { Diagnosis, Finding } from '../../../app/model/cleanup/types';
import type { Rule } from '../../../app/model/rules/schema';
import { correctionsOf } from './corrections';
import { rulesFromTicks, ticksOf } from './ticks';

function finding(id: string, section: Finding['section'], paths: string[]): Finding {
  const ticked: Rule[] = [{ kind: 'remove', patterns: [id], finding: id }];
  return { id, section, title: id, why: '', paths, recommended: section === 'remove', ticked, unticked: [] };
}

function diagnosisOf(...findings: Finding[]): Diagnosis {
  return {
    ...{ commits: [], tags: [], branches: 1, tools: [], reports: [], taggedImages: [], authors: [], autocrlf: null },
    findings,
    paths: findings.flatMap(({ paths }) =>
      paths.map((path) => ({ path, spans: [], changes: [], bytes: 1, current: true })),
    ),
    ignore: { kind: 'ignore', lines: [] },
    lineEndings: { kind: 'line-endings', way: 'history', lines: [] },
  };
}

const dist = finding('/dist/', 'remove', ['dist/a.hex', 'dist/b.hex']);
const backups = finding('*.bak', 'unsure', ['a.bak', 'b.bak']);

test('a correction is a pattern only where that is true of every file that it matches', () => {
  const diagnosis = diagnosisOf(dist, backups);
  expect(correctionsOf(dist.ticked, diagnosis)).toEqual({ remove: [], keep: [] });
  expect(correctionsOf(backups.ticked, diagnosis)).toEqual({ remove: ['*.bak'], keep: ['/dist/'] });
  const spared: Rule = { kind: 'keep', patterns: ['/a.bak', '/dist/b.hex'] };
  expect(correctionsOf([...dist.ticked, ...backups.ticked, spared], diagnosis)).toEqual({
    remove: ['/b.bak'],
    keep: ['/dist/b.hex'],
  });
});

test("earlier ticks do not remove what the team's profile has since kept", () => {
  const ticks = ticksOf(dist.ticked, diagnosisOf(dist));
  expect(rulesFromTicks(ticks, diagnosisOf(finding('kept:team', 'kept', dist.paths)), [])).toEqual([]);
});
