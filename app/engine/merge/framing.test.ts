import fc from 'fast-check';
import { expect, test } from 'vitest';
import { betweenMarks } from './framing';

test('a batch is found behind what the last one left, however the output is cut into pieces', () => {
  const answer = Buffer.from('1\0mark\0\0');
  const bytes = fc.uint8Array({ maxLength: 30 });
  const cuts = fc.infiniteStream(fc.integer({ min: 1, max: 40 }));
  const holds = fc.property(bytes, bytes, bytes, cuts, (before, batch, after, sizes) => {
    const output = Buffer.concat([before, answer, batch, answer, after]);
    const collect = betweenMarks({ line: '', answer });
    let found = null;
    for (let at = 0; !found && at < output.length;) found = collect(output.subarray(at, (at += sizes.next().value)));
    expect(found).toEqual(Buffer.from(batch));
  });
  fc.assert(holds, { seed: 1, numRuns: 500 });
});
