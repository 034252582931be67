import type { Commit } from '../../git/objects/commit';
import { correctionsOf } from '../../model/rules/kinds';
import type { Behaviour } from '../../model/rules/kinds/kind';
import { guarded } from '../../system/guarded';
import { fromRaw, toRaw } from '../../system/text/raw';
import { correctCommit } from './mailmap';

/** A commit's or tag's message as the rules leave it. */
export function reviseMessage(message: string, rules: readonly Behaviour[]): string {
  for (const { messages } of rules) {
    if (messages) message = toRaw(Buffer.from(messages.rule(fromRaw(message).toString('latin1'), guarded), 'latin1'));
  }
  return message;
}

/** A commit with the names and the message that the rules give it. */
export function reviseCommit(commit: Commit, rules: readonly Behaviour[]): Commit {
  const corrected = correctCommit(commit, correctionsOf(rules));
  // The merge of a signed tag holds a copy of that tag, which cannot be altered and still be true.
  const headers = corrected.headers.filter(([name, tag]) => name !== 'mergetag' || reviseMessage(tag, rules) === tag);
  return { ...corrected, headers, message: reviseMessage(corrected.message, rules) };
}

/** Whether a message or a name holds text that one of the rules is there to get rid of. */
export function isSought(text: string, rules: readonly Behaviour[]): boolean {
  return rules.some((rule) => rule.seeks?.(fromRaw(text).toString('latin1'), guarded));
}
