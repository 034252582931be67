import { stripVTControlCharacters } from 'node:util';
import { grouped, show } from '../../model/text/show';
import { toRaw } from '../../system/text/raw';

const keptAtEachEnd = 64 << 10;

/** What a build prints. Of a long log it keeps the start, with the first error, and the end, with the last. */
export class BuildLog {
  private start = Buffer.alloc(0);
  private end = Buffer.alloc(0);
  private leftOut = 0;

  add(chunk: Buffer): void {
    const room = keptAtEachEnd - this.start.length;
    if (room) this.start = Buffer.concat([this.start, chunk.subarray(0, room)]);
    const end = Buffer.concat([this.end, chunk.subarray(room)]);
    this.end = end.subarray(-keptAtEachEnd);
    this.leftOut += end.length - this.end.length;
  }

  /** A line of Respin's own. */
  say(line: string): void {
    const last = this.end.at(-1) ?? this.start.at(-1) ?? 0x0a;
    this.add(Buffer.from(`${last === 0x0a ? '' : '\n'}${line}\n`));
  }

  toString(): string {
    const gap = this.leftOut ? `\n[${grouped(this.leftOut)} bytes left out]\n` : '';
    const text = show(toRaw(Buffer.concat([this.start, Buffer.from(gap), this.end])));
    return stripVTControlCharacters(text).replace(/\r+\n?/g, '\n');
  }
}
