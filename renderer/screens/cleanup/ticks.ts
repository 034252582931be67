import type { Ticks } from '../../../app/api/contract';
import type { Diagnosis } from '../../../app/model/cleanup/types';
import type { Rule } from '../../../app/model/rules/schema';
import { isTicked, tick, withKeptFiles } from './rule-edits';

const historyOf = ({ commits }: Diagnosis): string => `${commits.length} ${commits.at(-1)?.oid}`;

export function ticksOf(rules: Rule[], diagnosis: Diagnosis): Ticks {
  return { rules, findings: diagnosis.findings.map(({ id }) => id), history: historyOf(diagnosis) };
}

/** The user's choices, also after commits have arrived. Only a finding that they have not seen is as recommended. */
export function rulesFromTicks(ticks: Ticks | null | undefined, diagnosis: Diagnosis, recommended: Rule[]): Rule[] {
  if (!ticks) return recommended;
  // The team's profile can change the findings of the same history.
  const isSame =
    ticks.history === historyOf(diagnosis) && diagnosis.findings.every(({ id }) => ticks.findings.includes(id));
  if (isSame) return withKeptFiles(ticks.rules, diagnosis);
  const chosen = diagnosis.findings.filter((finding) =>
    isTicked(ticks.findings.includes(finding.id) ? ticks.rules : recommended, finding),
  );
  const gone = new Set(ticks.findings.filter((id) => !diagnosis.findings.some((finding) => finding.id === id)));
  const lasting = ticks.rules.filter(({ finding, kind }) => !(kind === 'remove' && finding && gone.has(finding)));
  // A finding can cover more files than it did.
  return withKeptFiles(
    chosen.reduce((rules, finding) => tick(finding, true)(rules), lasting),
    diagnosis,
  );
}
