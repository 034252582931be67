import { yieldTo } from '../../../app/model/cleanup/recommended';
import type { Diagnosis, Finding, TaggedImage } from '../../../app/model/cleanup/types';
import { literalPattern, matcher, type Matcher } from '../../../app/model/git/patterns';
import { rulesOf } from '../../../app/model/rules/kinds';
import type { Rule } from '../../../app/model/rules/schema';

export type RuleEdit = (rules: readonly Rule[]) => Rule[];

export function isTicked(rules: readonly Rule[], { id }: Finding): boolean {
  return rules.some(({ finding, kind }) => finding === id && kind !== 'keep');
}

export function tick(finding: Finding, on: boolean): RuleEdit {
  return (rules) => [...rules.filter((rule) => rule.finding !== finding.id), ...(on ? finding.ticked : [])];
}

/** For the kinds of rule that a plan has one of. Null takes it out. */
export function setRule(kind: Rule['kind'], rule: Rule | null): RuleEdit {
  return (rules) => [...rules.filter((other) => other.kind !== kind), ...(rule ? [rule] : [])];
}

export function addRule(rule: Rule, diagnosis: Diagnosis): RuleEdit {
  return (rules) => {
    // The first removal brings .gitignore along, or the files that stay on disk would show as new.
    const first = rule.kind === 'remove' && !rules.some(({ kind }) => kind === 'remove' || kind === 'ignore');
    return [...rules, rule, ...(first ? [diagnosis.ignore] : [])];
  };
}

export function setOpening(opening: boolean): RuleEdit {
  return (rules) => rules.map((rule) => ('lines' in rule ? { ...rule, opening } : rule));
}

/** Removes or spares one file, or one folder if the path ends in a slash, taking back an earlier choice if there is one. */
export function setRemoved(path: string, removed: boolean, inside: readonly string[], diagnosis: Diagnosis): RuleEdit {
  const pattern = literalPattern(path);
  const isAboutIt = (each: string): boolean => each === pattern || (path.endsWith('/') && each.startsWith(pattern));
  return (rules) => {
    const rest = rules.filter(
      (rule) =>
        !(
          (rule.kind === 'remove' || rule.kind === 'keep') &&
          !rule.finding &&
          !rule.range &&
          rule.patterns.every(isAboutIt)
        ),
    );
    const goes = removedBy(withKeptFiles(rest, diagnosis));
    if (inside.every((file) => goes(file) === removed)) return rest;
    return addRule({ kind: removed ? 'remove' : 'keep', patterns: [pattern] }, diagnosis)(rest);
  };
}

const shipped = 'tagged-images';

export const keepsImages = (rules: readonly Rule[]): boolean => rules.some(({ finding }) => finding === shipped);

/** Keeps each image in the commit that its tag names, and in no other. */
export function keepImages(images: readonly TaggedImage[], on: boolean): RuleEdit {
  const keeps = [...new Set(images.map(({ commit }) => commit))].map((at): Rule => {
    const paths = images.filter(({ commit }) => commit === at).map(({ path }) => path);
    return { kind: 'keep', patterns: paths.map(literalPattern), range: { from: at, to: at }, finding: shipped };
  });
  return (rules) => [...rules.filter(({ finding }) => finding !== shipped), ...(on ? keeps : [])];
}

/** After any edit: what the diagnosis keeps is protected while anything is removed, unless it was removed by name. */
export function withKeptFiles(rules: readonly Rule[], diagnosis: Diagnosis): Rule[] {
  const kept = diagnosis.findings.filter(({ section }) => section === 'kept' || section === 'unsure');
  const own = rules.filter((rule) => rule.kind !== 'keep' || !kept.some(({ id }) => id === rule.finding));
  const removals = rulesOf(own, 'remove');
  if (!removals.length) return own;
  const named = removals.flatMap(({ finding, range, patterns }) => (finding || range ? [] : patterns));
  const keeps = kept.flatMap((finding) => (isTicked(own, finding) ? [] : finding.unticked));
  return [
    ...own,
    ...yieldTo(
      named.filter((pattern) => !pattern.endsWith('/')),
      keeps,
      diagnosis,
    ),
  ];
}

/** What the rules remove from every commit. */
export function removedBy(rules: readonly Rule[]): Matcher {
  const matchers = (kind: 'remove' | 'keep'): Matcher[] =>
    rulesOf(rules, kind).flatMap(({ patterns, range }) => (range ? [] : [matcher(patterns)]));
  const [removes, keeps] = [matchers('remove'), matchers('keep')];
  return (path) => removes.some((matches) => matches(path)) && !keeps.some((matches) => matches(path));
}

/** The rules that no suggestion's row stands for. */
export function ownRules(rules: readonly Rule[], { findings }: Diagnosis): Rule[] {
  const shown = new Set([shipped, ...findings.map(({ id }) => id)]);
  const hasRow = (rule: Rule): boolean =>
    rule.kind === 'autocrlf' || 'lines' in rule || (rule.finding !== undefined && shown.has(rule.finding));
  return rules.filter((rule) => !hasRow(rule));
}
