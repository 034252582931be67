import type { CleanupRule, Rule, RuleOf } from './schema';

export function rulesOf<Kind extends Rule['kind']>(rules: readonly Rule[], kind: Kind): RuleOf<Kind>[] {
  return rules.filter((rule): rule is RuleOf<Kind> => rule.kind === kind);
}

export function isCleanup(rule: Rule): rule is CleanupRule {
  return rule.kind !== 'splice' && rule.kind !== 'import' && rule.kind !== 'graft';
}
