import type { Tip } from '../../git/history/history';
import type { ObjectStore } from '../../git/objects/store';
import type { RefMove } from '../../model/git/refs';
import { sure } from '../../model/refusals/refusal';
import type { Warning } from '../../model/refusals/warning';
import { correctionsOf } from '../../model/rules/kinds';
import type { Behaviour } from '../../model/rules/kinds/kind';
import { shortRef } from '../../model/text/show';
import { correctLine } from './mailmap';
import type { Reparented } from './reparent';
import { reviseMessage } from './revise-message';
import { retag, signaturesLost } from './tags';

/** Takes branches and tags along with a rebuilt history. */
export async function moveTips(
  store: ObjectStore,
  tips: readonly Tip[],
  { placed, requote }: Reparented,
  rules: readonly Behaviour[] = [],
): Promise<{ tips: Tip[]; moves: RefMove[]; unsigned: Warning[] }> {
  const tagger = (line: string): string => correctLine(line, correctionsOf(rules));
  const message = (text: string): string => requote(reviseMessage(text, rules));
  const results = await Promise.all(
    tips.map(async ({ name, oid: from, commit: old }) => {
      const commit = sure(placed.get(old), 'new tip').oid;
      const tag = from === old ? null : await retag(store, from, { commit, message, tagger });
      return { from, tip: { name, oid: tag?.oid ?? commit, commit }, unsigned: tag?.unsigned };
    }),
  );
  return {
    tips: results.map(({ tip }) => tip),
    moves: results.flatMap(({ from, tip: { name, oid: to } }) => (from === to ? [] : { name, from, to })),
    unsigned: signaturesLost(results.flatMap(({ tip, unsigned }) => (unsigned ? shortRef(tip.name) : []))),
  };
}
