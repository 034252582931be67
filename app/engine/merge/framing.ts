// `merge-tree --stdin` knows nothing of batches. These merges, whose answers are of no interest, frame one.
import { randomUUID } from 'node:crypto';
import type { ObjectStore } from '../../git/objects/store';
import { throwawayCommit } from '../../git/objects/throwaway';
import { modes, type Oid } from '../../model/git/oid';

/** A merge that goes before and after each batch. No other can have the same answer. */
export interface Mark {
  line: string;
  answer: Buffer;
}

export function makeMark(store: ObjectStore): Mark {
  const tree = store.writeTree(new Map([[randomUUID(), { mode: modes.tree, oid: store.emptyTree }]]));
  const commit = throwawayCommit(store, tree, []);
  return { line: `${commit} ${commit}\n`, answer: Buffer.from(`1\0${tree}\0\0`) };
}

/**
 * Before 2.49, Git keeps its answers until its output buffer is full. This merge fills it: a file with a very long
 * name is changed on one side and deleted on the other, and Git says that name five times.
 */
export function makeFiller(store: ObjectStore): string {
  const holding = (text: string): Oid =>
    store.writeTree(new Map([['-'.repeat(2000), { mode: modes.file, oid: store.write('blob', Buffer.from(text)) }]]));
  const base = [throwawayCommit(store, holding('old'), [])];
  return `${throwawayCommit(store, holding('new'), base)} ${throwawayCommit(store, store.emptyTree, base)}\n`;
}

/** Takes output piece by piece, and gives what lies between the two marks once both have come. */
export function betweenMarks({ answer }: Mark): (chunk: Buffer) => Buffer | null {
  const chunks: Buffer[] = [];
  const marks: number[] = [];
  let [size, tail] = [0, Buffer.alloc(0)];
  return (chunk) => {
    chunks.push(chunk);
    size += chunk.length;
    const recent = Buffer.concat([tail, chunk]);
    for (let at = recent.indexOf(answer); at >= 0; at = recent.indexOf(answer, at + 1))
      marks.push(size - recent.length + at);
    tail = recent.subarray(1 - answer.length);
    const [start = 0, end] = marks;
    return end === undefined ? null : Buffer.concat(chunks, end).subarray(start + answer.length);
  };
}
