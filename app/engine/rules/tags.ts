import { formatHeaders, parseHeaders, type Header } from '../../git/objects/commit';
import type { ObjectStore } from '../../git/objects/store';
import { asOid, type Oid } from '../../model/git/oid';
import type { Warning } from '../../model/refusals/warning';
import { count, listOf } from '../../model/text/show';

export interface TagEdits {
  commit: Oid;
  message(old: string): string;
  tagger(old: string): string;
}

const signature = /^-----BEGIN (PGP SIGNATURE|PGP MESSAGE|SSH SIGNATURE|SIGNED MESSAGE)-----\r?\n/gm;

/** Points an annotated tag, and any tags inside it, at a new commit. An old signature never sits on new content. */
export async function retag(store: ObjectStore, oid: Oid, edits: TagEdits): Promise<{ oid: Oid; unsigned: boolean }> {
  const { headers, message } = parseHeaders(await store.read(oid, 'tag'));
  const old = new Map(headers);
  const inner = old.get('type') === 'tag' ? await retag(store, asOid(old.get('object')), edits) : null;
  const edited = headers.map(([name, value]): Header => {
    if (name === 'object') return [name, inner?.oid ?? edits.commit];
    return [name, name === 'tagger' ? edits.tagger(value) : value];
  });
  const text = message.slice(0, [...message.matchAll(signature)].at(-1)?.index);
  const newText = edits.message(text);
  if (newText === text && edited.every(([, value], n) => value === headers[n]?.[1])) return { oid, unsigned: false };
  const kept = edited.filter(([name]) => !name.startsWith('gpgsig'));
  const unsigned = text !== message || kept.length < edited.length || Boolean(inner?.unsigned);
  return { oid: store.write('tag', formatHeaders(kept, newText)), unsigned };
}

export function signaturesLost(tags: string[]): Warning[] {
  const message = `${count(tags.length, 'signed tag')} will lose the signature: ${listOf(tags)}.`;
  return tags.length ? [{ code: 'tag-signatures', message, harm: true }] : [];
}
