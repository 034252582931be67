import type { ObjectStore } from '../../git/objects/store';
import type { Glimpse } from '../../model/cleanup/types';
import { Refusal } from '../../model/refusals/refusal';
import { show } from '../../model/text/show';
import { decodeText } from '../../system/text/encoding';
import { toRaw } from '../../system/text/raw';
import type { Survey, Version } from './survey';

const mostBytes = 16 << 10;
const mostLines = 200;

/** A look inside a file's latest version, for someone who has to decide whether it goes. */
export async function glimpse(store: ObjectStore, { lives }: Survey, path: string): Promise<Glimpse> {
  const versions = lives.get(path)?.versions ?? [];
  const endOf = ({ spans }: Version): number => spans.at(-1)?.[1] ?? 0;
  const [latest] = [...versions].sort((a, b) => endOf(b) - endOf(a));
  if (!latest) throw new Refusal('bad-file', `No commit has ${show(path)}.`, 'Choose a file from the list.');
  const start = latest.blob ? await store.start(latest.blob, mostBytes) : Buffer.alloc(0);
  const isCut = start.length < latest.size;
  const text = start.includes(0) ? decodeText(start)?.text : show(toRaw(start));
  const lines = text?.split(/\r\n?|\n/) ?? start.toString('latin1').match(/[ -~]{6,}/g) ?? [];
  return {
    bytes: latest.size,
    versions: versions.length,
    isText: text !== undefined,
    lines: lines.slice(0, mostLines),
    isWhole: !isCut && lines.length <= mostLines,
  };
}
