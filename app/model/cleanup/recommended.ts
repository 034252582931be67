import { literalPattern, matcher } from '../git/patterns';
import type { Rule } from '../rules/schema';
import type { Diagnosis, EndingsReport } from './types';

export const autocrlfRule: Rule = { kind: 'autocrlf', finding: 'autocrlf' };

/** What Respin would do. A history with nothing to remove or convert is left as it is. */
export function recommendedRules(diagnosis: Diagnosis, endings: EndingsReport | null): Rule[] {
  const removes = diagnosis.findings.some(({ recommended }) => recommended);
  const converts = Boolean(endings?.converted.length);
  if (!removes && !converts) return [];
  return [
    ...diagnosis.findings.flatMap(({ recommended, ticked, unticked }) => (recommended ? ticked : unticked)),
    ...(removes || diagnosis.ignore.lines.length ? [diagnosis.ignore] : []),
    diagnosis.lineEndings,
    ...(diagnosis.autocrlf === 'recommended' ? [autocrlfRule] : []),
  ];
}

/** Keep beats remove, but a suggestion to keep must not beat what the user asks for by name. */
export function yieldTo(patterns: readonly string[], rules: readonly Rule[], diagnosis: Diagnosis): Rule[] {
  const asked = matcher(patterns);
  const kept = diagnosis.findings.flatMap(({ unticked, paths }) => (unticked.length ? paths : []));
  const released = new Set(kept.filter(asked).map(literalPattern));
  return rules.flatMap((rule): Rule[] => {
    if (rule.kind !== 'keep' || !rule.finding) return [rule];
    const rest = rule.patterns.filter((pattern) => !released.has(pattern));
    return rest.length ? [{ ...rule, patterns: rest }] : [];
  });
}
