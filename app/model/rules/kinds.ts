import type { Oid } from '../git/oid';
import { sure } from '../refusals/refusal';
import { count, shortRef } from '../text/show';
import type { Correction } from './kinds/corrections';
import type { Behaviour } from './kinds/kind';
import { cleanupKinds } from './list';
import type { CleanupRule, Rule, RuleOf } from './schema';

const kindsByName = new Map<string, { behaviour(rule: CleanupRule): Behaviour }>(
  cleanupKinds.map((kind) => [kind.name, kind]),
);

export function rulesOf<Kind extends Rule['kind']>(rules: readonly Rule[], kind: Kind): RuleOf<Kind>[] {
  return rules.filter((rule): rule is RuleOf<Kind> => rule.kind === kind);
}

export function isCleanup(rule: Rule): rule is CleanupRule {
  return kindsByName.has(rule.kind);
}

export function behaviourOf(rule: CleanupRule): Behaviour {
  return sure(kindsByName.get(rule.kind), `kind of rule "${rule.kind}"`).behaviour(rule);
}

/** What a rule does, as a sentence without its full stop. */
export function describeRule(rule: Rule): string {
  if (isCleanup(rule)) return behaviourOf(rule).words.sentence;
  switch (rule.kind) {
    case 'splice':
      return `Put the history of ${rule.older.name} in front`;
    case 'import':
      return `Put ${count(rule.copies.length, 'folder copy', 'folder copies')} in front`;
    case 'graft':
      return `Carry commits over to the history of ${shortRef(rule.target)}`;
  }
}

/** The blobs that the user supplied for a rule. */
export function ruleContent(rule: Rule): Oid[] {
  if (rule.kind === 'splice') return [rule.older.pack];
  if (rule.kind === 'import') return rule.copies.map(({ pack }) => pack);
  if (rule.kind === 'graft') return rule.passes.flat().flatMap(ruleContent);
  const { supply } = behaviourOf(rule);
  return supply && 'content' in supply ? [supply.content] : [];
}

export const correctionsOf = (rules: readonly Behaviour[]): Correction[] =>
  rules.flatMap(({ corrections = [] }) => corrections);

/** Those of a graft's earlier clean-ups too. */
export function allBehaviours(rules: readonly Rule[]): Behaviour[] {
  return rules
    .flatMap((rule) => (rule.kind === 'graft' ? rule.passes.flat() : isCleanup(rule) ? rule : []))
    .map(behaviourOf);
}

/** The programs that these rules run. */
export function commandsOf(rules: readonly Rule[]): string[] {
  return [...new Set(allBehaviours(rules).flatMap(({ command }) => command ?? []))];
}

/** What to say when a plan with these rules is saved to a file. */
export function savingCaveat(rules: readonly Rule[]): string | null {
  const message =
    'The saved plan holds the text that it replaces, in clear. Keep it to yourself, and delete it afterwards.';
  return allBehaviours(rules).some(({ isConfidential }) => isConfidential) ? message : null;
}
