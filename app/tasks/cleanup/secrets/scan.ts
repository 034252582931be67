import type { Tip } from '../../../git/history/history';
import type { ObjectStore } from '../../../git/objects/store';
import { mergeSpans } from '../../../model/cleanup/spans';
import type { Secret, SecretPlace, Span } from '../../../model/cleanup/types';
import { addTo } from '../../../model/collections/groups';
import type { Oid } from '../../../model/git/oid';
import { isTextImage } from '../../../model/git/paths';
import type { CallContext } from '../../../model/host/call';
import { Refusal, sure } from '../../../model/refusals/refusal';
import { shortRef } from '../../../model/text/show';
import { fromRaw } from '../../../system/text/raw';
import { markedUtf16, unicodeText } from '../../../system/text/unicode';
import type { Survey } from '../survey';
import { type Hit, secretsInLine, secretsInText } from './firmware-secrets';
import { knownTokens } from './known-tokens';

/** One file with all its versions, or one message. */
interface Subject {
  where: SecretPlace['where'];
  path: string;
  versions: { size: number; spans: Span[]; read(): Promise<Buffer> }[];
}

const bytesPerTurn = 16 << 20;
const largestScanned = 8 << 20;

/** Looks for secrets in every commit, a part at a time, so that findings show while it goes on. */
export class SecretScan {
  private readonly subjects: Subject[];
  private readonly byValue = new Map<string, { secret: Secret; hit: Hit }>();
  private done = 0;
  private turn: Promise<void> = Promise.resolve();

  constructor(store: ObjectStore, { history, lives }: Survey, tips: readonly Tip[]) {
    const positions = new Map([...history.commits.keys()].map((oid, position) => [oid, position]));
    const at = (commit: Oid): Span[] => [[positions.get(commit) ?? 0, positions.get(commit) ?? 0]];
    const files = [...lives.values()]
      .filter(({ path }) => !isTextImage(path))
      .map(({ path, versions }): Subject => ({
        where: 'file',
        path,
        versions: versions.flatMap(({ blob, regular, size, spans }) =>
          blob && regular && size <= largestScanned ? { size, spans, read: () => store.blob(blob) } : [],
        ),
      }));
    const messages = Array.from(history.commits, ([oid, { message }]): Subject => ({
      where: 'message',
      path: oid,
      versions: [{ size: message.length, spans: at(oid), read: async () => fromRaw(message) }],
    }));
    const tags = tips
      .filter(({ oid, commit }) => oid !== commit)
      .map(({ name, oid, commit }): Subject => ({
        where: 'tag',
        path: shortRef(name),
        versions: [{ size: 1, spans: at(commit), read: () => store.read(oid, 'tag') }],
      }));
    this.subjects = [...messages, ...tags, ...files];
  }

  /** Scans some more, and gives all that is known so far. */
  async advance(call: CallContext): Promise<{ secrets: Secret[]; done: number; total: number }> {
    const next = (): Promise<void> => this.scanSome(call);
    await (this.turn = this.turn.then(next, next));
    return {
      secrets: Array.from(this.byValue.values(), ({ secret }) => secret),
      done: this.done,
      total: this.subjects.length,
    };
  }

  async finish(call: CallContext): Promise<Secret[]> {
    for (;;) {
      const { secrets, done, total } = await this.advance(call);
      if (done === total) return secrets;
    }
  }

  reveal(id: number): Pick<Hit, 'value' | 'replacements'> {
    const { value, replacements } = [...this.byValue.values()][id]?.hit ?? {};
    if (value && replacements) return { value, replacements };
    throw new Refusal('unknown-secret', 'The history has changed since that was found.', 'Look at the list again.');
  }

  private async scanSome(call: CallContext): Promise<void> {
    const hits = new Map<Subject, Hit[]>();
    const fresh: { subject: Subject; line: string }[] = [];
    let end = this.done;
    for (let bytes = 0; bytes < bytesPerTurn && end < this.subjects.length; end++) {
      const subject = sure(this.subjects[end], 'subject');
      // Most lines of a version are those of the one before, and are looked at once.
      const seen = new Set<string>();
      for await (const { text } of textsOf(subject, call)) {
        bytes += text.length;
        for (const hit of secretsInText(text)) addTo(hits, subject, hit);
        for (const line of text.split('\n')) {
          if (line.length < 12 || line.length > 2000 || seen.size === seen.add(line).size) continue;
          fresh.push({ subject, line });
          for (const hit of secretsInLine(line, subject.path)) addTo(hits, subject, hit);
        }
      }
    }
    for (const [n, hit] of fresh.length ? await knownTokens(fresh.map(({ line }) => line.replaceAll('\r', ' '))) : [])
      addTo(hits, sure(fresh[n], 'line').subject, hit);
    const located = [];
    for (const [subject, found] of hits) located.push(...(await locate(subject, found, call)));

    // Nothing counts until here, so that a turn which is cancelled can be taken again.
    for (const [hit, place] of located) {
      const { kind, name, value } = hit;
      const known = this.byValue.get(value) ?? { hit, secret: { id: this.byValue.size, kind, name, places: [] } };
      const finds = new Set(known.hit.replacements.map(({ find }) => find));
      known.hit.replacements.push(...hit.replacements.filter(({ find }) => !finds.has(find)));
      known.secret.places.push(place);
      this.byValue.set(value, known);
    }
    this.done = end;
  }
}

async function* textsOf({ versions }: Subject, call: CallContext): AsyncGenerator<{ text: string; spans: Span[] }> {
  for (let at = 0; at < versions.length; at += 8) {
    call.signal?.throwIfAborted();
    const some = versions.slice(at, at + 8);
    for (const [n, bytes] of (await Promise.all(some.map(({ read }) => read()))).entries()) {
      const isBinary = !markedUtf16(bytes) && bytes.subarray(0, 8192).includes(0);
      const text = isBinary ? '' : (unicodeText(bytes) ?? bytes.toString('latin1'));
      yield { text, spans: some[n]?.spans ?? [] };
    }
  }
}

/** Where in a subject each value is, and from when to when. */
async function locate(subject: Subject, hits: Hit[], call: CallContext): Promise<[Hit, SecretPlace][]> {
  const distinct = [...new Map(hits.map((hit) => [hit.value, hit])).values()];
  const places = new Map<Hit, SecretPlace>();
  for await (const { text, spans } of textsOf(subject, call)) {
    for (const hit of distinct) {
      const at = Math.min(...hit.replacements.map(({ find }) => (text.includes(find) ? text.indexOf(find) : Infinity)));
      if (at === Infinity) continue;
      const isWhole = subject.where === 'file' && hit.kind === 'Private key' && /^\s*-----BEGIN /.test(text);
      const before = places.get(hit);
      places.set(hit, {
        where: subject.where,
        path: subject.path,
        line: text.slice(0, at).split('\n').length,
        isWhole: isWhole && (before?.isWhole ?? true),
        spans: mergeSpans([...(before?.spans ?? []), ...spans]),
        changes: [],
      });
    }
  }
  return [...places];
}
