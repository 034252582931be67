import type { Diagnosis, Secret } from '../../../app/model/cleanup/types';
import { literalPattern } from '../../../app/model/git/patterns';
import type { Replacement } from '../../../app/model/rules/replacements';
import type { Rule } from '../../../app/model/rules/schema';
import { addRule, type RuleEdit } from './rule-edits';

/** Names a secret by where it first was, which holds from one scan to the next and says nothing of its value. */
function findingOf({ name, kind, places: [first] }: Secret): string {
  return `secret ${name ?? kind} ${first?.path} ${first?.line} ${first?.spans[0]?.[0]}`;
}

export const isSecretRule = ({ finding }: Rule): boolean => finding?.startsWith('secret ') ?? false;

export function isTakenOut(rules: readonly Rule[], secret: Secret): boolean {
  return rules.some(({ finding }) => finding === findingOf(secret));
}

export function leaveIn(secret: Secret): RuleEdit {
  return (rules) => rules.filter(({ finding }) => finding !== findingOf(secret));
}

/** A key file is removed. Anywhere else the value is replaced. */
export function takeOut(secret: Secret, list: Replacement[], keepOnDisk: boolean, diagnosis: Diagnosis): RuleEdit {
  const finding = findingOf(secret);
  const files = secret.places.flatMap(({ isWhole, path }) => (isWhole ? literalPattern(path) : []));
  const label = secret.name ?? `a ${secret.kind.toLowerCase()}`;
  const replacing: Rule[] =
    files.length < secret.places.length ? [{ kind: 'replace', list, in: 'both', keepOnDisk, label, finding }] : [];
  return (rules) => {
    const others = [...leaveIn(secret)(rules), ...replacing];
    return files.length ? addRule({ kind: 'remove', patterns: files, finding }, diagnosis)(others) : others;
  };
}

export function setKeepOnDisk(keepOnDisk: boolean): RuleEdit {
  return (rules) =>
    rules.map((rule) => (rule.kind === 'replace' && isSecretRule(rule) ? { ...rule, keepOnDisk } : rule));
}
