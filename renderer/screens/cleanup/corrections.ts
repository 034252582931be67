import type { Corrections, Diagnosis, Finding } from '../../../app/model/cleanup/types';
import { isBroad, literalPattern, matcher } from '../../../app/model/git/patterns';
import type { Rule } from '../../../app/model/rules/schema';
import { removedBy, type RuleEdit } from './rule-edits';

/**
 * Where the rules differ from the diagnosis. A pattern of theirs stands in for its files where it is true of all of
 * them, so that it also covers the files that are yet to come.
 */
export function correctionsOf(rules: readonly Rule[], { findings, paths }: Diagnosis): Corrections {
  const goes = removedBy(rules);
  const suggested = new Set(findings.flatMap((finding) => (finding.recommended ? finding.paths : [])));
  const all = paths.map(({ path }) => path);
  const going = new Set(all.filter(goes));
  const candidates = [...rules, ...findings.flatMap(({ ticked }) => ticked)].flatMap((rule) =>
    (rule.kind === 'remove' || rule.kind === 'keep') && !rule.range ? rule.patterns : [],
  );
  const general = [...new Set(candidates)].filter((pattern) => /\*|\/$/.test(pattern) && !isBroad(pattern));

  function patternsFor(toGo: boolean): string[] {
    let left = all.filter((path) => going.has(path) === toGo && suggested.has(path) !== toGo);
    const patterns: string[] = [];
    for (const pattern of left.length ? general : []) {
      const matches = matcher([pattern]);
      if (!left.some(matches) || all.some((path) => going.has(path) !== toGo && matches(path))) continue;
      patterns.push(pattern);
      left = left.filter((path) => !matches(path));
    }
    return [...patterns, ...left.map(literalPattern)];
  }
  return { remove: patternsFor(true), keep: patternsFor(false) };
}

/** Once corrections are saved, the suggestions of the new diagnosis say the same as the ticks that they came from. */
export function followCorrected(before: Diagnosis, after: Diagnosis): RuleEdit {
  const verdictRows = ({ findings }: Diagnosis): Finding[] => findings.filter(({ section }) => section !== 'rename');
  const replaced = new Set(verdictRows(before).map(({ id }) => id));
  const suggested = verdictRows(after).flatMap(({ recommended, ticked }) => (recommended ? ticked : []));
  const isSaved = (rule: Rule): boolean =>
    rule.finding
      ? replaced.has(rule.finding)
      : (rule.kind === 'remove' || rule.kind === 'keep') &&
        !rule.range &&
        after.paths.some(({ path }) => rule.patterns.join() === literalPattern(path));
  return (rules) => [...suggested, ...rules.filter((rule) => !isSaved(rule))];
}
